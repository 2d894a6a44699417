# A project of its own, which builds against the installed library.
cmake_minimum_required(VERSION 3.16)
project(oledlab_examples LANGUAGES C)

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
find_package(oledlab 0.1 REQUIRED)

add_executable(screen_test screen_test.c)
target_link_libraries(screen_test PRIVATE oledlab::oledlab)
