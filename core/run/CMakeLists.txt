oledlab_library(PUBLIC oledlab_capture)
# For board/report.h, which sketches are built with too.
target_include_directories(oledlab_run PUBLIC "${PROJECT_SOURCE_DIR}/resources/arduino/oledlab/host/cores/host")
