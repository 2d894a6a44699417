oledlab_library(PUBLIC oledlab_text)
