# What every target shares, and the functions that declare them.
find_package(Threads REQUIRED)
find_program(NODE node REQUIRED)

include_directories(${PROJECT_SOURCE_DIR}/native)
add_compile_options(-Wall -Wextra -ffp-contract=fast $<$<BOOL:${OMNIFFT_WERROR}>:-Werror>)

if(OMNIFFT_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -fno-omit-frame-pointer")
  add_compile_options(-fsanitize=${OMNIFFT_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${OMNIFFT_SANITIZE})
  add_compile_definitions(OMNIFFT_BUILD_TYPE="sanitized")
else()
  add_compile_definitions(OMNIFFT_BUILD_TYPE="$<IF:$<CONFIG:Debug>,debug,release>")
endif()

# Sets `variable` to the lines that a script of scripts/build prints for `argument`.
function(omnifft_ask variable script argument)
  execute_process(
    COMMAND ${NODE} scripts/build/${script} ${argument}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    OUTPUT_VARIABLE lines OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\n" ";" items "${lines}")
  set(${variable} ${items} PARENT_SCOPE)
endfunction()

# Sets `variable` to a part of the list in scripts/build/sources.js.
function(omnifft_sources variable part)
  omnifft_ask(files sources.js ${part})
  list(TRANSFORM files PREPEND "${PROJECT_SOURCE_DIR}/")
  set(${variable} ${files} PARENT_SCOPE)
endfunction()

# A shared module beside the core. Its suffix is .so everywhere.
function(omnifft_module name)
  add_library(${name} MODULE ${ARGN})
  set_target_properties(${name} PROPERTIES
    PREFIX "" SUFFIX ".so" LIBRARY_OUTPUT_DIRECTORY "$<1:${OMNIFFT_OUTPUT}>")
  target_link_libraries(${name} PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
  # A worker that ends must not unload code that other threads are in. The core pins itself.
  if(NOT name STREQUAL "omnifft")
    target_link_options(${name} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:-z,nodelete>)
  endif()
endfunction()

# A module that uses Node-API.
function(omnifft_addon name)
  omnifft_module(${name} ${ARGN})
  target_include_directories(${name} SYSTEM PRIVATE ${CMAKE_JS_INC})
  # Node-API comes from the executable that loads the addon.
  target_link_options(${name} PRIVATE $<$<PLATFORM_ID:Darwin>:LINKER:-undefined,dynamic_lookup>)
  omnifft_ask(definitions flags.js addon)
  target_compile_definitions(${name} PRIVATE ${definitions})
endfunction()
