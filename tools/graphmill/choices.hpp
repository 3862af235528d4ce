// From options' values, wherever they were given, to a Request.
#pragma once

#include <filesystem>

#include "commands.hpp"
#include "graphmill/error.hpp"
#include "toml_file.hpp"

namespace graphmill::command {

// Does `work`, and puts `origin` before the message of any mistake that it finds in options or input.
template <class Work>
auto blaming(const std::string& origin, const Work& work) {
  try {
    return work();
  } catch (const UsageError& error) {
    throw UsageError(origin + ": " + error.what());
  } catch (const InputError& error) {
    throw InputError(origin + ": " + error.what());
  }
}

// `name` is the option's own or its opposite's.
Choice choose(const Option& option, std::string_view name, std::string value, std::string origin);

inline constexpr std::string_view kDateMark = "{date}";
inline constexpr std::string_view kYesterdayMark = "{yesterday}";

// How a file's paths are to be understood.
struct PathRules {
  std::filesystem::path folder;  // the one that they are relative to
  std::string date;              // for kDateMark; if empty, braces are ordinary characters
  std::string yesterday{};       // for kYesterdayMark, which only `with` takes

  [[nodiscard]] std::filesystem::path resolve(std::string_view text, std::string_view origin) const;
};

// Those of kCommonOptions that a configuration or job file may set.
OptionList settings_in_files();

// The choices that a table of a TOML file makes. Throws UsageError for a key
// that is neither one of `options` nor among `other_keys`, which are left to the caller.
Choices choices_in(const TomlTable& table, const OptionList& options, const PathRules& paths,
                   const Words& other_keys = {});

// The variable that stands for one of kCommonOptions.
std::string variable_of(const Option& option);

// Adds what the environment, a job file and the configuration file choose, each yielding to those before it.
Choices with_defaults(const Choices& typed, const Choices& from_job = {});

// Throws UsageError, naming the origin, for a bad value.
Request make_request(const Command& command, Words operands, Choices choices);

// The first option that the command needs and `choices` lack, if any.
const Option* missing_option(const Command& command, const Choices& choices);

bool is_among(const Choice& choice, Options options);

}  // namespace graphmill::command
