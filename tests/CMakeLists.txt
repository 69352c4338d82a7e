# Nothing here is in the default target: build hawser-tests or hawser-bench.
find_package(doctest REQUIRED)
find_package(fmt 9 REQUIRED)

add_library(test_support STATIC EXCLUDE_FROM_ALL support/main.cpp)
target_link_libraries(test_support PUBLIC doctest::doctest fmt::fmt)
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC
    DOCTEST_CONFIG_SUPER_FAST_ASSERTS HAWSER_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(test_support PUBLIC $<$<CONFIG:Release>:-O1>)

add_custom_target(hawser-tests DEPENDS hawser-examples)

# One program per folder, and one CTest test per file, so that they run side by side.
function(hawser_suite folder)
    file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS ${folder}/*.cpp)
    add_executable(test-${folder} EXCLUDE_FROM_ALL ${sources})
    target_link_libraries(test-${folder} PRIVATE test_support ${ARGN})
    add_dependencies(hawser-tests test-${folder})
    list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
    foreach(source IN LISTS sources)
        string(REGEX REPLACE "_test\\.cpp$" "" name ${source})
        string(REPLACE "/" "." name ${name})
        add_test(NAME ${name} COMMAND test-${folder} --source-file=*/${source} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
        set_tests_properties(${name} PROPERTIES TIMEOUT 600 FAIL_REGULAR_EXPRESSION "assertions: +0 \\|")
    endforeach()
endfunction()

hawser_suite(engine hawser::pdl)
hawser_suite(pdl hawser::pdl)

add_subdirectory(bench)
add_subdirectory(compile_errors)
