#include "backends/gpu/blas.h"

#include <dlfcn.h>

#include <algorithm>
#include <string>
#include <vector>

#include "backends/gpu/exit_gate.h"
#include "core/error.h"

namespace omnifft::gpu {
namespace {

constexpr int64_t kMaxBlasCount = int64_t{1} << 30;  // it counts in int

template <class T>
using Scal = int (*)(void* handle, int count, const T* factor, T* data, int stride);

[[noreturn]] void refuse_missing_blas() {
  throw Error(OMNIFFT_UNSUPPORTED, std::string("norm: scaling a device array needs ") +
                                       vendor::blas_names().name + ", which did not load (" +
                                       dlerror() + "); install it beside " + vendor::kLibrary +
                                       ", or use norm: 'none'");
}

void* open_first(const std::vector<std::string>& files) {
  for (const std::string& file : files) {
    if (void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE)) return library;
  }
  refuse_missing_blas();
}

template <class Function>
void resolve(void* library, const char* name, Function& function) {
  function = reinterpret_cast<Function>(dlsym(library, name));
  if (!function) refuse_missing_blas();
}

void check_blas(int status, const char* action) {
  if (status == 0) return;
  const BlasNames names = vendor::blas_names();
  throw Error(
      status == names.out_of_memory ? OMNIFFT_MEMORY : OMNIFFT_BACKEND,
      std::string(names.name) + " failed to " + action + ": status " + std::to_string(status));
}

template <class T>
void scale_in_parts(Scal<T> scal, void* handle, std::byte* data, int64_t count, T factor) {
  for (int64_t done = 0; done < count; done += kMaxBlasCount) {
    const int part = static_cast<int>(std::min(count - done, kMaxBlasCount));
    check_blas(scal(handle, part, &factor, reinterpret_cast<T*>(data) + done, 1), "scale");
  }
}

}  // namespace

struct Blas::Api {
  Api() {
    const BlasNames names = vendor::blas_names();
    void* library = open_first(names.files);
    resolve(library, names.create, create);
    resolve(library, names.destroy, destroy);
    resolve(library, names.set_stream, set_stream);
    resolve(library, names.scale_single, scale_single);
    resolve(library, names.scale_double, scale_double);
    close_gate_at_exit();
  }

  int (*create)(void** handle);
  int (*destroy)(void* handle);
  int (*set_stream)(void* handle, GPU(Stream_t));
  Scal<float> scale_single;
  Scal<double> scale_double;
};

const Blas::Api& Blas::api() {
  static const Api loaded;
  return loaded;
}

bool Blas::is_installed() {
  static const bool kInstalled = [] {
    try {
      api();
      return true;
    } catch (const Error&) {
      return false;
    }
  }();
  return kInstalled;
}

Blas::Blas(int device) : device_(device) {
  select_device(device);
  check_blas(api().create(&handle_), "start");
}

Blas::~Blas() {
  ignore(GPU(SetDevice)(device_));
  api().destroy(handle_);
}

void Blas::scale(const Stream& stream, omnifft_precision precision, std::byte* data, int64_t count,
                 double factor) {
  check_blas(api().set_stream(handle_, stream.get()), "take a stream");
  if (precision == OMNIFFT_SINGLE) {
    scale_in_parts(api().scale_single, handle_, data, count, static_cast<float>(factor));
  } else {
    scale_in_parts(api().scale_double, handle_, data, count, factor);
  }
}

}  // namespace omnifft::gpu
