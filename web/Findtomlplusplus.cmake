# Debian's package links a native library. For the page its headers are enough.
add_library(tomlplusplus::tomlplusplus INTERFACE IMPORTED)
set(tomlplusplus_FOUND ON)
