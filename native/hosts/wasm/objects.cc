#include "hosts/wasm/objects.h"

#include <unordered_map>

#include "core/immortal.h"
#include "core/system.h"

namespace omnifft {
namespace {

// So much is planned before the idle plans age, which bounds the share of any planning done twice.
constexpr size_t kGenerationBytes = size_t{16} << 20;

// JavaScript engines keep integers unboxed up to here.
constexpr Handle kHandleMask = (1 << 30) - 1;

struct Object {
  std::unique_ptr<KeptPlan> plan;
  std::unique_ptr<Operation> operation;
};
using Objects = std::unordered_map<Handle, Object>;

Handle add(Object object) {
  static Handle last = 0;
  Objects& objects = immortal<Objects>();
  do {
    last = (last + 1) & kHandleMask;
  } while (objects.contains(last));
  objects.emplace(last, std::move(object));
  return last;
}

template <class T>
T& find(Handle handle, std::unique_ptr<T> Object::* kind) {
  const auto found = immortal<Objects>().find(handle);
  if (found == immortal<Objects>().end() || !(found->second.*kind)) {
    throw Error(OMNIFFT_DISPOSED, "the object has been disposed");
  }
  return *(found->second.*kind);
}

void age_plans() {
  for (auto& [handle, object] : immortal<Objects>()) {
    if (object.plan) object.plan->age();
  }
}

}  // namespace

Handle keep(std::unique_ptr<KeptPlan> plan) {
  static size_t planned = 0;
  planned += plan->bytes();
  if (planned >= kGenerationBytes) {
    planned = 0;
    age_plans();
  }
  return add({std::move(plan), nullptr});
}

Handle keep(std::unique_ptr<Operation> operation) { return add({nullptr, std::move(operation)}); }

KeptPlan& find_plan(Handle handle) { return find(handle, &Object::plan); }

Operation& find_operation(Handle handle) { return find(handle, &Object::operation); }

void dispose(Handle handle) { immortal<Objects>().erase(handle); }

size_t object_count() { return immortal<Objects>().size(); }

size_t object_bytes() {
  size_t bytes = 0;
  for (const auto& [handle, object] : immortal<Objects>()) {
    bytes += object.plan ? object.plan->bytes() : object.operation->bytes();
  }
  return bytes;
}

// A plan that is running has a second owner.
void free_spare_memory() {
  age_plans();
  age_plans();
}

}  // namespace omnifft
