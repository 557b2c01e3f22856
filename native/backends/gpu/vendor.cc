#include "backends/gpu/vendor.h"

#include <array>

namespace omnifft::gpu {
namespace {

struct FftStatus {
  const char* name;
  omnifft_status meaning = OMNIFFT_BACKEND;
};

// By number: neither library can name a status, and each lacks some of the other's.
constexpr std::array<FftStatus, 21> kFftStatuses{{
    {"SUCCESS"},
    {"INVALID_PLAN"},
    {"ALLOC_FAILED", OMNIFFT_MEMORY},
    {"INVALID_TYPE"},
    {"INVALID_VALUE"},
    {"INTERNAL_ERROR"},
    {"EXEC_FAILED"},
    {"SETUP_FAILED"},
    {"INVALID_SIZE", OMNIFFT_UNSUPPORTED},
    {"UNALIGNED_DATA"},
    {"INCOMPLETE_PARAMETER_LIST"},
    {"INVALID_DEVICE"},
    {"PARSE_ERROR", OMNIFFT_UNSUPPORTED},  // hipFFT's word for a plan that rocFFT cannot build
    {"NO_WORKSPACE"},
    {"NOT_IMPLEMENTED", OMNIFFT_UNSUPPORTED},
    {"LICENSE_ERROR"},
    {"NOT_SUPPORTED", OMNIFFT_UNSUPPORTED},
    {"MISSING_DEPENDENCY"},
    {"NVRTC_FAILURE"},
    {"NVJITLINK_FAILURE"},
    {"NVSHMEM_FAILURE"},
}};

constexpr const char* kFreeMemory = "dispose unused device arrays and plans";

[[noreturn]] void fail(omnifft_status meaning, const std::string& library, const char* action,
                       const std::string& status) {
  const std::string cure = meaning == OMNIFFT_MEMORY ? std::string("; ") + kFreeMemory : "";
  throw Error(meaning, library + " failed to " + action + ": " + status + cure);
}

std::string describe(GPU(Error_t) status) {
  return std::string(GPU(GetErrorString)(status)) + " (" + GPU(GetErrorName)(status) + ", " +
         std::to_string(status) + ")";
}

[[noreturn]] void refuse_devices(const std::string& cause) {
  throw Error(OMNIFFT_BACKEND_UNAVAILABLE, std::string(vendor::kLibrary) + " loaded, but " +
                                               vendor::kRuntime + " has no usable device" + cause +
                                               "; " + vendor::kNeeds);
}

int device_count() {
  int count = 0;  // a failed call leaves it unwritten
  const GPU(Error_t) status = GPU(GetDeviceCount)(&count);
  if (status == GPU(Success) && count > 0) return count;
  ignore(status);
  refuse_devices(status == GPU(Success) ? "" : ": " + describe(status));
}

vendor::Properties properties_of(int index) {
  vendor::Properties properties{};
  check(GPU(GetDeviceProperties)(&properties, index), "describe the device");
  return properties;
}

std::string name_of(const vendor::Properties& device) {
  return std::string(device.name) + " (" + vendor::architecture(device) + ")";
}

void check_kernels() {
  const int count = device_count();
  for (int index = 0; index < count; ++index) {
    if (vendor::has_kernels_for(properties_of(index))) return;
  }
  refuse_devices(": the " + name_of(properties_of(0)) + " is too old");
}

template <class Status>
int version_from(Status (*ask)(int*)) {
  int version = 0;
  check(ask(&version), "give its version");
  return version;
}

}  // namespace

void check(GPU(Error_t) status, const char* action) {
  if (status == GPU(Success)) return;
  ignore(status);
  fail(status == vendor::kOutOfMemory ? OMNIFFT_MEMORY : OMNIFFT_BACKEND, vendor::kRuntime, action,
       describe(status));
}

void check(GPU_FFT(Result) status, const char* action, int ambiguous) {
  const auto number = static_cast<size_t>(status);
  if (number == 0) return;
  static_cast<void>(GPU(GetLastError)());
  const FftStatus known = number < kFftStatuses.size() ? kFftStatuses[number] : FftStatus{"status"};
  const std::string text = std::string(known.name) + " (" + std::to_string(number) + ")";
  if (static_cast<int>(status) != ambiguous) fail(known.meaning, vendor::kLibrary, action, text);
  throw MaybeOutOfMemory(known.meaning, std::string(vendor::kLibrary) + " failed to " + action +
                                            ": " + text + "; if memory is short, " + kFreeMemory);
}

// The runtime keeps a thread's last error, and a library that asks for it would take it for its
// own.
void ignore(GPU(Error_t) status) noexcept {
  if (status != GPU(Success)) static_cast<void>(GPU(GetLastError)());
}

std::string probe_vendor() {
  check_kernels();
  return vendor::version_text(version_from(GPU_FFT(GetVersion)));
}

const Faults& faults() {
  static const Faults kFaults = [] {
    int version = 0;  // a library that will not say is taken to have every fault
    static_cast<void>(GPU_FFT(GetVersion)(&version));
    return vendor::faults_of(version);
  }();
  return kFaults;
}

std::string describe_device(int index) {
  check_device_index(index);
  const vendor::Properties device = properties_of(index);
  return "device: " + name_of(device) + ", " + std::to_string(device.totalGlobalMem >> 20) +
         " MiB\ndriver: for " + vendor::runtime_text(version_from(GPU(DriverGetVersion))) +
         "\nruntime: " + vendor::runtime_text(version_from(GPU(RuntimeGetVersion))) + "\n" +
         vendor::kLibrary + ": " + vendor::version_text(version_from(GPU_FFT(GetVersion)));
}

void check_device_index(int index) {
  const int count = device_count();
  if (index < count) return;
  throw Error(OMNIFFT_INVALID, "device: expected an index below " + std::to_string(count) +
                                   ", the number of " + vendor::kRuntime + " devices, got " +
                                   std::to_string(index));
}

}  // namespace omnifft::gpu
