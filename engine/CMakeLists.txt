find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS context)
find_package(fmt 9 REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
hawser_library(engine
    SOURCES ${sources}
    UMBRELLAS devs.hpp events.hpp
    INTERNAL devs/coordinator.hpp experiment/outcome.hpp experiment/workers.hpp kernel/sanitizers.hpp process/actor_extras.hpp process/context.hpp statistics/sketch.hpp)
target_link_libraries(hawser_engine PRIVATE Boost::context fmt::fmt Threads::Threads)
