oledlab_library(PUBLIC oledlab_edit)
