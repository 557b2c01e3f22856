// Builds the C function table from a C++ class, so that a backend is plain RAII code that throws.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "core/backend_abi.h"
#include "core/error.h"

#ifdef _WIN32
#define OMNIFFT_EXPORT extern "C" __declspec(dllexport)
#else
#define OMNIFFT_EXPORT extern "C" __attribute__((visibility("default")))
#endif

namespace omnifft {

inline constexpr uint32_t kFourierKinds =
    1U << OMNIFFT_FORWARD | 1U << OMNIFFT_BACKWARD | 1U << OMNIFFT_R2C | 1U << OMNIFFT_C2R;
inline constexpr uint32_t kAllKinds = (2U << OMNIFFT_DST4) - 1;

inline void write_message(omnifft_message* message, const char* text) {
  message->text[std::string_view(text).copy(message->text, sizeof message->text - 1)] = '\0';
}

// Exceptions must not cross the table: the module may use another C++ runtime than the core.
template <class Body>
omnifft_status guarded(omnifft_message* message, Body&& body) noexcept {
  try {
    body();
    return OMNIFFT_OK;
  } catch (...) {
    const Error error = current_error();
    write_message(message, error.what());
    return error.status();
  }
}

// Library provides:
//   static constexpr omnifft_capabilities kCapabilities;
//   static std::string open(const omnifft_host&);  // returns the version
//   static omnifft_footprint estimate(const omnifft_transform&);
//   static std::unique_ptr<Plan> create(const omnifft_transform&);
//   Plan, with const members footprint(), describe() and execute(in, out, scratch)
// and, if it saves plans, export_wisdom(precision) and import_wisdom(precision, text).
template <class Library>
constexpr omnifft_backend make_table() {
  using Plan = typename Library::Plan;
  omnifft_backend table{};
  table.abi_version = OMNIFFT_ABI_VERSION;
  table.capabilities = Library::kCapabilities;
  table.open = [](const omnifft_host* host, omnifft_message* message) {
    return guarded(message, [&] { write_message(message, Library::open(*host).c_str()); });
  };
  table.estimate = [](const omnifft_transform* transform, omnifft_footprint* footprint,
                      omnifft_message* error) {
    return guarded(error, [&] { *footprint = Library::estimate(*transform); });
  };
  table.create = [](const omnifft_transform* transform, void** handle, omnifft_footprint* footprint,
                    omnifft_message* error) {
    return guarded(error, [&] {
      std::unique_ptr<Plan> plan = Library::create(*transform);
      *footprint = plan->footprint();
      *handle = plan.release();
    });
  };
  table.destroy = [](void* handle) { std::default_delete<Plan>()(static_cast<Plan*>(handle)); };
  table.describe = [](const void* handle, omnifft_text_sink sink, void* context) {
    omnifft_message error;
    guarded(&error, [&] { sink(context, static_cast<const Plan*>(handle)->describe().c_str()); });
  };
  table.execute = [](const void* handle, void* in, void* out, void* scratch,
                     omnifft_message* error) {
    return guarded(error, [&] { static_cast<const Plan*>(handle)->execute(in, out, scratch); });
  };
  if constexpr (requires { Library::export_wisdom(OMNIFFT_DOUBLE); }) {
    table.export_wisdom = [](omnifft_precision precision, omnifft_text_sink sink, void* context,
                             omnifft_message* error) {
      return guarded(error, [&] { sink(context, Library::export_wisdom(precision).c_str()); });
    };
    table.import_wisdom = [](omnifft_precision precision, const char* text,
                             omnifft_message* error) {
      return guarded(error, [&] { Library::import_wisdom(precision, text); });
    };
  }
  return table;
}

}  // namespace omnifft
