if(HAWSER_BUILD_COMMAND)
    find_package(tomlplusplus 3 REQUIRED)
endif()
find_package(tomlplusplus 3 QUIET)
if(NOT tomlplusplus_FOUND) # The lower layers do without.
    message(STATUS "Hawser: toml++ was not found, so there is no target hawser::terminal_models")
    return()
endif()

hawser_library(terminal_models terminal_models)
target_link_libraries(hawser_terminal_models PUBLIC hawser::pdl PRIVATE tomlplusplus::tomlplusplus)

file(GLOB scenarios CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*/*.toml)
hawser_embed(hawser_terminal_models example_scenarios.hpp ${scenarios})

hawser_cold_sources(hawser_terminal_models src/*.cpp src/scenario/*.cpp src/*/read.cpp src/*/picture.cpp
    src/bulk/read/*.cpp src/bulk/lists/*.cpp src/bulk/views/*.cpp src/bulk/data/totals.cpp src/bulk/compare.cpp)
