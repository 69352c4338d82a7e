find_package(CLI11 2 REQUIRED)

add_executable(hawser main.cpp commands.cpp command_support.cpp compare.cpp study.cpp sweep_and_search.cpp step.cpp)
target_link_libraries(hawser PRIVATE hawser::terminal_models CLI11::CLI11 fmt::fmt)
target_include_directories(hawser PRIVATE ${PROJECT_SOURCE_DIR}/engine/src)
target_compile_definitions(hawser PRIVATE HAWSER_VERSION="${PROJECT_VERSION}")
# It needs no speed of its own, and compiles in half the time.
target_compile_options(hawser PRIVATE $<$<CONFIG:Release>:-O1>)
hawser_merge_sources(hawser commands commands.cpp command_support.cpp compare.cpp study.cpp sweep_and_search.cpp step.cpp)
install(TARGETS hawser)
