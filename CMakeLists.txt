cmake_minimum_required(VERSION 3.22)
project(hawser VERSION 0.2.0 LANGUAGES CXX DESCRIPTION "Process-interaction and DEVS simulation on C++20 coroutines")

option(HAWSER_BUILD_COMMAND "Build the hawser command" ${PROJECT_IS_TOP_LEVEL})
option(HAWSER_BUILD_TESTS "Build the tests, examples and benchmarks" OFF)
option(HAWSER_USE_FIBERS "Offer fibers if Boost.Context is installed" ON)
option(HAWSER_USE_THREADS "Run replications on threads" ON)
option(HAWSER_USE_PLATFORM "Use POSIX and compiler extensions, not only standard C++" ON)
option(HAWSER_USE_MPI "Use MPI if it is installed" ${PROJECT_IS_TOP_LEVEL})
option(HAWSER_USE_XLSX "Read and write workbooks if libzip, Expat and libxlsxwriter are installed" ${PROJECT_IS_TOP_LEVEL})
option(HAWSER_USE_UCHARDET "Detect old code pages if uchardet is installed" ${PROJECT_IS_TOP_LEVEL})
option(HAWSER_MERGE_SOURCES "Compile related sources as one, to build faster" ON)
option(HAWSER_STRICT "Compile Hawser's own code with strict warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
    endif()
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
if(HAWSER_STRICT)
    add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wold-style-cast -Woverloaded-virtual -Werror)
    # When it optimises, GCC 12 sees faults in std::string and std::optional that are not there.
    add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict> $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
    # Clang 19 blames the caller of std::stable_sort for a deprecated function that libstdc++ 12 uses in it.
    add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
    if(CMAKE_UNITY_BUILD) # One file's private names would shadow the next file's.
        add_compile_options(-Wno-shadow)
    endif()
endif()
if(CMAKE_UNITY_BUILD AND PROJECT_IS_TOP_LEVEL) # GCC takes every source for a header there.
    add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endif()

include(GNUInstallDirs)
include(cmake/library.cmake)

find_package(fmt 9 QUIET)
if(NOT fmt_FOUND) # Its headers are enough.
    find_path(FMT_INCLUDE_DIR fmt/format.h REQUIRED)
    add_library(fmt::fmt INTERFACE IMPORTED)
    target_include_directories(fmt::fmt INTERFACE ${FMT_INCLUDE_DIR})
    target_compile_definitions(fmt::fmt INTERFACE FMT_HEADER_ONLY)
endif()

add_subdirectory(engine)
add_subdirectory(studies)
add_subdirectory(pdl)
add_subdirectory(terminal_models)
get_property(optional_libraries GLOBAL PROPERTY HAWSER_OPTIONAL_LIBRARIES)
if("xlsxwriter" IN_LIST optional_libraries AND "zip" IN_LIST optional_libraries)
    set(HAWSER_HAS_XLSX ON)
endif()

if(PROJECT_IS_TOP_LEVEL)
    include(cmake/package.cmake)
endif()

if(HAWSER_BUILD_COMMAND)
    add_subdirectory(cli)
    add_executable(devstone tests/devstone/main.cpp)
    target_link_libraries(devstone PRIVATE hawser::engine)
endif()

if(HAWSER_IS_WEB OR (HAWSER_BUILD_TESTS AND HAWSER_BUILD_COMMAND))
    add_subdirectory(web page) # Not web/, which is where ./dev web builds.
endif()

if(HAWSER_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
