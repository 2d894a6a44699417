oledlab_library(PUBLIC oledlab_script oledlab_drivers FOLDERS screens)
oledlab_embed(oledlab_export embeddedRuntimeFiles "${PROJECT_SOURCE_DIR}/resources/runtime/screens.h.in"
              "${PROJECT_SOURCE_DIR}/resources/runtime/screens.py.in")
oledlab_compile_quickly(oledlab_export 1)
