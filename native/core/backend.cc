#include "core/backend.h"

#include <map>

#include "backends/builtin/builtin.h"
#include "core/immortal.h"
#include "core/system.h"
#include "core/thread_pool.h"

namespace omnifft {
namespace {

struct Registry {
  Mutex mutex;
  std::map<std::string, Backend> opened;
};

void append_text(void* string, const char* text) {
  static_cast<std::string*>(string)->append(text);
}

const omnifft_backend* load_table(const std::string& path) {
  using Entry = const omnifft_backend* (*)();
  const auto entry = reinterpret_cast<Entry>(load_symbol(path, "omnifft_backend_entry"));
  const omnifft_backend* table = entry();
  if (table->abi_version != OMNIFFT_ABI_VERSION) {
    throw Error(OMNIFFT_BACKEND_UNAVAILABLE, path + " belongs to another version of omnifft");
  }
  return table;
}

}  // namespace

std::string Backend::export_wisdom(omnifft_precision precision) const {
  std::string text;
  if (has_wisdom()) call_backend(table->export_wisdom, precision, append_text, &text);
  return text;
}

void Backend::import_wisdom(omnifft_precision precision, const std::string& text) const {
  if (has_wisdom()) call_backend(table->import_wisdom, precision, text.c_str());
}

const Backend& open_backend(const std::string& name, const std::string& path) {
  Registry& registry = immortal<Registry>();
  const std::lock_guard lock(registry.mutex);
  if (const auto found = registry.opened.find(name); found != registry.opened.end()) {
    return found->second;
  }
  const omnifft_backend* table = name == "builtin" ? &builtin::backend() : load_table(path);
  omnifft_message message;
  if (table->open(&kHost, &message) != OMNIFFT_OK) {
    throw Error(OMNIFFT_BACKEND_UNAVAILABLE, message.text);
  }
  finish_jobs_before_exit();
  return registry.opened[name] = Backend{table, message.text};
}

const Backend& find_backend(const std::string& name) {
  Registry& registry = immortal<Registry>();
  const std::lock_guard lock(registry.mutex);
  const auto found = registry.opened.find(name);
  require(found != registry.opened.end(), "the backend has not been opened");
  return found->second;
}

BackendPlan::BackendPlan(const Backend& backend, const omnifft_transform& transform)
    : table_(backend.table), handle_(nullptr, table_->destroy) {
  void* handle = nullptr;
  call_backend(table_->create, &transform, &handle, &footprint_);
  handle_.reset(handle);
}

std::string BackendPlan::describe() const {
  std::string text;
  table_->describe(handle_.get(), append_text, &text);
  return text;
}

}  // namespace omnifft
