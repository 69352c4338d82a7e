# hawser_library(NAME SOURCES ... [UMBRELLAS ...] [INTERNAL ...]) makes the present folder the target hawser::NAME.
#
# Headers lie beside their sources and are included as <hawser/NAME/concept/file.hpp>; UMBRELLAS as <hawser/file.hpp>.
# Each target has an include folder of its own, made of links, so it cannot see the layers above it.
# INTERNAL headers are not installed.
function(hawser_library name)
    cmake_parse_arguments(arg "" "" "SOURCES;UMBRELLAS;INTERNAL" ${ARGN})
    set(target hawser_${name})
    set(include_dir ${CMAKE_CURRENT_BINARY_DIR}/include)
    file(MAKE_DIRECTORY ${include_dir}/hawser)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_dir}/hawser/${name} SYMBOLIC)
    foreach(header IN LISTS arg_UMBRELLAS)
        file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${header} ${include_dir}/hawser/${header} SYMBOLIC)
    endforeach()

    add_library(${target} STATIC ${arg_SOURCES})
    add_library(hawser::${name} ALIAS ${target})
    hawser_unite_folders(${target})
    target_compile_features(${target} PUBLIC cxx_std_20)
    target_include_directories(${target} PUBLIC
        $<BUILD_INTERFACE:${include_dir}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
    if(NOT PROJECT_IS_TOP_LEVEL)
        set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
        return()
    endif()

    install(TARGETS ${target} EXPORT hawser-targets)
    install(FILES ${arg_UMBRELLAS} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/hawser)
    file(GLOB_RECURSE headers RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.hpp)
    list(REMOVE_ITEM headers ${arg_UMBRELLAS} ${arg_INTERNAL})
    foreach(header IN LISTS headers)
        cmake_path(GET header PARENT_PATH concept)
        install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/hawser/${name}/${concept})
    endforeach()
endfunction()

# hawser_embed(TARGET HEADER FILE...) gives the target a private header with each file's text, as embedded::NAME_EXT.
function(hawser_embed target header)
    set(text "#pragma once\n#include <string_view>\nnamespace embedded {\n")
    foreach(file IN LISTS ARGN)
        cmake_path(ABSOLUTE_PATH file)
        cmake_path(GET file FILENAME name)
        string(MAKE_C_IDENTIFIER ${name} name)
        file(READ ${file} content)
        string(APPEND text "inline constexpr std::string_view ${name} = R\"embedded(${content})embedded\";\n")
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    endforeach()
    set(folder ${CMAKE_CURRENT_BINARY_DIR}/generated)
    file(WRITE ${folder}/${header}.new "${text}}\n")
    file(COPY_FILE ${folder}/${header}.new ${folder}/${header} ONLY_IF_DIFFERENT)
    target_include_directories(${target} SYSTEM PRIVATE ${folder})
endfunction()

# hawser_unite_folders(TARGET): under CMAKE_UNITY_BUILD, the sources in each folder are compiled as one.
function(hawser_unite_folders target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    foreach(source IN LISTS sources)
        cmake_path(ABSOLUTE_PATH source)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET folder FILENAME folder)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
    endforeach()
endfunction()

# hawser_cold_sources(PATTERN...) optimises less where speed does not matter, which halves the time to compile.
function(hawser_cold_sources)
    if(NOT CMAKE_UNITY_BUILD) # A source with options of its own would be left out of its unit.
        file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
        set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
    endif()
endfunction()
