// What the module imports from lib/engine/wasm. JavaScript values stay there, and are named by
// number.
#pragma once

#include <cstddef>
#include <cstdint>

#define OMNIFFT_IMPORT(name) __attribute__((import_module("host"), import_name(name)))

namespace omnifft::js {

// The spec of the current call is value 0.
using Value = uint32_t;
enum class Type : uint32_t { undefined, boolean, number, string, list, doubles, record };

OMNIFFT_IMPORT("field") Value field(Value record, const char* name);
OMNIFFT_IMPORT("item") Value item(Value list, size_t index);
OMNIFFT_IMPORT("typeOf") Type type_of(Value value);
OMNIFFT_IMPORT("toNumber") double to_number(Value value);
OMNIFFT_IMPORT("lengthOf") size_t length_of(Value value);
OMNIFFT_IMPORT("readText") void read_text(Value string, char* to);
OMNIFFT_IMPORT("readDoubles") void read_doubles(Value doubles, double* to);

// The outcome of the current call: an error, or a row of values.
OMNIFFT_IMPORT("fail") void fail(const char* code, const char* message);
OMNIFFT_IMPORT("replyFlag") void reply(bool flag);
OMNIFFT_IMPORT("replyNumber") void reply(double number);
OMNIFFT_IMPORT("replyText") void reply(const char* text);

// One array of the current call.
struct Array {
  size_t bytes = 0;  // that are wanted. lay_out lowers it to those that there are.
  uint32_t is_read = 0, is_written = 0;
  size_t offset = 0;  // set by lay_out
};

// Places the arrays in one area, where they overlap just as they do outside. Returns its size.
OMNIFFT_IMPORT("layOut") size_t lay_out(Array* arrays, size_t count);
OMNIFFT_IMPORT("copyIn") void copy_in(std::byte* area);
OMNIFFT_IMPORT("copyOut") void copy_out(const std::byte* area);

}  // namespace omnifft::js
