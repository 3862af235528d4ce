// Temporary bytes. Any number of these share a few unnamed files, striped over the scratch folders.
#pragma once

#include <cstdint>
#include <memory>

#include "io/file.hpp"

namespace graphmill {

class CheckpointReader;
class CheckpointWriter;

// Cheap to make, and movable. It adds no checksums: whoever frames the bytes does.
class ScratchFile final : public Readable {
 public:
  // The first `memory_bytes` stay in memory, drawn from the budget.
  explicit ScratchFile(Context& context, std::size_t memory_bytes = 0);
  ScratchFile(ScratchFile&& other) noexcept;
  ScratchFile& operator=(ScratchFile&& other) noexcept;
  ~ScratchFile() override;

  // Returns where the bytes begin: the size before. One thread appends at a time, while any read what is there.
  // Unbuffered, so append large pieces. Under direct I/O the write goes on in the background.
  std::uint64_t append(Bytes bytes);
  Bytes read(Context& context, std::uint64_t offset, std::size_t size, std::span<std::byte> buffer) const override;
  void read_ahead(std::uint64_t offset, std::size_t size) const override;
  [[nodiscard]] std::uint64_t size() const override;
  // Promises that a range will not be read again, so that its space can be reused. From any thread.
  // No byte may be discarded twice.
  void discard(std::uint64_t offset, std::uint64_t size);
  void clear();

  // For ScratchCheckpoints. This writes where the bytes are, and their space is not used again before the next
  // checkpoint. load() is for an empty file that was made alike.
  void save(CheckpointWriter& out);
  void load(CheckpointReader& in);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace graphmill
