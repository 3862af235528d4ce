// An input that is no file, such as a data frame. While it lives it has a path, which can be given wherever a file of
// edges can, but not beside other files. Like a pipe, it can be read once.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "formats/format_reader.hpp"
#include "io/descriptor.hpp"

namespace graphmill {

class LentInput {
 public:
  // The reader is given a stream that is empty.
  using MakeReader = std::function<std::unique_ptr<FormatReader>(const ImportOptions& options)>;

  explicit LentInput(MakeReader make_reader);
  LentInput(const LentInput&) = delete;
  LentInput& operator=(const LentInput&) = delete;
  ~LentInput();

  [[nodiscard]] const std::filesystem::path& path() const { return pipe_.path(); }
  // Null unless `path` is a lent input's.
  static std::unique_ptr<FormatReader> reader_at(const std::filesystem::path& path, const ImportOptions& options);

 private:
  Descriptor pipe_;
};

}  // namespace graphmill
