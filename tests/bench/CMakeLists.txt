file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(hawser-bench EXCLUDE_FROM_ALL ${sources})

target_link_libraries(hawser-bench PRIVATE hawser::terminal_models fmt::fmt)
target_compile_definitions(hawser-bench PRIVATE HAWSER_HAS_MPI=$<BOOL:${HAWSER_HAS_MPI}>
    HAWSER_PROGRAMS_DIR="${PROJECT_BINARY_DIR}/bench/programs" HAWSER_SOURCE_DIR="${PROJECT_SOURCE_DIR}" HAWSER_BINARY_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")

if(HAWSER_BUILD_COMMAND)
    add_dependencies(hawser-bench hawser)
endif()

# The same models in another engine, if it is installed. Debian builds it as C++17, and its users must too.
find_library(SYSTEMC_LIBRARY systemc)
find_path(SYSTEMC_INCLUDE_DIR systemc.h)
if(SYSTEMC_LIBRARY AND SYSTEMC_INCLUDE_DIR)
    add_executable(bench-systemc EXCLUDE_FROM_ALL others/systemc.cpp)
    set_target_properties(bench-systemc PROPERTIES CXX_STANDARD 17)
    target_include_directories(bench-systemc SYSTEM PRIVATE ${SYSTEMC_INCLUDE_DIR})
    target_link_libraries(bench-systemc PRIVATE ${SYSTEMC_LIBRARY})
    add_dependencies(hawser-bench bench-systemc)
endif()
