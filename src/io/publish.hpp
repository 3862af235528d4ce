// Files and folders that appear whole or not at all: write aside, sync, rename, sync the parent.
// Each holds a lock on its destination, and removes what a dead run left on the way there.
#pragma once

#include <atomic>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "io/file.hpp"

namespace graphmill {

class Staged;

// A result. Standard output ("-"), a FIFO or a device is written to directly. Unbuffered: write large pieces.
// A link is followed, and a file that is replaced keeps its permissions.
class OutputFile {
 public:
  // Throws LockedError if a run is writing `path`. Setting `cancel` ends a wait on a pipe with Cancelled.
  explicit OutputFile(const std::filesystem::path& path, const std::atomic<bool>* cancel = nullptr);
  OutputFile(OutputFile&& other) noexcept;
  OutputFile& operator=(OutputFile&& other) noexcept;
  ~OutputFile();

  // Throws ClosedPipe if the reader has gone.
  void write(Bytes bytes);
  void commit();
  [[nodiscard]] bool is_terminal() const;

 private:
  void stage(const std::filesystem::path& target);
  void adopt_stream(Descriptor stream);
  bool try_open_stream();
  void await_reader();
  void write_stream(Bytes bytes);
  void check_cancel() const;

  std::filesystem::path path_;
  const std::atomic<bool>* cancel_;
  std::unique_ptr<Staged> staged_;  // null for a stream
  std::string name_;
  std::uint64_t size_ = 0;
  Descriptor stream_;            // closed while a FIFO has no reader
  std::size_t piece_bytes_ = 0;  // the most that the stream is sure to take without blocking
};

// A folder being filled. It is removed when dropped, unless it was published.
class StagedFolder {
 public:
  // To become `destination`. Throws LockedError if a run is making that.
  StagedFolder(Context& context, const std::filesystem::path& destination);
  // The same for `name` inside an open folder, whatever has become of that folder's path.
  StagedFolder(Context& context, const Folder& parent, std::string_view name);
  // In scratch and never synced or published. Files opened from it stay readable after it is dropped.
  explicit StagedFolder(Context& context);
  StagedFolder(StagedFolder&& other) noexcept;
  StagedFolder& operator=(StagedFolder&& other) noexcept;
  ~StagedFolder();

  FileWriter create(std::string_view name, std::size_t buffer_bytes = 256 * kKiB);
  // Before or after publish().
  [[nodiscard]] Folder open() const { return *folder_; }
  // Takes the place of whatever folder is at the destination, in one step, and then removes that.
  void publish();

 private:
  void stage(const Folder& parent, const std::filesystem::path& described);
  void replace();
  void replace_in_two_steps();

  Context* context_;
  std::string name_;  // empty if temporary
  std::unique_ptr<Staged> staged_;
  std::unique_ptr<Folder> folder_;
};

}  // namespace graphmill
