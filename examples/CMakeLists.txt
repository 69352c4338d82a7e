# Each FOLDER/NAME.cpp is a program, build/bin/example-FOLDER-NAME. Its output must be tests/examples/FOLDER-NAME.txt.
set(HAWSER_EXAMPLES "*" CACHE STRING "The folders of the examples to build. Some would take minutes under the sanitizers.")
list(TRANSFORM HAWSER_EXAMPLES APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
file(GLOB programs RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS ${patterns})
add_custom_target(hawser-examples)
foreach(program IN LISTS programs)
    string(REGEX REPLACE "^(.*)/(.*)\\.cpp$" "\\1-\\2" name ${program})
    add_executable(example-${name} EXCLUDE_FROM_ALL ${program})
    target_link_libraries(example-${name} PRIVATE hawser::terminal_models)
    target_compile_options(example-${name} PRIVATE $<$<CONFIG:Release>:-O1>)
    add_dependencies(hawser-examples example-${name})
    add_test(NAME example.${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
        COMMAND bash -o pipefail -c "'$<TARGET_FILE:example-${name}>' </dev/null | diff -u tests/examples/${name}.txt -")
endforeach()
