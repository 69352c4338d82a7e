# A user's project of a released version's examples, and of one file that includes every header that it installed.
cmake_minimum_required(VERSION 3.22)
project(released LANGUAGES CXX)
find_package(hawser REQUIRED)
link_libraries(hawser::terminal_models)

file(GLOB programs RELATIVE ${RELEASED}/examples ${RELEASED}/examples/*/*.cpp)
foreach(program IN LISTS programs)
    string(REGEX REPLACE "^(.*)/(.*)\\.cpp$" "\\1-\\2" name ${program})
    add_executable(${name} ${RELEASED}/examples/${program})
endforeach()

file(STRINGS ${RELEASED}/headers.txt headers)
list(TRANSFORM headers REPLACE "(.+)" "#include <\\1>\n")
file(WRITE ${PROJECT_BINARY_DIR}/headers.cpp ${headers})
add_library(headers OBJECT ${PROJECT_BINARY_DIR}/headers.cpp)
