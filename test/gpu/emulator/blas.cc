// cuBLAS or rocBLAS, as far as scaling.
#include "machine.h"
#include "names.h"

using namespace emulator;

namespace {

struct Context {
  int device;
  void* stream = nullptr;
};

Handles<Context>& contexts() {
  static auto& forever = *std::make_unique<Handles<Context>>("BLAS handle").release();
  return forever;
}

Context& context_at(void* handle) {
  expect_current(contexts()[handle].device);
  return contexts()[handle];
}

template <class T>
int scal(void* handle, int count, T factor, T* address, int stride) {
  return serve<int>("Scal", [&] {
    expect(count > 0 && stride == 1, "a scaling that is not emulated");
    Stream& stream = stream_at(context_at(handle).stream);
    T* data = reinterpret_cast<T*>(claim_range(stream, address, count * sizeof(T)));
    stream.queue.push_back([=] {
      for (int i = 0; i < count; ++i) data[i] *= factor;
    });
  });
}

}  // namespace

extern "C" {

int BLAS(cublasCreate_v2, rocblas_create_handle)(void** handle) {
  return serve<int>("BlasCreate", [&] {
    contexts().create(handle).device = current_device();
    ++machine().live["blasHandles"];
  });
}

int BLAS(cublasDestroy_v2, rocblas_destroy_handle)(void* handle) {
  return serve<int>("BlasDestroy", [&] {
    context_at(handle);
    contexts().destroy(handle);
    --machine().live["blasHandles"];
  });
}

int BLAS(cublasSetStream_v2, rocblas_set_stream)(void* handle, void* stream) {
  return serve<int>("BlasSetStream", [&] { context_at(handle).stream = stream; });
}

int BLAS(cublasSscal_v2, rocblas_sscal)(void* handle, int count, const float* factor, float* data,
                                        int stride) {
  return scal(handle, count, *factor, data, stride);
}

int BLAS(cublasDscal_v2, rocblas_dscal)(void* handle, int count, const double* factor, double* data,
                                        int stride) {
  return scal(handle, count, *factor, data, stride);
}

}  // extern "C"
