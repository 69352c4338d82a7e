find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS context)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
hawser_library(engine
    SOURCES ${sources}
    UMBRELLAS devs.hpp events.hpp experiments.hpp members.hpp
    INTERNAL devs/coordinator.hpp experiment/folder.hpp experiment/outcome.hpp experiment/share.hpp
        experiment/workers.hpp
        kernel/sanitizers.hpp members/controller.hpp members/last_words.hpp members/protocol.hpp
        members/time_server.hpp output/json.hpp output/tables.hpp process/actor_extras.hpp
        process/context.hpp statistics/sketch.hpp trace/chrome.hpp trace/states.hpp)
target_link_libraries(hawser_engine
    PRIVATE Boost::context fmt::fmt Threads::Threads $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
hawser_embed(hawser_engine report_page.hpp report/page/head.html report/page/style.css report/page/basics.js
    report/page/charts.js report/page/replay.js report/page/page.js)

if(HAWSER_USE_MPI)
    set(MPI_CXX_SKIP_MPICXX ON)
    find_package(MPI COMPONENTS CXX)
endif()
if(HAWSER_USE_MPI AND MPI_CXX_FOUND)
    set_source_files_properties(parallel/ranks.cpp PROPERTIES
        COMPILE_DEFINITIONS "HAWSER_HAS_MPI;${MPI_CXX_COMPILE_DEFINITIONS}")
    target_include_directories(hawser_engine SYSTEM PRIVATE ${MPI_CXX_INCLUDE_DIRS})
    # By path, so that a user's find_package(hawser) need not search for MPI again.
    set(mpi_libraries ${MPI_CXX_LIBRARIES})
    list(FILTER mpi_libraries EXCLUDE REGEX "mpi_cxx")
    target_link_libraries(hawser_engine PRIVATE ${mpi_libraries})
    set(HAWSER_HAS_MPI ON PARENT_SCOPE)
endif()

if(HAWSER_USE_XLSX)
    find_library(XLSXWRITER_LIBRARY xlsxwriter)
    find_path(XLSXWRITER_INCLUDE_DIR xlsxwriter.h)
endif()
if(HAWSER_USE_XLSX AND XLSXWRITER_LIBRARY AND XLSXWRITER_INCLUDE_DIR)
    set_source_files_properties(output/xlsx.cpp PROPERTIES COMPILE_DEFINITIONS HAWSER_HAS_XLSX)
    target_include_directories(hawser_engine SYSTEM PRIVATE ${XLSXWRITER_INCLUDE_DIR})
    target_link_libraries(hawser_engine PRIVATE ${XLSXWRITER_LIBRARY})
    set(HAWSER_HAS_XLSX ON PARENT_SCOPE)
endif()

hawser_cold_sources(experiment/*.cpp output/*.cpp report/*.cpp trace/*.cpp)
