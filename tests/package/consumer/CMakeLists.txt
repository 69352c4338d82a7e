# A user's project. It finds an installed Hawser, or with -DHAWSER_GIT_URL fetches the source.
cmake_minimum_required(VERSION 3.22)
project(port LANGUAGES CXX)

if(HAWSER_GIT_URL)
    include(FetchContent)
    FetchContent_Declare(hawser GIT_REPOSITORY ${HAWSER_GIT_URL} GIT_TAG main)
    FetchContent_MakeAvailable(hawser)
else()
    find_package(hawser REQUIRED)
endif()

add_executable(port port.cpp)
target_link_libraries(port PRIVATE hawser::pdl)

if(NOT HAWSER_GIT_URL)
    # Every installed header must compile with nothing but the installed ones.
    get_target_property(include_dir hawser::engine INTERFACE_INCLUDE_DIRECTORIES)
    file(GLOB_RECURSE headers ${include_dir}/hawser/*.hpp)
    list(TRANSFORM headers REPLACE "(.+)" "#include \"\\1\"\n")
    file(WRITE ${PROJECT_BINARY_DIR}/everything.cpp ${headers} "int main() { return hawser::scenario::example(\"coal_export\").empty(); }")
    add_executable(everything ${PROJECT_BINARY_DIR}/everything.cpp)
    target_link_libraries(everything PRIVATE hawser::terminal_models)
endif()
