// The table of a backend that works on arrays in a device's own memory.
//
// Calls only enqueue work, on the stream given or on the device's own if that is null. Work that
// touches the same memory runs in the order of the calls, whatever their streams. Any function may
// be called from any thread. The core guarantees that the objects of one call share a device, and
// that each memory is long enough for the call.
#pragma once

#include "core/backend_abi.h"

extern "C" {

// A stream, a memory, a program or a marker. It may be released while its work is still queued.
struct omnifft_object;

enum omnifft_device_slot : int32_t { OMNIFFT_INPUT, OMNIFFT_OUTPUT, OMNIFFT_TEMPORARIES };

struct omnifft_device_place {
  omnifft_device_slot slot;
  int64_t offset;  // in reals
};

enum omnifft_device_op : int32_t { OMNIFFT_TRANSFORM, OMNIFFT_COPY, OMNIFFT_ZERO };

struct omnifft_device_step {
  omnifft_device_op op;
  omnifft_device_place from, to;
  const omnifft_transform* transform;
  // Of a copy or a zero: loops over elements of `width` reals. Strides count reals, from 0 up.
  const omnifft_dim* dims;
  int32_t rank, width;
};

// One direction of a plan.
struct omnifft_device_recipe {
  int32_t device;
  omnifft_precision precision;
  const omnifft_device_step* steps;
  size_t step_count;
  uint64_t temporary_bytes;
};

struct omnifft_device_table {
  void (*release)(omnifft_object*);

  // For a bug report: lines of the form "name: value", on the device, its driver and its libraries.
  omnifft_status (*describe)(int32_t device, omnifft_message* text_or_error);

  omnifft_status (*create_stream)(int32_t device, omnifft_object** stream, omnifft_message* error);

  // The memory starts as a copy of `host`, or as zeros if that is null.
  omnifft_status (*allocate)(int32_t device, uint64_t bytes, const void* host,
                             omnifft_object* stream, omnifft_object** memory,
                             omnifft_message* error);

  // These move the whole of `memory`. `host` has been read by the time that `upload` returns.
  omnifft_status (*upload)(omnifft_object* memory, const void* host, omnifft_object* stream,
                           omnifft_message* error);
  omnifft_status (*copy)(omnifft_object* memory, omnifft_object* source, omnifft_object* stream,
                         omnifft_message* error);
  omnifft_status (*download)(omnifft_object* memory, omnifft_object* stream,
                             omnifft_object** marker, omnifft_message* error);

  // Marks the end of the work now on a stream.
  omnifft_status (*mark)(omnifft_object* stream, omnifft_object** marker, omnifft_message* error);
  // Blocks until a marker is reached. `data` is what was downloaded, if anything was, and lasts as
  // long as the marker.
  omnifft_status (*wait)(omnifft_object* marker, const void** data, omnifft_message* error);

  // Quick, as long as each transform of the recipe also has a plan from `omnifft_backend::create`.
  omnifft_status (*create_program)(const omnifft_device_recipe*, omnifft_object** program,
                                   uint64_t* workspace_bytes, omnifft_message* error);
  // With no `workspace`, the backend finds one. `in` is null in place.
  omnifft_status (*launch)(omnifft_object* program, omnifft_object* in, omnifft_object* out,
                           omnifft_object* workspace, omnifft_object* stream,
                           omnifft_object** marker, omnifft_message* error);

  // From now on, an `omnifft_backend::execute` whose scratch lies in this range of host addresses
  // takes its work area from `memory`. The range is only compared with, never read or written.
  omnifft_status (*lend)(omnifft_object* memory, const void* host, uint64_t bytes,
                         omnifft_message* error);
};

}  // extern "C"
