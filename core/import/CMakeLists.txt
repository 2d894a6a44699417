oledlab_library(PUBLIC oledlab_script oledlab_drivers FOLDERS syntax evaluate forms)
oledlab_compile_quickly(oledlab_import 1)
