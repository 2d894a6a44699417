if(OLEDLAB_APPS)
  oledlab_tests()
  add_dependencies(test-cli oledlab-cli)
endif()
