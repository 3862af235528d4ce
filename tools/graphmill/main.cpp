// The graphmill command: it reads a request, has the library carry it out, and reports how that went.
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "carry_out.hpp"
#include "choices.hpp"
#include "files.hpp"
#include "io/machine.hpp"
#include "process.hpp"

namespace graphmill::command {
namespace {

// Merely sorting the words takes memory, so a flood of options is refused before that, by those that set the cap.
void check_cap_holds(std::span<char* const> words) {
  constexpr std::uint64_t kBytesForOption = 512;  // about twice what was measured
  std::uint64_t options = 0;
  Words about_cap{"clean"};
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string_view word = words[i];
    const std::string_view name = word.substr(0, word.find('='));
    if (word.starts_with('-')) ++options;
    if (name != "--memory" && name != "--config") continue;
    about_cap.emplace_back(word);
    if (name == word && i + 1 < words.size()) about_cap.emplace_back(words[++i]);
  }
  if (options <= kMinimumMemory / kBytesForOption) return;
  const CommandLine line = read_command_line(std::move(about_cap));
  const Request request = make_request(*line.command, {}, with_defaults(line.choices));
  const std::uint64_t cap = allowance_for(request.settings, this_machine(), 0).cap;
  if (options > cap / kBytesForOption) {
    throw UsageError(
        fmt::format("{} options are too many for a cap of {}; raise --memory", options, describe_size(cap)));
  }
}

// A run counts on all of its cap. The request has the values by now, and one choice tells that an option was given.
void forget_repeats(Choices& choices) {
  std::set<const Option*> seen;
  std::erase_if(choices, [&](const Choice& choice) {
    return !is_among(choice, kReadingOptions) && !seen.insert(choice.option).second;
  });
  choices.shrink_to_fit();
  return_idle_memory();
}

// Each analysis of a job starts without the code and the heap of the steps before it.
class Shell final : public Caller {
  Stats share(const Request& request, const std::function<Stats(const Request&)>& perform) const override {
    return_idle_memory();
    return perform(request);
  }
};

Ending obey(std::span<char* const> words) {
  check_cap_holds(words);
  CommandLine line = read_command_line({words.begin(), words.end()});
  if (line.command == nullptr) {
    print(line.reply);
    return {line.reply_status, ""};
  }
  Order order = prepare(std::exchange(line, {}));
  forget_repeats(order.request.choices);
  Shell shell;
  return ending_of(carry_out(std::move(order), shell));
}

}  // namespace
}  // namespace graphmill::command

int main(int argc, char** argv) {
  using namespace graphmill::command;
  prepare_process();
  try {
    return conclude(obey({argv + std::min(argc, 1), argv + argc}));
  } catch (...) {
    return conclude(ending_of(std::current_exception()));
  }
}
