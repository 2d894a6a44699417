oledlab_library(PUBLIC oledlab_core Qt6::Gui Qt6::Test $<TARGET_NAME_IF_EXISTS:rapidcheck>)
target_compile_options(oledlab_support PRIVATE ${quickly})
target_compile_definitions(oledlab_support PRIVATE OLEDLAB_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
