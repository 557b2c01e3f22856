// The C function table between the core and a backend. A vendor backend is a shared module that
// exports `omnifft_backend_entry`; the built-in engine hands over the same table by a direct call.
#pragma once

#include <stddef.h>
#include <stdint.h>

extern "C" {

enum { OMNIFFT_ABI_VERSION = 2, OMNIFFT_MAX_RANK = 8 };

enum omnifft_status : int32_t {
  OMNIFFT_OK,
  OMNIFFT_INVALID,
  OMNIFFT_UNSUPPORTED,
  OMNIFFT_BACKEND_UNAVAILABLE,
  OMNIFFT_WORKSPACE,
  OMNIFFT_DISPOSED,
  OMNIFFT_LIMIT,
  OMNIFFT_MEMORY,
  OMNIFFT_BACKEND,
};

// All are unnormalised. Forward and R2C use exp(-2πi jk/n); the cosine and sine transforms are
// SciPy's with norm="backward", of the same type along every transformed axis.
enum omnifft_kind : int32_t {
  OMNIFFT_FORWARD,
  OMNIFFT_BACKWARD,
  OMNIFFT_R2C,
  OMNIFFT_C2R,
  OMNIFFT_DCT1,
  OMNIFFT_DCT2,
  OMNIFFT_DCT3,
  OMNIFFT_DCT4,
  OMNIFFT_DST1,
  OMNIFFT_DST2,
  OMNIFFT_DST3,
  OMNIFFT_DST4,
};

enum omnifft_precision : int32_t { OMNIFFT_SINGLE, OMNIFFT_DOUBLE };
enum omnifft_effort : int32_t { OMNIFFT_ESTIMATE, OMNIFFT_MEASURE, OMNIFFT_PATIENT };

// Strides count each side's own elements, real or interleaved complex.
struct omnifft_dim {
  int64_t n, in_stride, out_stride;
};

// What the core guarantees: the transform is within the backend's capabilities; every n and stride
// is at least 1 (n at least 2 for DCT-I); there are fewer than 2^33 points; no two elements of a
// side share an address; rank + batch_rank <= OMNIFFT_MAX_RANK. In place, both sides have the same
// strides, except that a real transform has unit strides on the halved axis and real strides twice
// the complex ones elsewhere. A backend never touches the gaps between elements.
struct omnifft_transform {
  omnifft_kind kind;
  omnifft_precision precision;
  int32_t rank;  // at least 1; R2C and C2R halve dims[rank - 1], whose n is the real length
  int32_t batch_rank;
  omnifft_dim dims[OMNIFFT_MAX_RANK];
  omnifft_dim batch[OMNIFFT_MAX_RANK];  // by falling stride, merged where they are contiguous
  double scale;                         // of the output; 1 unless the backend `scales`
  bool in_place;
  bool keep_input;  // out of place only
  omnifft_effort effort;
  int32_t threads;  // an upper bound
  int32_t device;
  // Each side is an omnifft_planes, whose strides count reals. The kind is complex, and
  // dims[rank - 1] has unit strides and an even length from 4.
  bool planar;
};

struct omnifft_planes {
  void *re, *im;
};

// Shared steps make up for whatever a backend leaves out here.
struct omnifft_capabilities {
  uint32_t kinds;          // a bit for each omnifft_kind; the first four are required
  int32_t max_rank;        // higher ranks arrive as several transforms
  int32_t max_batch_rank;  // the core loops over further batch axes
  int32_t keep_c2r_rank;   // the highest rank at which C2R honours keep_input; others always do
  bool any_strides;        // else only dense C order, with the batch outermost
  bool scales;
  // C2R takes any input as NumPy does: complex transforms over the other axes, then a real one
  // that ignores Im(DC) and Im(Nyquist).
  bool lenient_c2r;
  // R2C and C2R have rank 1, and the other axes arrive as complex transforms.
  bool real_lines_only = false;
  bool planar = false;
};

struct omnifft_footprint {
  uint64_t plan_bytes;     // tables, and whatever else the library allocates by itself
  uint64_t scratch_bytes;  // taken from the workspace during each execute
};

struct omnifft_message {
  char text[512];
};

// Services of the core, valid for the life of the process.
struct omnifft_host {
  // Calls task(context, index, worker) for each index below count, on at most `threads` threads,
  // the caller among them. Concurrent tasks get distinct workers below `threads`. It may nest.
  void (*parallel_for)(size_t count, int32_t threads,
                       void (*task)(void* context, size_t index, int32_t worker), void* context);
};

typedef void (*omnifft_text_sink)(void* context, const char* text);

struct omnifft_device_table;  // core/device_abi.h

// Any function may be called from any thread, and `execute` on one plan from several at once.
// A failing call explains itself in `error`.
struct omnifft_backend {
  uint32_t abi_version;
  omnifft_capabilities capabilities;

  // Called once, before all else. Writes the library's version, or why it cannot be used.
  omnifft_status (*open)(const omnifft_host* host, omnifft_message* version_or_error);

  // Upper bounds on what `create` would need, found quickly and without large allocations.
  omnifft_status (*estimate)(const omnifft_transform*, omnifft_footprint*, omnifft_message* error);
  omnifft_status (*create)(const omnifft_transform*, void** plan, omnifft_footprint*,
                           omnifft_message* error);
  void (*destroy)(void* plan);
  void (*describe)(const void* plan, omnifft_text_sink, void* context);

  // `in` and `out` are aligned only to one real number. `scratch` is aligned to 64 bytes, starts
  // with any content and may be overwritten by JavaScript at any time: it holds samples only.
  omnifft_status (*execute)(const void* plan, void* in, void* out, void* scratch,
                            omnifft_message* error);

  // Null if the library saves no plans. An import that fails changes nothing.
  omnifft_status (*export_wisdom)(omnifft_precision, omnifft_text_sink, void* context,
                                  omnifft_message* error);
  omnifft_status (*import_wisdom)(omnifft_precision, const char* text, omnifft_message* error);

  // Null unless the backend also works on arrays in a device's own memory.
  const omnifft_device_table* device;
};

}  // extern "C"
