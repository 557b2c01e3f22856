# Finds the GPU vendors' SDKs, and builds the one GPU source against either.
include_guard()
cmake_path(GET CMAKE_CURRENT_LIST_DIR PARENT_PATH omnifft_root)

# Sets <name>_include and <name>_libraries from the first prefix that has `header` and each of the
# libraries. NVIDIA's wheels have no compiler and only versioned file names, so CMake's own
# FindCUDAToolkit does not take them. Nothing is cached: a change of prefix counts at the next build.
function(omnifft_find_sdk name header)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "LIBRARIES;PREFIXES")
  set(${name}_include "" PARENT_SCOPE)
  foreach(prefix IN LISTS arg_PREFIXES)
    set(libraries "")
    foreach(library IN LISTS arg_LIBRARIES)
      file(GLOB found ${prefix}/lib/lib${library}.so* ${prefix}/lib64/lib${library}.so*
        ${prefix}/lib/${CMAKE_LIBRARY_ARCHITECTURE}/lib${library}.so*)
      list(APPEND found NOTFOUND)
      list(GET found 0 first)
      list(APPEND libraries ${first})
    endforeach()
    if(EXISTS ${prefix}/include/${header} AND NOT NOTFOUND IN_LIST libraries)
      set(${name}_include ${prefix}/include PARENT_SCOPE)
      set(${name}_libraries ${libraries} PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

cmake_path(CONVERT "$ENV{CMAKE_PREFIX_PATH}" TO_CMAKE_PATH_LIST from_environment)
set(usual_prefixes ${CMAKE_PREFIX_PATH} ${from_environment} /usr/local /usr)
# An installed toolkit goes with the machine's driver and has cuBLAS, so .sdk comes last.
set(cuda_prefixes ${CUDAToolkit_ROOT} $ENV{CUDAToolkit_ROOT} $ENV{CUDA_PATH} $ENV{CUDA_HOME}
  /usr/local/cuda /opt/cuda ${usual_prefixes} /usr/local/cuda-13 /usr/local/cuda-12
  ${omnifft_root}/.sdk/cuda ${omnifft_root}/.sdk/cuda12)
set(rocm_prefixes ${ROCM_PATH} $ENV{ROCM_PATH} /opt/rocm ${usual_prefixes})
set(hip_definitions OMNIFFT_GPU_HIP __HIP_PLATFORM_AMD__)

# Finds the first CUDA as `cufft`, and the first of another major version as `cufft_twin`: their
# libraries have different names, so each needs a module. Sets <name>_major too.
function(omnifft_find_cuda)
  set(names cufft cufft_twin)
  foreach(prefix IN LISTS cuda_prefixes)
    omnifft_find_sdk(cuda cufft.h LIBRARIES cufft cudart PREFIXES ${prefix})
    if(NOT cuda_include OR NOT names)
      continue()
    endif()
    file(STRINGS ${cuda_include}/cuda_runtime_api.h version REGEX "define +CUDART_VERSION")
    string(REGEX MATCH "[0-9]+" version "${version}")
    math(EXPR major "${version} / 1000")
    if(NOT major EQUAL "${taken}")
      list(POP_FRONT names name)
      set(${name}_include ${cuda_include} PARENT_SCOPE)
      set(${name}_libraries ${cuda_libraries} PARENT_SCOPE)
      set(${name}_major ${major} PARENT_SCOPE)
      set(taken ${major})
    endif()
  endforeach()
endfunction()

# A plain C++ compiler will do: the backend has no device code.
function(omnifft_gpu_module name sources includes libraries)
  omnifft_module(${name} ${sources})
  target_include_directories(${name} SYSTEM PRIVATE ${includes})
  target_link_libraries(${name} PRIVATE ${libraries})
  # With RUNPATH, unlike RPATH, LD_LIBRARY_PATH comes before the folder that it was built against.
  target_link_options(${name} PRIVATE LINKER:--enable-new-dtags)
  # The vendors' headers take longer to compile than any of these files.
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()
