// The path is that of an empty pipe, so whatever else looks at it finds an input that it must not read twice.
#include "formats/lent_input.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <map>
#include <mutex>

namespace graphmill {
namespace {

std::mutex lending;
std::map<std::filesystem::path, LentInput::MakeReader> lent_inputs;

}  // namespace

LentInput::LentInput(MakeReader make_reader) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) < 0) throw SystemError("create", "a pipe");
  Descriptor kept = Descriptor::duplicate(ends[0], "a pipe");
  for (const int end : ends) close(end);
  pipe_ = std::move(kept).or_throw("create");
  pipe_.describe_as(fmt::format("/dev/fd/{}", pipe_.number()));
  const std::scoped_lock lock(lending);
  lent_inputs[path()] = std::move(make_reader);
}

LentInput::~LentInput() {
  const std::scoped_lock lock(lending);
  lent_inputs.erase(path());
}

std::unique_ptr<FormatReader> LentInput::reader_at(const std::filesystem::path& path, const ImportOptions& options) {
  std::unique_lock lock(lending);
  const auto found = lent_inputs.find(path);
  if (found == lent_inputs.end()) return nullptr;
  lock.unlock();
  return found->second(options);
}

}  // namespace graphmill
