// A folder for one test, and settings that keep a run inside it.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "graphmill/settings.hpp"

namespace graphmill::test {

class Sandbox {
 public:
  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  [[nodiscard]] std::filesystem::path path(std::string_view name) const { return root_ / name; }
  [[nodiscard]] std::filesystem::path scratch() const { return root_ / "scratch"; }
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  std::filesystem::path write(std::string_view name, std::string_view contents) const;

  // Space enough that a test graph never spills.
  [[nodiscard]] Settings roomy(unsigned threads = 1) const;
  // So little space that a thousand edges span many blocks and pages, spill, and merge in several passes.
  [[nodiscard]] Settings cramped(unsigned threads = 2) const;

 private:
  std::filesystem::path root_;
};

std::string read_file(const std::filesystem::path& path);

}  // namespace graphmill::test
