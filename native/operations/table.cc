#include "operations/table.h"

#include <iterator>

#include "array/functions.h"
#include "signal/convolve.h"
#include "signal/peaks.h"
#include "signal/resampler.h"
#include "signal/spectral_filter.h"
#include "signal/stft.h"

namespace omnifft {
namespace {

template <class Make>
struct Entry {
  std::string_view name;
  Make* make;
};

// The elementwise functions follow these, from their own list in array/kernels.simd.cc.
constexpr Entry<void(Sizes, const Fetch&)> kFunctions[] = {
    {"copy", array::copy},
    {"fromIntegers", array::from_integers},
    {"toIntegers", array::to_integers},
    {"argmax", array::argmax},
};

constexpr Entry<std::unique_ptr<Operation>(const Spec&)> kOperations[] = {
    {"stft", signal::make_stft},
    {"istft", signal::make_istft},
    {"welch", signal::make_welch},
    {"convolve", signal::make_convolve},
    {"convolver", signal::make_convolver},
    {"resample", signal::make_resample},
    {"resampler", signal::make_resampler},
    {"resamplePoly", signal::make_resample_poly},
    {"spectralFilter", signal::make_spectral_filter},
    {"findPeaks", signal::make_find_peaks},
};

}  // namespace

std::vector<std::string_view> function_names() {
  const array::KernelSet& set = array::kernel_set();
  std::vector<std::string_view> names;
  for (const auto& entry : kFunctions) names.push_back(entry.name);
  for (size_t i = 0; i < set.function_count; ++i) names.emplace_back(set.functions[i].name);
  return names;
}

void run_function(Sizes sizes, const Fetch& fetch) {
  const array::KernelSet& set = array::kernel_set();
  constexpr size_t kOwn = std::size(kFunctions);
  const size_t index = sizes.count(0, static_cast<int64_t>(kOwn + set.function_count - 1));
  return index < kOwn ? kFunctions[index].make(sizes, fetch)
                      : array::elementwise(set.functions[index - kOwn], sizes, fetch);
}

std::unique_ptr<Operation> make_operation(const Spec& spec) {
  const std::string kind = spec.text("kind");
  for (const auto& [name, make] : kOperations) {
    if (name == kind) return make(spec);
  }
  throw Error(OMNIFFT_INVALID, "there is no such operation");
}

}  // namespace omnifft
