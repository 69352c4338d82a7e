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

file(GLOB scenarios CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*/*.toml
    ${PROJECT_SOURCE_DIR}/examples/pdl/*.pdl ${PROJECT_SOURCE_DIR}/examples/port/*.pdl ${PROJECT_SOURCE_DIR}/examples/port/*.csv
    ${PROJECT_SOURCE_DIR}/examples/study/*.csv ${PROJECT_SOURCE_DIR}/examples/study/*.pdl ${PROJECT_SOURCE_DIR}/examples/pdl/worldviews/*.pdl
    ${PROJECT_SOURCE_DIR}/examples/port/unloader/*.pdl ${PROJECT_SOURCE_DIR}/examples/container/*.csv ${PROJECT_SOURCE_DIR}/examples/container/*.pdl)
hawser_embed(hawser_terminal_models example_scenarios.hpp ${scenarios})

hawser_merge_sources(hawser_terminal_models port src/port/*.cpp src/bulk/storage/*.cpp src/bulk/process/arrivals_and_stoppages.cpp)
hawser_merge_sources(hawser_terminal_models bulk_rules src/bulk/rules/*.cpp src/bulk/statistics/*.cpp src/bulk/generators/*.cpp
    src/bulk/data/messages.cpp src/bulk/data/terminal.cpp)
hawser_merge_sources(hawser_terminal_models scenario COLD src/scenario/*.cpp src/*.cpp)
hawser_merge_sources(hawser_terminal_models bulk_cold COLD
    src/bulk/*.cpp src/bulk/read/*.cpp src/bulk/lists/*.cpp src/bulk/views/*.cpp src/bulk/data/kpis.cpp src/bulk/data/list_progress.cpp)
hawser_merge_sources(hawser_terminal_models bulk_modules src/bulk/approach/*.cpp src/bulk/devs/*.cpp src/bulk/modules/*.cpp)
hawser_merge_sources(hawser_terminal_models bulk_process src/bulk/process/terminal_parts.cpp src/bulk/process/simulate.cpp
    src/bulk/process/part_lists.cpp)
hawser_merge_sources(hawser_terminal_models pdl_parts src/pdl/parts/*.cpp)
hawser_merge_sources(hawser_terminal_models pdl_models COLD src/pdl/*.cpp)
hawser_merge_sources(hawser_terminal_models container src/container/gate.cpp src/container/job_control.cpp src/container/quay.cpp
    src/container/stack.cpp)
hawser_merge_sources(hawser_terminal_models container_cold COLD src/container/cargo.cpp src/container/containers.cpp
    src/container/port_data.cpp src/container/read.cpp src/container/sea_port.cpp src/container/terminal.cpp src/container/views/*.cpp)
hawser_merge_sources(hawser_terminal_models rail src/rail/control.cpp src/rail/driver.cpp src/rail/journal.cpp
    src/rail/vehicle_look_ahead.cpp src/rail/segment.cpp src/rail/vehicle.cpp)
hawser_merge_sources(hawser_terminal_models rail_cold COLD src/rail/line_builder.cpp src/rail/report_charts.cpp src/rail/plan_view.cpp
    src/rail/read.cpp src/rail/route.cpp src/rail/glossary.cpp)
