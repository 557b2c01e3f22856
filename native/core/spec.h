// A record of plain data from which a plan or an operation is made. Each host reads it in its own
// way.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/operation.h"

namespace omnifft {

// Every reader throws if the field is missing or of another type.
class Spec {
 public:
  virtual ~Spec() = default;

  virtual bool has(const char* name) const = 0;
  virtual bool flag(const char* name) const = 0;
  virtual double number(const char* name) const = 0;
  virtual std::string text(const char* name) const = 0;
  virtual std::vector<double> doubles(const char* name) const = 0;  // from a typed array
  virtual std::vector<double> numbers(const char* name, size_t most) const = 0;  // from a list
  virtual std::unique_ptr<Spec> record(const char* name) const = 0;
  virtual std::vector<std::unique_ptr<Spec>> records(const char* name, size_t most) const = 0;

  int64_t integer(const char* name, int64_t min, int64_t max) const {
    return checked_integer(number(name), min, max);
  }

  size_t count(const char* name, int64_t min = 1, int64_t max = kMaxInteger) const {
    return to_size(integer(name, min, max));
  }

  // `words` are in the order of the enumeration.
  template <class Enum>
  Enum choice(const char* name, std::initializer_list<std::string_view> words) const {
    return static_cast<Enum>(checked_choice(text(name), words));
  }

  omnifft_precision precision() const {
    return choice<omnifft_precision>("precision", {"single", "double"});
  }
};

}  // namespace omnifft
