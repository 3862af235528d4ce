// Files and folders that appear whole or not at all: write aside, sync, rename, sync the parent.
// Each holds a lock on its destination, and removes what a dead run left on the way there.
#pragma once

#include <filesystem>
#include <string_view>

#include "io/file.hpp"

namespace graphmill {

// A result. Standard output ("-"), a FIFO or a device is written to directly. Unbuffered: write large pieces.
class OutputFile {
 public:
  // Throws LockedError if a run is writing `path`.
  explicit OutputFile(const std::filesystem::path& path);
  // Throws ClosedPipe if the reader has gone.
  void write(Bytes bytes);
  void commit();
  [[nodiscard]] bool is_terminal() const;
};

// A folder being filled. It is removed when dropped, unless it was published.
class StagedFolder {
 public:
  // To become `destination`. Throws LockedError if a run is making that.
  StagedFolder(Context& context, const std::filesystem::path& destination);
  // In scratch and never synced or published. Files opened from it stay readable after it is dropped.
  explicit StagedFolder(Context& context);

  FileWriter create(std::string_view name, std::size_t buffer_bytes = 256 * kKiB);
  [[nodiscard]] Folder open() const;
  // Takes the place of whatever folder is at the destination, in one step, and then removes that.
  void publish();
};

}  // namespace graphmill
