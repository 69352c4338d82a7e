find_package(Boost 1.74 QUIET CONFIG OPTIONAL_COMPONENTS context)
find_path(BOOST_INCLUDE_DIR boost/random.hpp HINTS ${Boost_INCLUDE_DIRS} REQUIRED)

hawser_library(engine engine studies) # The target hawser::engine gives both.
# Fused multiply-adds would make results depend on the processor, also in the inline code that users compile.
target_compile_options(hawser_engine PUBLIC $<$<COMPILE_LANG_AND_ID:CXX,GNU,Clang,AppleClang>:-ffp-contract=off>)
target_compile_definitions(hawser_engine PUBLIC $<$<NOT:$<BOOL:${HAWSER_USE_PLATFORM}>>:HAWSER_STANDARD_ONLY>)
hawser_merge_sources(hawser_engine cold COLD src/base/*.cpp src/trace/*.cpp src/text/file.cpp src/statistics/estimate.cpp src/figures/*.cpp
    src/devs/dot.cpp src/devs/warnings_and_snapshot.cpp src/kernel/diagnostics.cpp src/random/parse_distribution.cpp src/warnings/*.cpp src/simulation/snapshot.cpp
    src/simulation/memory_limit.cpp src/simulation/probe.cpp src/simulation/tie_breaker.cpp src/devs/round_order.cpp)
hawser_merge_sources(hawser_engine calendar src/calendar/*.cpp)
hawser_merge_sources(hawser_engine processes src/process/*.cpp src/events/*.cpp)
hawser_merge_sources(hawser_engine distributions src/random/distribution.cpp src/random/distribution_families.cpp)

if(TARGET Boost::context) # One that is built with context-impl=ucontext lacks these functions.
    include(CheckCXXSourceCompiles)
    set(CMAKE_REQUIRED_LIBRARIES Boost::context)
    set(CMAKE_REQUIRED_QUIET ON)
    check_cxx_source_compiles("#include <boost/context/detail/fcontext.hpp>
        using namespace boost::context::detail;
        int main() { jump_fcontext(make_fcontext(nullptr, 0, nullptr), nullptr); }" HAWSER_LINKS_FCONTEXT)
    unset(CMAKE_REQUIRED_LIBRARIES)
endif()
if(HAWSER_USE_FIBERS AND HAWSER_USE_PLATFORM AND UNIX AND TARGET Boost::context AND HAWSER_LINKS_FCONTEXT)
    target_link_libraries(hawser_engine PRIVATE Boost::context)
    target_compile_definitions(hawser_engine PRIVATE HAWSER_HAS_FIBERS)
    set(HAWSER_HAS_FIBERS ON PARENT_SCOPE)
else()
    message(STATUS "Hawser: built without fibers")
    set_source_files_properties(src/platform/fiber_context.cpp PROPERTIES HEADER_FILE_ONLY ON)
endif()

if(HAWSER_USE_THREADS)
    find_package(Threads REQUIRED)
    target_link_libraries(hawser_engine PRIVATE Threads::Threads)
    target_compile_definitions(hawser_engine PRIVATE HAWSER_HAS_THREADS)
endif()

if(NOT HAWSER_IS_WEB) # Most C libraries have iconv, as Emscripten's does.
    find_package(Iconv REQUIRED)
    target_include_directories(hawser_engine SYSTEM PRIVATE ${Iconv_INCLUDE_DIRS})
    target_link_libraries(hawser_engine PRIVATE ${Iconv_LIBRARIES})
endif()
if(HAWSER_USE_UCHARDET AND HAWSER_USE_PLATFORM AND UNIX)
    hawser_optional_libraries(hawser_engine HAWSER_HAS_UCHARDET uchardet)
endif()
