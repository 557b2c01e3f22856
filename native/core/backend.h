// The core's side of the backend table: statuses become exceptions and handles get owners.
#pragma once

#include <memory>
#include <string>

#include "core/backend_abi.h"
#include "core/error.h"

namespace omnifft {

// Calls function(arguments..., &message) from a backend's table and throws if it fails.
template <class Function, class... Arguments>
void call_backend(Function function, Arguments... arguments) {
  omnifft_message message;
  const omnifft_status status = function(arguments..., &message);
  if (status != OMNIFFT_OK) throw Error(status, message.text);
}

// An opened backend. It lasts as long as the process, and worker threads share it.
struct Backend {
  const omnifft_backend* table;
  std::string version;

  bool has_wisdom() const { return table->export_wisdom != nullptr; }
  std::string export_wisdom(omnifft_precision precision) const;
  void import_wisdom(omnifft_precision precision, const std::string& text) const;

  // Calls field(name, value) for each field of Capabilities in lib/engine/recipe.ts.
  template <class Field>
  void list_capabilities(Field field) const {
    const omnifft_capabilities& can = table->capabilities;
    field("kinds", can.kinds);
    field("maxRank", can.max_rank);
    field("maxBatchRank", can.max_batch_rank);
    field("keepC2rRank", can.keep_c2r_rank);
    field("anyStrides", can.any_strides);
    field("scales", can.scales);
    field("lenientC2r", can.lenient_c2r);
    field("realLinesOnly", can.real_lines_only);
    field("planar", can.planar);
  }
};

// Opens "builtin", or the module at `path` under another name. A second call gives the same
// backend. Throws ERR_FFT_BACKEND_UNAVAILABLE with the reason.
const Backend& open_backend(const std::string& name, const std::string& path);

// A backend that has been opened.
const Backend& find_backend(const std::string& name);

// One transform, planned by a backend.
class BackendPlan {
 public:
  BackendPlan(const Backend& backend, const omnifft_transform& transform);

  const omnifft_footprint& footprint() const { return footprint_; }
  std::string describe() const;

  void execute(void* in, void* out, void* scratch) const {
    call_backend(table_->execute, handle_.get(), in, out, scratch);
  }

 private:
  const omnifft_backend* table_;
  std::unique_ptr<void, void (*)(void*)> handle_;
  omnifft_footprint footprint_{};
};

}  // namespace omnifft
