# Nothing here is in the default target: build hawser-tests or hawser-bench.
find_package(doctest REQUIRED)

add_library(test_settings INTERFACE)
target_include_directories(test_settings INTERFACE .)
target_compile_definitions(test_settings INTERFACE
    DOCTEST_CONFIG_SUPER_FAST_ASSERTS HAWSER_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    HAWSER_HAS_FIBERS=$<BOOL:${HAWSER_HAS_FIBERS}> HAWSER_HAS_XLSX=$<BOOL:${HAWSER_HAS_XLSX}>
    "HAWSER_HAS_UCHARDET=$<IN_LIST:uchardet,${optional_libraries}>"
    HAWSER_HAS_CODE_PAGES=$<NOT:$<BOOL:${CMAKE_CROSSCOMPILING}>>) # A cross compiler comes without iconv's modules.
target_compile_options(test_settings INTERFACE $<$<CONFIG:Release>:-O1>)

add_library(test_support STATIC EXCLUDE_FROM_ALL support/main.cpp)
target_link_libraries(test_support PUBLIC test_settings doctest::doctest fmt::fmt)

add_custom_target(hawser-tests)

# One program per folder, and one CTest test per file, so that they run side by side.
function(hawser_suite folder)
    file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS ${folder}/*.cpp)
    if(NOT HAWSER_HAS_FIBERS)
        list(REMOVE_ITEM sources engine/fiber_test.cpp)
    endif()
    add_executable(test-${folder} EXCLUDE_FROM_ALL ${sources})
    hawser_unite_folders(test-${folder})
    target_link_libraries(test-${folder} PRIVATE test_support ${ARGN})
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT CMAKE_UNITY_BUILD AND folder MATCHES "engine|studies|pdl|terminal_models")
        target_precompile_headers(test-${folder} PRIVATE <doctest/doctest.h> <fmt/format.h> <filesystem> <fstream> <random>
            <sstream> <hawser/pdl.hpp>)
        target_compile_options(test-${folder} PRIVATE -Wno-stringop-overflow -Wno-array-bounds) # Both are then false.
    endif()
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
hawser_suite(studies hawser::pdl)
hawser_suite(pdl hawser::pdl)
add_executable(pdl-figures EXCLUDE_FROM_ALL portable/pdl_figures.cpp)
target_link_libraries(pdl-figures PRIVATE hawser::pdl test_settings fmt::fmt)
add_dependencies(hawser-tests pdl-figures)
if(NOT TARGET hawser::terminal_models)
    return()
endif()

add_subdirectory(${PROJECT_SOURCE_DIR}/examples ${PROJECT_BINARY_DIR}/examples)
add_dependencies(hawser-tests hawser-examples)
hawser_suite(terminal_models hawser::terminal_models)
# These tests use the same names for different things, so only those of one subject share a unit.
foreach(subject bulk compat container handling parts port quay rail scenario schedule)
    file(GLOB sources terminal_models/${subject}_*.cpp)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${subject})
endforeach()

hawser_suite(threads hawser::terminal_models)
find_library(GLPK_LIBRARY glpk REQUIRED)
hawser_suite(flow_rates hawser::pdl ${GLPK_LIBRARY})

if(HAWSER_BUILD_COMMAND)
    find_package(nlohmann_json 3.9 REQUIRED)
    hawser_suite(cli nlohmann_json::nlohmann_json)
    add_executable(members-probe EXCLUDE_FROM_ALL ranks/probe.cpp)
    target_link_libraries(members-probe PRIVATE hawser::terminal_models test_settings)
    add_executable(members-stranger EXCLUDE_FROM_ALL ranks/stranger.cpp)
    target_link_libraries(members-stranger PRIVATE hawser::pdl test_settings)
    add_dependencies(test-cli hawser devstone hawser-examples members-probe members-stranger)
    target_compile_definitions(test-cli PRIVATE
        HAWSER_BINARY_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}" $<$<BOOL:${HAWSER_HAS_MPI}>:HAWSER_HAS_MPI>)

    add_test(NAME report COMMAND python3 tests/report/report_test.py $<TARGET_FILE:hawser>
        WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(report PROPERTIES TIMEOUT 600 ENVIRONMENT HAWSER_HAS_XLSX=${HAWSER_HAS_XLSX})
    add_test(NAME docs COMMAND python3 tests/docs/docs_test.py ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
        WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    # Debian's pandas and SciPy are for the system's Python.
    find_program(HAWSER_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
    add_test(NAME example.python WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} COMMAND bash -o pipefail -c
        "PATH='${CMAKE_RUNTIME_OUTPUT_DIRECTORY}':$PATH '${HAWSER_SYSTEM_PYTHON}' examples/python/study.py | diff -u tests/examples/python-study.txt -")
    add_test(NAME package.install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/install.sh ${PROJECT_BINARY_DIR}
        -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER})
    foreach(release 0.1 ec58984)
        add_test(NAME compatibility.${release} COMMAND python3 compatibility/compatibility_test.py compatibility/${release}.tar.xz
            ${PROJECT_BINARY_DIR} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
        set_tests_properties(compatibility.${release} PROPERTIES LABELS release_only)
    endforeach()
    # These would take minutes under the sanitizers, and show nothing there that the others do not.
    set_tests_properties(report docs example.python package.install cli.command cli.distributed cli.planted_faults
        cli.safety pdl.theory pdl.language.theory pdl.language.slow_lines terminal_models.bulk_validation PROPERTIES LABELS release_only)
endif()

add_subdirectory(bench)
add_subdirectory(compile_errors)
add_subdirectory(fuzz)
if(CMAKE_UNITY_BUILD)
    add_subdirectory(lint)
endif()
