if(OLEDLAB_APPS AND UNIX)
  oledlab_benchmark(oledlab_desk)
  target_include_directories(bench-live PRIVATE "${PROJECT_SOURCE_DIR}/resources/adapters")
endif()
