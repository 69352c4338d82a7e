find_package(fmt 9 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB language_internals RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS language/*/*.hpp)
hawser_library(pdl
    SOURCES ${sources}
    UMBRELLAS pdl.hpp
    INTERNAL resources/deadlock.hpp resources/quantity.hpp ${language_internals})
target_link_libraries(hawser_pdl PUBLIC hawser::engine PRIVATE fmt::fmt)
