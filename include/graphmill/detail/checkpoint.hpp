// Not for users: how the parts of an analysis go into a checkpoint and come out of it.
#pragma once

#include <cstdint>
#include <span>
#include <tuple>
#include <type_traits>

namespace graphmill {

class Context;

class CheckpointWriter {
 public:
  virtual ~CheckpointWriter() = default;
  virtual void write(std::span<const std::byte> bytes) = 0;
  template <class T>
  void put(const T& value) {
    write(std::as_bytes(std::span(&value, 1)));
  }
};

class CheckpointReader {
 public:
  virtual ~CheckpointReader() = default;
  virtual void read(std::span<std::byte> into) = 0;
  template <class T>
  T get() {
    T value;
    read(std::as_writable_bytes(std::span(&value, 1)));
    return value;
  }
};

namespace detail {

template <class Part>
void save_part(CheckpointWriter& out, Part& part) {
  if constexpr (requires { part.save(out); }) {
    part.save(out);
  } else if constexpr (requires { part.saved_parts(); }) {
    std::apply([&](auto&... each) { (save_part(out, each), ...); }, part.saved_parts());
  } else if constexpr (requires { part.resize(0); }) {
    out.put<std::uint64_t>(part.size());
    for (auto& each : part) save_part(out, each);
  } else {
    static_assert(std::is_trivially_copyable_v<Part>);
    out.put(part);
  }
}

template <class Part>
void load_part(Context& context, CheckpointReader& in, Part& part) {
  if constexpr (requires { part.load(in); }) {
    part.load(in);
  } else if constexpr (requires { Part::load(context, in); }) {
    part = Part::load(context, in);
  } else if constexpr (requires { part.saved_parts(); }) {
    std::apply([&](auto&... each) { (load_part(context, in, each), ...); }, part.saved_parts());
  } else if constexpr (requires { part.resize(0); }) {
    part.resize(in.get<std::uint64_t>());
    for (auto& each : part) load_part(context, in, each);
  } else {
    part = in.get<Part>();
  }
}

}  // namespace detail
}  // namespace graphmill
