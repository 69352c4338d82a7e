add_library(compile-errors OBJECT EXCLUDE_FROM_ALL cases.cpp)
target_link_libraries(compile-errors PRIVATE hawser::pdl)
add_dependencies(hawser-tests compile-errors)

file(STRINGS cases.cpp cases REGEX "CASE == .*expect")
foreach(case IN LISTS cases)
    string(REGEX MATCH "== ([0-9]+) +// (on GCC 12 )?expect (.*)" matched "${case}")
    if(CMAKE_MATCH_2 AND NOT (CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13))
        continue()
    endif()
    add_test(NAME compile_error.${CMAKE_MATCH_1}
        COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -Werror -DCASE=${CMAKE_MATCH_1}
            -I${PROJECT_SOURCE_DIR}/engine/include -I${PROJECT_SOURCE_DIR}/pdl/include ${CMAKE_CURRENT_SOURCE_DIR}/cases.cpp)
    set_tests_properties(compile_error.${CMAKE_MATCH_1} PROPERTIES PASS_REGULAR_EXPRESSION "error[^\n]*${CMAKE_MATCH_3}")
endforeach()
