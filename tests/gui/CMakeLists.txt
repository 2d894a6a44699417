if(OLEDLAB_APPS)
  oledlab_tests(oledlab_desk)
endif()
