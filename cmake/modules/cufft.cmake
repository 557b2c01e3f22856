include(${CMAKE_CURRENT_LIST_DIR}/../gpu.cmake)
omnifft_find_cuda()

if(NOT cufft_include OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  message(STATUS "omnifft: cuFFT for Linux was not found; run `npm run sdks` or set CUDA_PATH")
  return()
endif()

omnifft_sources(gpu_sources native/backends/gpu)
foreach(cuda cufft cufft_twin)
  if(${cuda}_include)
    omnifft_gpu_module(omnifft_${cuda} "${gpu_sources}" "${${cuda}_include}" "${${cuda}_libraries}")
    message(STATUS
      "omnifft: building the cuFFT backend for CUDA ${${cuda}_major} against ${${cuda}_include}")
  endif()
endforeach()
