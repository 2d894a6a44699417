if(OLEDLAB_APPS)
  oledlab_library(PUBLIC oledlab_support oledlab_gui)
  target_compile_options(oledlab_desk PRIVATE ${quickly})
endif()
