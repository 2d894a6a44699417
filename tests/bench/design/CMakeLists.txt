if(OLEDLAB_APPS)
  oledlab_benchmark(oledlab_desk)
endif()
