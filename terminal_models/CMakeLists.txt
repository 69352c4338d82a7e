find_package(fmt 9 REQUIRED)
if(PROJECT_IS_TOP_LEVEL OR HAWSER_BUILD_COMMAND OR HAWSER_BUILD_TESTS)
    find_package(tomlplusplus 3 REQUIRED)
else() # A project that wants only the lower layers need not have toml++.
    find_package(tomlplusplus 3 QUIET)
    if(NOT tomlplusplus_FOUND)
        message(STATUS "Hawser: toml++ was not found, so there is no target hawser::terminal_models")
        return()
    endif()
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
hawser_library(terminal_models SOURCES ${sources}
    INTERNAL bulk/stories.hpp container/members.hpp scenario/open_pdl.hpp)
target_link_libraries(hawser_terminal_models PUBLIC hawser::pdl PRIVATE fmt::fmt tomlplusplus::tomlplusplus)

file(GLOB scenarios CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*/*.toml)
hawser_embed(hawser_terminal_models example_scenarios.hpp ${scenarios})

hawser_cold_sources(scenario/*.cpp */read.cpp */picture.cpp */scene.cpp bulk/compare.cpp bulk/schedule.cpp)
