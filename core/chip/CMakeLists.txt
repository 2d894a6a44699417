oledlab_library(PUBLIC oledlab_bus FOLDERS tables)
