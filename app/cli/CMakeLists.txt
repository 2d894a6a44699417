find_package(CLI11 REQUIRED)

oledlab_sources(sources)
add_executable(oledlab-cli ${sources})
target_link_libraries(oledlab-cli PRIVATE oledlab_shared CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(oledlab-cli PROPERTIES UNITY_BUILD_BATCH_SIZE 0) # CLI11 is slow to compile.
oledlab_compile_quickly(oledlab-cli 1)
oledlab_describe_program(oledlab-cli "The command line of oledlab")
if(TARGET oledlab-avr)
  add_dependencies(oledlab-cli oledlab-avr)
endif()
