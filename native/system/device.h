// The core's side of the device table: objects get owners, and every call is checked against the
// sizes and devices that are recorded here.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>

#include "core/backend.h"
#include "core/device_abi.h"
#include "core/reach.h"

namespace omnifft {

// One GPU of one backend.
struct DeviceId {
  // Throws if the backend has no devices.
  DeviceId(const Backend& backend, int32_t index);
  bool operator==(const DeviceId&) const = default;

  std::string describe() const;

  const omnifft_device_table* table;
  int32_t index;
};

class DeviceObject {
 public:
  explicit DeviceObject(DeviceId device)
      : device_(device), handle_(nullptr, device.table->release) {}

 protected:
  const omnifft_device_table& table() const { return *device_.table; }
  omnifft_object* handle() const { return handle_.get(); }
  void adopt(omnifft_object* handle) { handle_.reset(handle); }

  // The handle of another object in a call on this one, which must be on the same device.
  omnifft_object* peer(const DeviceObject* other) const;

  DeviceId device_;

 private:
  std::unique_ptr<omnifft_object, void (*)(omnifft_object*)> handle_;
};

// A point in the work of a stream.
class DeviceMarker : public DeviceObject {
 public:
  DeviceMarker(DeviceId device, omnifft_object* handle, size_t downloaded = 0);

  size_t downloaded_bytes() const { return downloaded_; }

  // Blocks until it is reached. Returns what was downloaded, which lasts as long as this object.
  std::span<const std::byte> wait() const;

 private:
  size_t downloaded_;
};

class DeviceStream : public DeviceObject {
 public:
  explicit DeviceStream(DeviceId device);

  DeviceMarker mark() const;
};

// In all that follows, a null stream is the device's own.
class DeviceMemory : public DeviceObject {
 public:
  // A copy of `host`, or zeros if that is empty.
  DeviceMemory(DeviceId device, size_t bytes, std::span<const std::byte> host,
               const DeviceStream* stream);

  size_t size() const { return bytes_; }

  void upload(std::span<const std::byte> host, const DeviceStream* stream) const;
  void copy_from(const DeviceMemory& source, const DeviceStream* stream) const;
  DeviceMarker download(const DeviceStream* stream) const;

  // Calls on host arrays whose workspace is `host` will have their work area in this memory.
  void lend(std::span<const std::byte> host) const;

 private:
  size_t bytes_;
};

// One direction of a plan, for device arrays.
class DeviceProgram : public DeviceObject {
 public:
  // Throws ERR_FFT_UNSUPPORTED if a step can run only on the host.
  DeviceProgram(DeviceId device, const omnifft_capabilities& capabilities,
                omnifft_precision precision, const Recipe& recipe);

  // `in` is not looked at in place. With no `workspace`, the backend finds one.
  DeviceMarker launch(const DeviceMemory* in, const DeviceMemory* out,
                      const DeviceMemory* workspace, const DeviceStream* stream) const;

 private:
  Reach reach_;
  uint64_t workspace_bytes_ = 0;
};

}  // namespace omnifft
