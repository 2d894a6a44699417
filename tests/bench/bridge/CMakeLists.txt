if(OLEDLAB_LINUX_BRIDGE)
  oledlab_benchmark(stand_in oledlab_bridge)
  target_compile_definitions(bench-bridge PRIVATE STAND_IN_LIBRARY="$<TARGET_FILE:stand_in>"
    PYFTDI_CLIENT="${PROJECT_SOURCE_DIR}/tests/bridge/pyftdi_client.py")
endif()
