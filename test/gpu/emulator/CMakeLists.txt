# The emulator, once for each vendor whose runtime headers are installed. build.mjs runs this.
cmake_minimum_required(VERSION 3.20)
project(omnifft_emulator LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_UNITY_BUILD ON)
include(../../../cmake/gpu.cmake)
find_package(Threads REQUIRED)
link_libraries(Threads::Threads)
add_compile_options(-O1 -Wall -Wextra -Werror)

# Everything of one vendor goes to a folder named after its module.
function(emulate backend includes definitions)
  set(folder ${CMAKE_BINARY_DIR}/${backend})
  add_library(${backend} SHARED machine.cc runtime.cc fft.cc problem.cc bugs.cc blas.cc)
  target_include_directories(${backend} SYSTEM PUBLIC ${includes})
  target_compile_definitions(${backend} PUBLIC ${definitions})
  target_compile_options(${backend} PRIVATE -O2 -ffp-contract=off)
  add_executable(${backend}_misuse misuse.cc)
  add_library(${backend}_control MODULE control.cc)
  target_include_directories(${backend}_control SYSTEM PRIVATE ${NODE_INCLUDES})
  target_compile_definitions(${backend}_control PRIVATE NODE_ADDON_API_CPP_EXCEPTIONS)
  foreach(tool misuse control)
    target_link_libraries(${backend}_${tool} PRIVATE ${backend})
    target_compile_options(${backend}_${tool} PRIVATE -O0)
    set_target_properties(${backend}_${tool} PROPERTIES OUTPUT_NAME ${tool} PREFIX "")
  endforeach()
  set_target_properties(${backend} PROPERTIES OUTPUT_NAME emulated_${backend})
  set_target_properties(${backend} ${backend}_misuse ${backend}_control PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${folder} RUNTIME_OUTPUT_DIRECTORY ${folder})
endfunction()

# Gives an emulator the file names of the libraries that it stands for.
function(stand_in backend)
  file(MAKE_DIRECTORY ${CMAKE_BINARY_DIR}/${backend})
  foreach(name IN LISTS ARGN)
    file(CREATE_LINK libemulated_${backend}.so ${CMAKE_BINARY_DIR}/${backend}/lib${name} SYMBOLIC)
  endforeach()
endfunction()

# The cuFFT modules under test are the real ones, linked against NVIDIA's libraries. The emulator
# takes their symbol versions too, which are the same as their file names.
omnifft_find_cuda()
foreach(cuda cufft cufft_twin)
  if(NOT ${cuda}_include)
    continue()
  endif()
  emulate(${cuda} ${${cuda}_include} "")
  file(STRINGS ${${cuda}_include}/cufft.h fft REGEX "define CUFFT_VER_MAJOR")
  string(REGEX MATCH "[0-9]+" fft ${fft})
  set(toolkit ${${cuda}_major})
  file(CONFIGURE OUTPUT ${cuda}.map
    CONTENT "libcufft.so.${fft} { cufft*; }; libcudart.so.${toolkit} { cuda*; };")
  target_link_options(${cuda} PRIVATE LINKER:--version-script=${CMAKE_BINARY_DIR}/${cuda}.map)
  stand_in(${cuda} cufft.so.${fft} cudart.so.${toolkit} cublas.so.${toolkit})
endforeach()
if(cufft_twin_include)
  set_target_properties(cufft_twin_misuse PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# hipFFT is seldom installed without a GPU, so its module is built here, against the emulator.
omnifft_find_sdk(hip hip/hip_runtime_api.h PREFIXES ${rocm_prefixes})
if(hip_include)
  emulate(hipfft "${CMAKE_CURRENT_SOURCE_DIR}/include;${hip_include}" "${hip_definitions}")
  stand_in(hipfft rocblas.so rocblas.so.3 rocblas.so.4 rocblas.so.5)
  file(GLOB sources CONFIGURE_DEPENDS ${omnifft_root}/native/backends/gpu/*.cc)
  add_library(omnifft_hipfft MODULE ${sources})
  target_include_directories(omnifft_hipfft PRIVATE ${omnifft_root}/native)
  target_link_libraries(omnifft_hipfft PRIVATE hipfft ${CMAKE_DL_LIBS})
  set_target_properties(omnifft_hipfft PROPERTIES PREFIX "" UNITY_BUILD_BATCH_SIZE 0
    CXX_VISIBILITY_PRESET hidden LIBRARY_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/hipfft)
endif()
