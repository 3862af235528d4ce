// The files of a stored graph as its manifest lists them, and the one place that words a report of damage.
#pragma once

#include <bit>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "graphmill/error.hpp"
#include "io/publish.hpp"
#include "store/manifest.hpp"

namespace graphmill {

static_assert(std::endian::native == std::endian::little, "stored numbers are copied as they lie in memory");

class StoredFolder;

class StoredFile {
 public:
  // Throws DamagedError unless `folder` has the file, with the size that `records` give it.
  StoredFile(const StoredFolder& folder, std::span<const FileRecord> records, std::string_view name);

  [[nodiscard]] const File& file() const { return file_; }
  [[nodiscard]] std::uint64_t size() const { return record_.size; }
  [[nodiscard]] std::uint64_t whole_checksum() const { return record_.checksum; }

  // These throw DamagedError: always; if the bytes at `offset` lack the checksum; if the whole file does.
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail_at(std::uint64_t offset) const;
  void check(Bytes bytes, std::uint64_t offset, std::uint64_t expected, std::uint64_t seed = 0) const;
  void check_whole(Context& context, const std::function<void(Bytes piece)>& take = {}) const;
  // Under its own name, and checked on the way.
  FileRecord copy_to(Context& context, StagedFolder& folder) const;

 private:
  FileRecord record_;
  File file_;
  std::filesystem::path path_;
  std::string remedy_;
};

// The folder of a graph or of a derived view, and what to tell a user who finds it damaged.
class StoredFolder {
 public:
  // Messages call the folder `path`, which is where it will be if it is not published yet.
  static StoredFolder of_graph(const Folder& folder, const std::filesystem::path& path);
  static StoredFolder of_view(const Folder& folder, const std::filesystem::path& path);
  static StoredFolder of_scratch(const Folder& folder);

  // Throws DamagedError if there is no such file.
  [[nodiscard]] File open(std::string_view name) const;
  [[noreturn]] void fail(std::string_view name, std::string_view cause) const;
  [[nodiscard]] const Folder& folder() const { return folder_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const std::string& remedy() const { return remedy_; }

 private:
  StoredFolder(Folder folder, std::filesystem::path path, std::string remedy);

  Folder folder_;
  std::filesystem::path path_;
  std::string remedy_;
};

// A failure to create or write a file in `folder`, as against one of scratch or of what was being read.
struct FolderError : IoError {
  FolderError(const IoError& error, const StagedFolder* where) : IoError(error), folder(where) {}

  const StagedFolder* folder;
};

// A file being written, which ends as a record for the manifest. It throws FolderError.
class RecordedFile {
 public:
  RecordedFile(StagedFolder& folder, std::string_view name, std::size_t buffer_bytes = 256 * kKiB);

  void write(Bytes bytes);
  [[nodiscard]] std::uint64_t size() const { return writer_.size(); }
  FileRecord close();

 private:
  const StagedFolder* folder_;
  std::string name_;
  FileWriter writer_;
};

}  // namespace graphmill
