// Files and folders. Every failure throws IoError with the path and the cause; short transfers and EINTR are retried.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string_view>

#include "io/checksum.hpp"
#include "io/context.hpp"
#include "io/descriptor.hpp"
#include "io/transfers.hpp"

namespace graphmill {

// Bytes that any number of threads can read by position.
class Readable {
 public:
  virtual ~Readable() = default;
  // Returns exactly the bytes asked for, somewhere in `into`, which starts where a Buffer does (or a multiple of 4 KiB
  // after). They last until `into` is next used. A File that ends too soon throws DamagedError.
  virtual Bytes read(Context& context, std::uint64_t offset, std::size_t size, std::span<std::byte> into) const = 0;
  // A hint that these bytes will soon be read through the page cache.
  virtual void read_ahead(std::uint64_t /*offset*/, std::size_t /*size*/) const {}
  [[nodiscard]] virtual std::uint64_t size() const = 0;
};

// A file of ours, open for reading. It outlives contexts, and follows each one's choice of direct I/O.
class File final : public Readable {
 public:
  explicit File(Descriptor descriptor);
  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  ~File() override;

  Bytes read(Context& context, std::uint64_t offset, std::size_t size, std::span<std::byte> into) const override;
  void read_ahead(std::uint64_t offset, std::size_t size) const override;
  [[nodiscard]] std::uint64_t size() const override;
  [[nodiscard]] const std::filesystem::path& path() const;
  // The whole of a small file.
  [[nodiscard]] std::string read_all() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// An open folder. Its files can be opened for as long as they exist, even if it has been renamed. Copies share it.
class Folder {
 public:
  explicit Folder(Descriptor descriptor) : descriptor_(std::make_shared<Descriptor>(std::move(descriptor))) {}
  // Empty if there is no folder at `path`.
  static std::optional<Folder> open(const std::filesystem::path& path);
  // Empty if there is no such file, or folder.
  [[nodiscard]] std::optional<File> open_file(std::string_view name) const;
  [[nodiscard]] std::optional<Folder> open_folder(std::string_view name) const;
  // Whether path() has come to mean another folder, or none. The files of this one may then be going.
  [[nodiscard]] bool replaced() const;
  [[nodiscard]] const std::filesystem::path& path() const { return descriptor_->path(); }
  [[nodiscard]] const Descriptor& descriptor() const { return *descriptor_; }

 private:
  std::shared_ptr<const Descriptor> descriptor_;
};

// Writes a new file from start to end, through a buffer of its own. Movable.
class FileWriter {
 public:
  enum class Home {
    lasting,          // beside a graph
    lasting_scratch,  // in scratch, but meant to survive a power cut
    scratch,
  };

  FileWriter(Context& context, Descriptor file, Buffer<std::byte> buffer, Home home);
  void write(Bytes bytes);
  [[nodiscard]] std::uint64_t size() const { return flushed_ + buffered_; }
  // Flushes, and returns the checksum() of all that has been written.
  std::uint64_t flush();
  // Flushes, syncs unless the file is temporary, and closes. Returns the checksum() of all that was written.
  std::uint64_t close();

 private:
  void put(Bytes bytes);

  Context* context_;
  Descriptor file_;
  Buffer<std::byte> buffer_;
  Home home_;
  RunningChecksum checksum_;
  std::uint64_t flushed_ = 0;
  std::size_t buffered_ = 0;
};

// A user's file, pipe or standard input ("-"), read in order. A missing or unreadable one throws InputError. Movable.
class InputFile {
 public:
  InputFile(Context& context, const std::filesystem::path& path);
  // Fills `into` unless the file ends first. Notices cancellation while it waits on a pipe.
  std::size_t read(std::span<std::byte> into);
  // Empty unless it is a regular file that can be opened again, which standard input cannot.
  [[nodiscard]] std::optional<std::uint64_t> size() const { return size_; }
  // For regular files only, from any thread. Fills `into` unless the file ends first.
  std::size_t read_at(std::uint64_t offset, std::span<std::byte> into) const;  // NOLINT(modernize-use-nodiscard)

 private:
  std::size_t read_stream(std::span<std::byte> into);

  Context* context_;
  Descriptor file_;
  std::optional<std::uint64_t> size_;
  std::uint64_t position_ = 0;
  bool ended_ = false;
};

}  // namespace graphmill
