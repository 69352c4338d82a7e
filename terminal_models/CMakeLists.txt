find_package(fmt 9 REQUIRED)
find_package(tomlplusplus 3 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
hawser_library(terminal_models SOURCES ${sources}
    INTERNAL bulk/stories.hpp container/members.hpp scenario/open_pdl.hpp)
target_link_libraries(hawser_terminal_models PUBLIC hawser::pdl PRIVATE fmt::fmt tomlplusplus::tomlplusplus)

file(GLOB scenarios CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*/*.toml)
hawser_embed(hawser_terminal_models example_scenarios.hpp ${scenarios})

hawser_cold_sources(scenario/*.cpp */read.cpp */picture.cpp */scene.cpp bulk/compare.cpp bulk/schedule.cpp)
