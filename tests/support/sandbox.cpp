#include "support/sandbox.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include "io/tuning.hpp"

namespace graphmill::test {

Sandbox::Sandbox() {
  std::string pattern = std::filesystem::temp_directory_path() / "graphmill-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  root_ = pattern;
  std::filesystem::create_directory(scratch());
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::filesystem::path Sandbox::write(std::string_view name, std::string_view contents) const {
  std::filesystem::create_directories(path(name).parent_path());
  std::ofstream file(path(name), std::ios::binary);
  if (!(file << contents << std::flush)) throw std::runtime_error("cannot write " + path(name).string());
  return path(name);
}

Settings Sandbox::roomy(unsigned threads) const {
  Settings settings;
  settings.memory = std::uint64_t{128} << 20;
  settings.threads = threads;
  settings.scratch = {scratch()};
  return settings;
}

Settings Sandbox::cramped(unsigned threads) const {
  static constexpr Tuning kCramped{
      .spare_bytes = 4096, .fan_in = 3, .block_arcs = 64, .block_nodes = 16, .page_bits = 6};
  Settings settings = roomy(threads);
  settings.tuning = &kCramped;
  return settings;
}

std::string read_file(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream contents;
  contents << file.rdbuf();
  return contents.str();
}

}  // namespace graphmill::test
