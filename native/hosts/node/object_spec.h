#pragma once

#include <cstring>

#include "core/spec.h"
#include "hosts/node/values.h"

namespace omnifft {

// Reading a field may run any JavaScript, so nothing is borrowed from one.
class ObjectSpec final : public Spec {
 public:
  explicit ObjectSpec(Napi::Value value) : object_(to_object(value)) {}

  bool has(const char* name) const override { return !object_.Get(name).IsUndefined(); }
  bool flag(const char* name) const override { return to_boolean(object_.Get(name)); }
  double number(const char* name) const override { return to_number(object_.Get(name)); }
  std::string text(const char* name) const override { return to_string(object_.Get(name)); }

  std::vector<double> doubles(const char* name) const override {
    const std::span<std::byte> bytes = bytes_of(object_.Env(), object_.Get(name));
    std::vector<double> values(bytes.size() / sizeof(double));
    if (!values.empty()) std::memcpy(values.data(), bytes.data(), values.size() * sizeof(double));
    return values;
  }

  std::vector<double> numbers(const char* name, size_t most) const override {
    return list<double>(name, most, to_number);
  }

  std::unique_ptr<Spec> record(const char* name) const override {
    return std::make_unique<ObjectSpec>(object_.Get(name));
  }

  std::vector<std::unique_ptr<Spec>> records(const char* name, size_t most) const override {
    return list<std::unique_ptr<Spec>>(
        name, most, [](Napi::Value item) { return std::make_unique<ObjectSpec>(item); });
  }

 private:
  // A getter can lengthen the array while it is read, so the length is taken once.
  template <class T, class Convert>
  std::vector<T> list(const char* name, size_t most, Convert convert) const {
    const Napi::Array array = to_array(object_.Get(name), most);
    std::vector<T> items;
    for (uint32_t i = 0, n = array.Length(); i < n; ++i) items.push_back(convert(array.Get(i)));
    return items;
  }

  Napi::Object object_;
};

}  // namespace omnifft
