# Debian's Emscripten comes with a Clang that is too old for C++20 coroutines. So Clang 19 compiles against its headers,
# with no feature that its older linker lacks, and em++ links. standard/ has what its libc++ 13 lacks.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_CXX_COMPILER clang++-19)
set(CMAKE_CXX_COMPILER_TARGET wasm32-unknown-emscripten)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_SYSTEM_PREFIX_PATH /usr)
find_program(CMAKE_AR emar REQUIRED)
find_program(CMAKE_RANLIB emranlib REQUIRED)
set(CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
set(HAWSER_IS_WEB ON)

set(sysroot /usr/share/emscripten/cache/sysroot)
string(JOIN " " CMAKE_CXX_FLAGS_INIT
    -std=c++20 -nostdinc++ --sysroot=${sysroot} -isystem ${CMAKE_CURRENT_LIST_DIR}/standard -isystem ${sysroot}/include/c++/v1
    -isystem ${sysroot}/include/compat -idirafter /usr/include
    -include ranges_algorithms.h -DEMSCRIPTEN -D_LIBCPP_ABI_VERSION=2
    -mcpu=mvp -msign-ext -mbulk-memory -mnontrapping-fptoint -mmutable-globals -fwasm-exceptions)
