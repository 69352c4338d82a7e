# Built as a user would: against the installed package, in Release, with no other flags.
cmake_minimum_required(VERSION 3.22)
project(bench_programs CXX)
find_package(hawser REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE hawser::terminal_models)
endforeach()
