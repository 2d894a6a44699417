oledlab_library(PUBLIC oledlab_chip)
