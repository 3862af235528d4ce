// graphmill_describe bash|zsh|python OUTPUT, or graphmill_describe man|markdown OUTPUT PAGE.
// The second form copies PAGE, with the reference in place of whatever lies between its two marks.
#include "describe.hpp"
#include "files.hpp"
#include "graphmill/error.hpp"
#include "process.hpp"
#include "words.hpp"

namespace graphmill::command {
namespace {

std::string with_reference(const std::string& path, const std::string& reference) {
  std::string page = read_text(path, kMiB);
  const std::size_t first = page.find('\n', page.find("Start of the generated reference"));
  const std::size_t last = page.find("End of the generated reference");
  if (last == std::string::npos || first > last) throw InputError(path + ": the reference's marks are missing");
  return page.replace(first + 1, page.rfind('\n', last) - first, reference);
}

std::string document(const Words& words) {
  const std::string& kind = words.at(1);
  if (kind == "bash") return bash_completion();
  if (kind == "python") return python_functions();
  if (kind == "zsh") return zsh_completion();
  return with_reference(words.at(3), kind == "man" ? manual_reference() : markdown_reference());
}

}  // namespace
}  // namespace graphmill::command

int main(int argc, char** argv) {
  using namespace graphmill::command;
  try {
    const Words words(argv, argv + argc);
    write_text(words.at(2), document(words));
    return 0;
  } catch (...) {
    return conclude(ending_of(std::current_exception()));
  }
}
