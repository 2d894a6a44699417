oledlab_library(PUBLIC oledlab_script oledlab_drivers FOLDERS syntax evaluate forms)
