#pragma once

#include "core/spec.h"
#include "hosts/wasm/imports.h"

namespace omnifft {

class ObjectSpec final : public Spec {
 public:
  explicit ObjectSpec(js::Value object = 0) : object_(expect(object, js::Type::record)) {}

  bool has(const char* name) const override {
    return js::type_of(js::field(object_, name)) != js::Type::undefined;
  }
  bool flag(const char* name) const override {
    return js::to_number(field(name, js::Type::boolean)) != 0;
  }
  double number(const char* name) const override {
    return js::to_number(field(name, js::Type::number));
  }

  std::string text(const char* name) const override {
    const js::Value value = field(name, js::Type::string);
    std::string text(js::length_of(value), ' ');
    js::read_text(value, text.data());
    return text;
  }

  std::vector<double> doubles(const char* name) const override {
    if (!has(name)) return {};
    const js::Value value = field(name, js::Type::doubles);
    std::vector<double> values(to_size(js::length_of(value)));
    js::read_doubles(value, values.data());
    return values;
  }

  std::vector<double> numbers(const char* name, size_t most) const override {
    return list<double>(
        name, most, [](js::Value item) { return js::to_number(expect(item, js::Type::number)); });
  }

  std::unique_ptr<Spec> record(const char* name) const override {
    return std::make_unique<ObjectSpec>(js::field(object_, name));
  }

  std::vector<std::unique_ptr<Spec>> records(const char* name, size_t most) const override {
    return list<std::unique_ptr<Spec>>(
        name, most, [](js::Value item) { return std::make_unique<ObjectSpec>(item); });
  }

 private:
  static js::Value expect(js::Value value, js::Type type) {
    require(js::type_of(value) == type, "a field of the spec is missing, or of another type");
    return value;
  }

  js::Value field(const char* name, js::Type type) const {
    return expect(js::field(object_, name), type);
  }

  template <class T, class Convert>
  std::vector<T> list(const char* name, size_t most, Convert convert) const {
    const js::Value list = field(name, js::Type::list);
    const size_t length = js::length_of(list);
    require(length <= most, "the array is too long");
    std::vector<T> items;
    for (size_t i = 0; i < length; ++i) items.push_back(convert(js::item(list, i)));
    return items;
  }

  js::Value object_;
};

}  // namespace omnifft
