// IPP, FFTW and RustFFT, each timed in a C++ loop on the caller's arrays. See ../native.js.
#include <fftw3.h>
#include <ipp.h>
#include <napi.h>

#include <bit>
#include <chrono>
#include <cstring>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

extern "C" {
void* rustfft_plan(size_t n, size_t lines, bool is_real, bool single);
void rustfft_run(void* plan, void* in, void* out);
void rustfft_free(void* plan);
}

namespace {

bool uses_avx512 = false;

// `lines` forward transforms of one shape, one after another in each array.
struct Job {
  std::vector<int> shape;
  int lines;
  bool real, single;
  std::span<std::byte> in, out;

  int in_points() const { return static_cast<int>(in.size() / lines / size_of(real)); }
  int out_points() const { return static_cast<int>(out.size() / lines / size_of(false)); }
  size_t size_of(bool is_real) const { return size_t{single ? 4U : 8U} * (is_real ? 1 : 2); }
};

struct Runner {
  std::function<void()> run;
  std::function<void()> reset = [] {};  // before a loop, and not timed
};

std::shared_ptr<Ipp8u> aligned_bytes(size_t size) {
  return {ippsMalloc_8u(static_cast<int>(size) + 1), ippsFree};
}

template <class T, class Complex, class Plan>
Runner with_fftw(const Job& job, auto plan_complex, auto plan_real, void (*execute)(Plan),
                 void (*destroy)(Plan)) {
  const auto make = [&](auto planner, auto* in, auto... flags) {
    return planner(static_cast<int>(job.shape.size()), job.shape.data(), job.lines, in, nullptr, 1,
                   job.in_points(), reinterpret_cast<Complex*>(job.out.data()), nullptr, 1,
                   job.out_points(), flags...);
  };
  const std::shared_ptr<std::remove_pointer_t<Plan>> plan(
      job.real ? make(plan_real, reinterpret_cast<T*>(job.in.data()), FFTW_MEASURE)
               : make(plan_complex, reinterpret_cast<Complex*>(job.in.data()), FFTW_FORWARD,
                      FFTW_MEASURE),
      destroy);
  return {[=] { execute(plan.get()); }};
}

Runner fftw(const Job& job) {
  return job.single
             ? with_fftw<float, fftwf_complex>(job, fftwf_plan_many_dft, fftwf_plan_many_dft_r2c,
                                               fftwf_execute, fftwf_destroy_plan)
             : with_fftw<double, fftw_complex>(job, fftw_plan_many_dft, fftw_plan_many_dft_r2c,
                                               fftw_execute, fftw_destroy_plan);
}

// IPP's FFT takes the logarithm of a power of two, and its DFT any length.
template <class In, class Out, class Spec>
Runner with_ipp(const Job& job, auto measure, auto init,
                IppStatus (*forward)(const In*, Out*, const Spec*, Ipp8u*)) {
  constexpr bool kIsFft =
      std::is_invocable_v<decltype(init), Spec**, int, int, IppHintAlgorithm, Ipp8u*, Ipp8u*>;
  const int n = job.shape[0], size = kIsFft ? std::countr_zero(static_cast<unsigned>(n)) : n;
  int bytes[3];
  measure(size, IPP_FFT_NODIV_BY_ANY, ippAlgHintNone, bytes, bytes + 1, bytes + 2);
  const auto memory = aligned_bytes(bytes[0]), work = aligned_bytes(bytes[2]);
  auto* spec = reinterpret_cast<Spec*>(memory.get());
  if constexpr (kIsFft) {
    init(&spec, size, IPP_FFT_NODIV_BY_ANY, ippAlgHintNone, memory.get(),
         aligned_bytes(bytes[1]).get());
  } else {
    init(size, IPP_FFT_NODIV_BY_ANY, ippAlgHintNone, spec, aligned_bytes(bytes[1]).get());
  }
  const size_t in_step = job.in.size() / job.lines, out_step = job.out.size() / job.lines;
  return {[=, kept = memory] {
    for (int i = 0; i < job.lines; ++i) {
      forward(reinterpret_cast<In*>(&job.in[i * in_step]),
              reinterpret_cast<Out*>(&job.out[i * out_step]), spec, work.get());
    }
  }};
}

#define WITH_IPP(F, DOMAIN, FORWARD, TYPE)                                           \
  with_ipp(job, ipps##F##GetSize_##DOMAIN##_##TYPE, ipps##F##Init_##DOMAIN##_##TYPE, \
           ipps##F##Fwd_##FORWARD##_##TYPE)
#define WITH_IPP_FAMILY(F)                                                             \
  (job.real ? (job.single ? WITH_IPP(F, R, RToCCS, 32f) : WITH_IPP(F, R, RToCCS, 64f)) \
            : (job.single ? WITH_IPP(F, C, CToC, 32fc) : WITH_IPP(F, C, CToC, 64fc)))

Runner ipp(const Job& job) {
  return std::has_single_bit(static_cast<unsigned>(job.shape[0])) ? WITH_IPP_FAMILY(FFT)
                                                                  : WITH_IPP_FAMILY(DFT);
}

// realfft spoils its input, so it gets a copy. That copy is not counted.
Runner rustfft(const Job& job) {
  const std::shared_ptr<void> plan(rustfft_plan(job.shape[0], job.lines, job.real, job.single),
                                   rustfft_free);
  if (!job.real) return {[=] { rustfft_run(plan.get(), job.in.data(), job.out.data()); }};
  const auto copy = aligned_bytes(job.in.size());
  return {[=] { rustfft_run(plan.get(), copy.get(), job.out.data()); },
          [=] { std::memcpy(copy.get(), job.in.data(), job.in.size()); }};
}

std::span<std::byte> bytes_of(Napi::Value value) {
  auto array = value.As<Napi::TypedArray>();
  return {static_cast<std::byte*>(array.ArrayBuffer().Data()) + array.ByteOffset(),
          array.ByteLength()};
}

// (name, shape, lines, isReal, input, output) => (count) => nanoseconds. Keep the arrays alive.
Napi::Value prepare(const Napi::CallbackInfo& info) {
  Job job{.shape = {},
          .lines = info[2].ToNumber(),
          .real = info[3].ToBoolean(),
          .single = info[4].As<Napi::TypedArray>().ElementSize() == 4,
          .in = bytes_of(info[4]),
          .out = bytes_of(info[5])};
  const auto shape = info[1].As<Napi::Array>();
  for (uint32_t i = 0; i < shape.Length(); ++i) job.shape.push_back(shape.Get(i).ToNumber());
  const std::string name = info[0].ToString();
  const Runner runner = name == "IPP" ? ipp(job) : name == "FFTW" ? fftw(job) : rustfft(job);
  return Napi::Function::New(info.Env(), [runner](const Napi::CallbackInfo& call) {
    runner.reset();
    const auto start = std::chrono::steady_clock::now();
    for (int left = call[0].ToNumber(); left > 0; --left) runner.run();
    const std::chrono::duration<double, std::nano> took = std::chrono::steady_clock::now() - start;
    return Napi::Number::New(call.Env(), took.count());
  });
}

// (useAvx512, wisdomPrefix) => versions
Napi::Value open(const Napi::CallbackInfo& info) {
  Ipp64u features = 0;
  ippGetCpuFeatures(&features, nullptr);
  // Every feature from AVX-512 on has a higher bit than these.
  uses_avx512 = info[0].ToBoolean();
  if (!uses_avx512) ippSetCpuFeatures(features & (ippCPUID_AVX512F - 1));
  const std::string prefix = info[1].ToString();
  fftw_import_wisdom_from_filename((prefix + ".double").c_str());
  fftwf_import_wisdom_from_filename((prefix + ".single").c_str());
  const IppLibraryVersion* version = ippsGetLibVersion();
  return Napi::String::New(info.Env(), std::string(version->Name) + " " +
                                           std::to_string(version->major) + "." +
                                           std::to_string(version->minor) + ", " + fftw_version);
}

void save_wisdom(const Napi::CallbackInfo& info) {
  const std::string prefix = info[0].ToString();
  fftw_export_wisdom_to_filename((prefix + ".double").c_str());
  fftwf_export_wisdom_to_filename((prefix + ".single").c_str());
}

Napi::Object init(Napi::Env env, Napi::Object exports) {
  exports["open"] = Napi::Function::New(env, open);
  exports["prepare"] = Napi::Function::New(env, prepare);
  exports["saveWisdom"] = Napi::Function::New(env, save_wisdom);
  return exports;
}

}  // namespace

// These stand in for FFTW's own, so that one build serves both instruction sets.
extern "C" int fftw_have_simd_avx512() { return uses_avx512; }
extern "C" int fftwf_have_simd_avx512() { return uses_avx512; }

NODE_API_MODULE(peers, init)
