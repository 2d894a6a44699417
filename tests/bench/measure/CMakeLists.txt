oledlab_library(PUBLIC fmt::fmt benchmark::benchmark)
set_target_properties(oledlab_measure PROPERTIES EXCLUDE_FROM_ALL ON)
