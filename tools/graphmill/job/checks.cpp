#include "job/checks.hpp"

#include <fmt/format.h>

#include "choices.hpp"
#include "files.hpp"
#include "formats/bytes/decoders.hpp"
#include "formats/id_list.hpp"
#include "formats/table/fields.hpp"
#include "formats/text.hpp"
#include "io/paths.hpp"
#include "output/text_output.hpp"

namespace graphmill::command {
namespace {

void check_choice(const Request& step, const Choice& choice) {
  const std::string_view name = choice.option->name;
  if (name == "encoding" && !means_utf8(choice.value)) make_text_decoder(choice.value);
  if (name == "delimiter") Delimiter::from_option(choice.value);
  if (is_one_of(name, "top sort positions with") && choice.value != "false" &&
      step.search.targets.size() + step.reach.targets.size() > 0) {
    throw UsageError("does not go with 'target', which prints paths");
  }
  if (name == "until" && step.reach.from > step.reach.until) throw UsageError("is earlier than 'from'");
}

}  // namespace

void check_step_options(const Request& step) {
  for (const Choice& choice : step.choices) blaming(choice.origin, [&] { check_choice(step, choice); });
}

void check_step_inputs(const Request& step) {
  for (const Choice& choice : step.choices) {
    if (choice.option->takes != Takes::input_path) continue;
    const PathKind kind = path_status(TableName(choice.value).path).kind;
    if (kind == PathKind::file || (kind == PathKind::folder && choice.option->value == "PATH")) continue;
    throw InputError(fmt::format("{}: {} {}", choice.origin, choice.value,
                                 kind == PathKind::missing ? "does not exist" : "is not a regular file"));
  }
}

void check_step_output(const Request& step) {
  if (is_replaced(step.output)) blaming(step.origin, [&] { const TextOutput trial(step.output, nullptr); });
}

}  // namespace graphmill::command
