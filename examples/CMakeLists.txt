# Each FOLDER/NAME.cpp is a program, build/bin/example-FOLDER-NAME. Its output must be tests/examples/FOLDER-NAME.txt.
file(GLOB programs RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS */*.cpp)
add_custom_target(hawser-examples)
foreach(program IN LISTS programs)
    string(REGEX REPLACE "^(.*)/(.*)\\.cpp$" "\\1-\\2" name ${program})
    add_executable(example-${name} EXCLUDE_FROM_ALL ${program})
    target_link_libraries(example-${name} PRIVATE hawser::terminal_models)
    target_compile_options(example-${name} PRIVATE $<$<CONFIG:Release>:-O1>)
    add_dependencies(hawser-examples example-${name})
    add_test(NAME example.${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
        COMMAND bash -o pipefail -c "'$<TARGET_FILE:example-${name}>' | diff -u tests/examples/${name}.txt -")
endforeach()
# 32 years of the coal terminal would take minutes under the sanitizers.
set_tests_properties(example.parts-own_loader PROPERTIES LABELS release_only)
