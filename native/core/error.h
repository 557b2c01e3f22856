#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>

#include "core/backend_abi.h"

namespace omnifft {

// A failure that reaches JavaScript with the ERR_FFT_ code of its status.
class Error : public std::runtime_error {
 public:
  Error(omnifft_status status, const std::string& message)
      : std::runtime_error(message), status_(status) {}

  omnifft_status status() const { return status_; }

 private:
  omnifft_status status_;
};

// The `code` of the JavaScript error.
inline const char* error_code(omnifft_status status) {
  switch (status) {
    case OMNIFFT_INVALID:
      return "ERR_FFT_INVALID";
    case OMNIFFT_UNSUPPORTED:
      return "ERR_FFT_UNSUPPORTED";
    case OMNIFFT_BACKEND_UNAVAILABLE:
      return "ERR_FFT_BACKEND_UNAVAILABLE";
    case OMNIFFT_WORKSPACE:
      return "ERR_FFT_WORKSPACE";
    case OMNIFFT_DISPOSED:
      return "ERR_FFT_DISPOSED";
    case OMNIFFT_LIMIT:
      return "ERR_FFT_LIMIT";
    case OMNIFFT_MEMORY:
      return "ERR_FFT_MEMORY";
    default:
      return "ERR_FFT_BACKEND";
  }
}

// Where size_t has 32 bits, a count of bytes must not wrap around on its way into one.
inline size_t addressable(uint64_t bytes) {
  if (sizeof(size_t) < sizeof bytes && bytes > PTRDIFF_MAX) throw std::bad_alloc();
  return bytes;
}

inline void require(bool condition, const char* message) {
  if (!condition) throw Error(OMNIFFT_INVALID, message);
}

inline int64_t checked_integer(double number, int64_t min, int64_t max) {
  require(number >= static_cast<double>(min) && number <= static_cast<double>(max) &&
              number == static_cast<double>(static_cast<int64_t>(number)),
          "expected an integer within range");
  return static_cast<int64_t>(number);
}

// The position of a word among `words`.
inline int checked_choice(std::string_view word, std::initializer_list<std::string_view> words) {
  const auto found = std::find(words.begin(), words.end(), word);
  require(found != words.end(), "unknown name");
  return static_cast<int>(found - words.begin());
}

// The exception being handled, as an Error. Call it inside a catch block.
inline Error current_error() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return {OMNIFFT_MEMORY, "out of memory; dispose unused plans or transform less at once"};
  } catch (const std::exception& error) {
    return {OMNIFFT_BACKEND, error.what()};
  } catch (...) {
    return {OMNIFFT_BACKEND, "unknown native failure"};
  }
}

}  // namespace omnifft
