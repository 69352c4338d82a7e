find_package(fmt 9 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
hawser_library(pdl
    SOURCES ${sources}
    UMBRELLAS pdl.hpp
    INTERNAL resources/quantity.hpp)
target_link_libraries(hawser_pdl PUBLIC hawser::engine PRIVATE fmt::fmt)
