file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(hawser-bench ${sources})
target_link_libraries(hawser-bench PRIVATE hawser::pdl fmt::fmt)
