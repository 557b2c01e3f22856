// Scaling on the device, where the vendor's plans cannot be left to do it.
#pragma once

#include <cstddef>
#include <cstdint>

#include "backends/gpu/stream.h"
#include "core/backend_abi.h"

namespace omnifft::gpu {

// A handle of cuBLAS or rocBLAS. The library takes half a gigabyte and nothing else needs it, so it
// is not linked but loaded on first use.
class Blas {
 public:
  // Loads the library, at most once.
  static bool is_installed();

  // Throws ERR_FFT_UNSUPPORTED if the library is not installed.
  explicit Blas(int device);
  ~Blas();
  Blas(const Blas&) = delete;
  Blas& operator=(const Blas&) = delete;

  // Multiplies `count` adjacent reals. One thread at a time.
  void scale(const Stream& stream, omnifft_precision precision, std::byte* data, int64_t count,
             double factor);

 private:
  struct Api;
  static const Api& api();

  int device_;
  void* handle_ = nullptr;
};

}  // namespace omnifft::gpu
