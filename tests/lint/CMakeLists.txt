# clang-tidy spends its time in the standard headers, so it reads all small programs as one, each in a namespace. Their
# headers go first, outside those. Nothing builds this.
file(GLOB programs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*/*.cpp ../fuzz/*.cpp ../bench/programs/*.cpp)
set(headers)
foreach(program IN LISTS programs)
    file(STRINGS ${program} includes REGEX "^#include (<|\"(support/|fuzz|mm1|hold|\\.\\./))")
    list(APPEND headers ${includes})
endforeach()
list(REMOVE_DUPLICATES headers)
list(JOIN headers "\n" headers)

add_library(lint-programs OBJECT EXCLUDE_FROM_ALL ${programs})
target_link_libraries(lint-programs PRIVATE hawser::terminal_models test_settings)
target_include_directories(lint-programs PRIVATE ../fuzz ../bench/programs)
target_compile_definitions(lint-programs PRIVATE LLVMFuzzerTestOneInput=PROGRAM)
target_compile_options(lint-programs PRIVATE -w)
set_target_properties(lint-programs PROPERTIES UNITY_BUILD_BATCH_SIZE 0 UNITY_BUILD_UNIQUE_ID PROGRAM
    UNITY_BUILD_CODE_BEFORE_INCLUDE "${headers}\nnamespace PROGRAM {" UNITY_BUILD_CODE_AFTER_INCLUDE "}")
