// A folder for an export's files, which a failure does not leave behind.
#pragma once

#include <fcntl.h>

#include <exception>
#include <filesystem>
#include <vector>

#include "io/file_system.hpp"
#include "io/paths.hpp"

namespace graphmill {

// Makes the folder and any that are missing above it. An exception removes those again, if they are empty.
class OutputFolder {
 public:
  explicit OutputFolder(const std::filesystem::path& folder) {
    for (auto path = folder; !path.empty() && path_status(path).kind == PathKind::missing; path = path.parent_path())
      made_.push_back(path);
    make_folders(folder);
  }
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder() {
    if (std::uncaught_exceptions() == exceptions_) return;
    for (const std::filesystem::path& path : made_) file_system().remove(AT_FDCWD, path.c_str(), AT_REMOVEDIR);
  }

 private:
  int exceptions_ = std::uncaught_exceptions();
  std::vector<std::filesystem::path> made_;  // the innermost first
};

}  // namespace graphmill
