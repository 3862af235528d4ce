// Files and folders. Every failure throws IoError with the path and the cause; short transfers and EINTR are retried.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

#include "io/context.hpp"

namespace graphmill {

// Direct I/O widens a read to whole pages, so a buffer for `size` bytes must hold size + kReadSlack.
inline constexpr std::size_t kReadSlack = 8 * kKiB;

// Bytes that any number of threads can read by position.
class Readable {
 public:
  virtual ~Readable() = default;
  // Returns exactly the bytes asked for, somewhere in `room`, which starts where a Buffer does (or a multiple of 4 KiB
  // after). They last until `room` is next used. A File that ends too soon throws DamagedError.
  virtual Bytes read(Context& context, std::uint64_t offset, std::size_t size, std::span<std::byte> room) const = 0;
  [[nodiscard]] virtual std::uint64_t size() const = 0;
};

// A file of ours, open for reading. It outlives contexts, and follows each one's choice of direct I/O.
class File final : public Readable {
 public:
  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  ~File() override;

  Bytes read(Context& context, std::uint64_t offset, std::size_t size, std::span<std::byte> room) const override;
  [[nodiscard]] std::uint64_t size() const override;
  [[nodiscard]] const std::filesystem::path& path() const;
  // The whole of a small file.
  [[nodiscard]] std::string read_all() const;
};

// An open folder. Its files can be opened for as long as they exist, even if it has been renamed.
class Folder {
 public:
  // Empty if there is no folder at `path`.
  static std::optional<Folder> open(const std::filesystem::path& path);
  // Empty if there is no such file.
  [[nodiscard]] std::optional<File> open_file(std::string_view name) const;
  [[nodiscard]] const std::filesystem::path& path() const;
};

// Writes a new file from start to end, through a buffer of its own.
class FileWriter {
 public:
  void write(Bytes bytes);
  [[nodiscard]] std::uint64_t size() const;
  // Flushes, syncs unless the file is temporary, and closes. Returns the checksum() of all that was written.
  std::uint64_t close();
};

// A user's file, pipe or standard input ("-"), read in order. A missing or unreadable one throws InputError.
class InputFile {
 public:
  InputFile(Context& context, const std::filesystem::path& path);
  // Fills `room` unless the file ends first. Notices cancellation while it waits on a pipe.
  std::size_t read(std::span<std::byte> room);
  // Empty unless it is a regular file.
  [[nodiscard]] std::optional<std::uint64_t> size() const;
  // For regular files only, from any thread. Fills `room` unless the file ends first.
  std::size_t read_at(std::uint64_t offset, std::span<std::byte> room) const;
};

}  // namespace graphmill
