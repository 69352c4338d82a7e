find_package(fmt 9 REQUIRED)
find_package(tomlplusplus 3 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
hawser_library(terminal_models SOURCES ${sources})
target_link_libraries(hawser_terminal_models PUBLIC hawser::pdl PRIVATE fmt::fmt tomlplusplus::tomlplusplus)
