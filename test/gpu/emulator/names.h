// The vendor being emulated. Its own headers check the signature of each function defined here.
#pragma once

#ifdef __HIP_PLATFORM_AMD__
#include <hip/hip_runtime_api.h>
#include <hipfft/hipfft.h>
#define RT(name) hip##name
#define FFT(name) hipfft##name
#define FFT_CONSTANT(name) HIPFFT_##name
#define PINNED_ALLOCATE hipHostMalloc
#define PINNED_FREE hipHostFree
#define BLAS(nvidia, amd) amd
using Properties = hipDeviceProp_t;
inline constexpr int kRuntimeVersion = HIP_VERSION;
inline constexpr bool kAmd = true;
#else
#include <cuda_runtime_api.h>
#include <cufft.h>
#define RT(name) cuda##name
#define FFT(name) cufft##name
#define FFT_CONSTANT(name) CUFFT_##name
#define PINNED_ALLOCATE cudaHostAlloc
#define PINNED_FREE cudaFreeHost
#define BLAS(nvidia, amd) nvidia
using Properties = cudaDeviceProp;
inline constexpr int kRuntimeVersion = CUDART_VERSION;
inline constexpr bool kAmd = false;
#endif
