find_package(Iconv REQUIRED)

oledlab_library(PUBLIC oledlab_font oledlab_bus PRIVATE Iconv::Iconv)
oledlab_compile_quickly(oledlab_rom 1)
