// The three structures of Arrow's C data and stream interfaces, whose names and layouts its specification fixes.
// A structure is live while its `release` is not null. To move one, copy it and set the original's to null.
#pragma once

#include <cstdint>

inline constexpr std::int64_t kArrowNullable = 2;

struct ArrowSchema {
  const char* format;
  const char* name;
  const char* metadata;
  std::int64_t flags;
  std::int64_t n_children;
  ArrowSchema** children;
  ArrowSchema* dictionary;
  void (*release)(ArrowSchema*);
  void* private_data;
};

struct ArrowArray {
  std::int64_t length;
  std::int64_t null_count;
  std::int64_t offset;
  std::int64_t n_buffers;
  std::int64_t n_children;
  const void** buffers;
  ArrowArray** children;
  ArrowArray* dictionary;
  void (*release)(ArrowArray*);
  void* private_data;
};

struct ArrowArrayStream {
  int (*get_schema)(ArrowArrayStream*, ArrowSchema* out);
  int (*get_next)(ArrowArrayStream*, ArrowArray* out);
  const char* (*get_last_error)(ArrowArrayStream*);
  void (*release)(ArrowArrayStream*);
  void* private_data;
};

namespace graphmill::python {

// One of the three, released when it is dropped.
template <class Structure>
struct Owned : Structure {
  Owned() : Structure{} {}
  explicit Owned(Structure& taken) : Structure(taken) { taken.release = nullptr; }
  Owned(Owned&& other) noexcept : Structure(other) { other.release = nullptr; }
  Owned& operator=(Owned&& other) = delete;
  ~Owned() { reset(); }

  void reset() {
    if (this->release != nullptr) this->release(this);
  }
};

}  // namespace graphmill::python
