// Every command and option, for the manual page and for docs/commands.md.
#include <fmt/format.h>

#include "describe.hpp"
#include "help.hpp"

namespace graphmill::command {
namespace {

constexpr std::string_view kTopNote =
    "Every analysis with a row for each node takes --top, --sort, --positions, --by and --with. So do msf, maxflow and "
    "similar, except for --with.";

OptionList analysis_options() {
  OptionList options = list_of(kResultOptions);
  for (const Option& option : kTopOptions) options.push_back(&option);
  return options;
}

// Without those that are described once for all analyses.
OptionList particular_options(const Command& command) {
  OptionList options = command.own_options();
  for (const Option* shared : analysis_options()) std::erase(options, shared);
  return options;
}

// A long list of choices may break after any bar.
std::string roff(std::string_view text) {
  return "\\&" + replace_all(replace_all(replace_all(text, "\\", "\\e"), "-", "\\-"), "|", "|\\:");
}

std::string roff_options(const OptionList& options) {
  std::string text;
  for (const Option* option : options)
    text += fmt::format(".TP\n.B {}\n{}\n", roff(option_label(*option)), roff(option->help));
  return text;
}

std::string table_cell(std::string_view text) { return replace_all(text, "|", "\\|"); }

std::string markdown_options(const OptionList& options) {
  if (options.empty()) return "";
  std::string text = "\n| option | meaning |\n|---|---|\n";
  for (const Option* option : options) {
    text += fmt::format("| `{}` | {} |\n", table_cell(option_label(*option)), table_cell(option->help));
  }
  return text;
}

}  // namespace

std::string manual_reference() {
  std::string text =
      ".SH OPTIONS\nEvery command takes these. Defaults are in brackets.\n" + roff_options(list_of(kCommonOptions));
  text +=
      fmt::format(".SH OPTIONS OF ANALYSES\n{}\n{}.SH COMMANDS\n", roff(kTopNote), roff_options(analysis_options()));
  for (const Command& command : commands()) {
    text += fmt::format(".SS {}\n{}\n{}.PP\nExample:\n.B graphmill {} {}\n", roff(usage_line(command)),
                        roff(command.summary), roff_options(particular_options(command)), command.name,
                        roff(command.example));
  }
  return text;
}

std::string markdown_reference() {
  std::string text = "\n### Options of every command\n" + markdown_options(list_of(kCommonOptions));
  text += fmt::format("\n### Options of analyses\n\n{}\n{}", kTopNote, markdown_options(analysis_options()));
  for (const Command& command : commands()) {
    text += fmt::format("\n### {}\n\n`{}`\n\n{}\n{}", command.name, usage_line(command), command.summary,
                        markdown_options(particular_options(command)));
  }
  return text + '\n';
}

}  // namespace graphmill::command
