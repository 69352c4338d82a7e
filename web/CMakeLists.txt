# What the page asks of the engine is plain C++, so every build can compile and lint it. ./dev web makes the page.
add_library(hawser-web OBJECT EXCLUDE_FROM_ALL src/requests.cpp src/editing.cpp src/runs.cpp src/steps.cpp src/studies.cpp
    ${PROJECT_SOURCE_DIR}/cli/study.cpp)
target_include_directories(hawser-web PRIVATE ${PROJECT_SOURCE_DIR}/cli)
find_package(nlohmann_json 3.9 REQUIRED)
target_link_libraries(hawser-web PUBLIC hawser::terminal_models PRIVATE nlohmann_json::nlohmann_json fmt::fmt)
if(NOT HAWSER_IS_WEB)
    return()
endif()

set(libraries hawser_terminal_models hawser_pdl hawser_engine)
list(TRANSFORM libraries REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE archives)
add_custom_command(OUTPUT engine.js engine.wasm
    COMMAND em++ $<TARGET_OBJECTS:hawser-web> ${archives} -o engine.js -O1 -fwasm-exceptions --no-entry
        --js-library ${CMAKE_CURRENT_SOURCE_DIR}/src/worker_messages.js -Wl,--strip-all
        -sMODULARIZE -sEXPORT_NAME=startEngine -sENVIRONMENT=worker -sDYNAMIC_EXECUTION=0 -sASSERTIONS=0 -sWASM_BIGINT
        -sALLOW_MEMORY_GROWTH -sABORTING_MALLOC=0 -sTOTAL_STACK=8MB -sINITIAL_MEMORY=32MB -sFORCE_FILESYSTEM
        -sEXPORTED_FUNCTIONS=_hawser_request,_malloc,_free -sEXPORTED_RUNTIME_METHODS=FS,UTF8ToString,allocateUTF8
    DEPENDS hawser-web $<TARGET_OBJECTS:hawser-web> ${libraries} src/worker_messages.js
    COMMAND_EXPAND_LISTS VERBATIM)

# Debian's JSZip comes as modules for Node.js. In a browser it does without streams.
add_custom_command(OUTPUT jszip.js
    COMMAND ${CMAKE_COMMAND} -E env NODE_PATH=/usr/share/nodejs esbuild /usr/share/nodejs/jszip/lib/index.js --bundle --minify
        --format=iife --global-name=JSZip --platform=neutral --main-fields=main --external:readable-stream --log-level=warning
        --outfile=jszip.js
    VERBATIM)

file(GLOB_RECURSE inputs CONFIGURE_DEPENDS page/* ${PROJECT_SOURCE_DIR}/examples/*.pdl)
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/hawser.html
    COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/assemble.py ${CMAKE_CURRENT_BINARY_DIR} ${PROJECT_BINARY_DIR}/hawser.html
    DEPENDS assemble.py engine.js engine.wasm jszip.js ${inputs} ${PROJECT_SOURCE_DIR}/docs/course.md VERBATIM)
add_custom_target(hawser-page DEPENDS ${PROJECT_BINARY_DIR}/hawser.html)
