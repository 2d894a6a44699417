if(TARGET oledlab-avr)
  oledlab_benchmark(oledlab_desk)
  add_dependencies(bench-run oledlab-cli oledlab-avr)
endif()
