oledlab_library(PUBLIC oledlab_base)
