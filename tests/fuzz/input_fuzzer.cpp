// Every input format, with its detection, decompression and decoding, under options that the input's last bytes pick.
#include <array>

#include "checked_reading.hpp"

namespace graphmill::fuzz {
namespace {

// Text that ends in three line feeds gets the defaults.
ImportOptions take_options(std::string_view& input) {
  const unsigned first = take_choice(input) ^ '\n';
  const unsigned second = take_choice(input) ^ '\n';
  const unsigned third = take_choice(input) ^ '\n';
  ImportOptions options;
  options.format = static_cast<InputFormat>(first % 8 % 7);
  options.skip_bad_lines = (first & 8U) != 0;
  options.bipartite = (first & 16U) != 0;
  if ((first & 32U) != 0) options.ids = IdKind::string;
  if ((first & 64U) != 0) options.header = (first & 128U) != 0;
  options.weight_column = std::array{"", "none", "3", "w"}[second % 4];
  options.time_column = std::array{"", "3", "4", "time"}[second / 4 % 4];
  options.delimiter = std::array{"", ",", "tab", "::"}[second / 16 % 4];
  if ((second & 64U) != 0) options.source_column = "2";
  if ((second & 128U) != 0) options.encoding = "UTF-16";
  if ((third & 1U) != 0) options.format = (third & 2U) != 0 ? InputFormat::matrix : InputFormat::triples;
  if ((third & 4U) != 0) options.quotes = (third & 8U) != 0;
  if ((third & 16U) != 0) options.missing = {"", "NA"};
  if (third >= 128) options.where = {std::array{"3 >= 1", "time < 2024-01-01", "1 in a,1", "2 != b"}[third / 32 % 4]};
  return options;
}

}  // namespace

void try_input(std::string_view input) {
  static const test::Sandbox sandbox;
  const ImportOptions options = take_options(input);
  // A form feed starts a second file.
  const std::size_t cut = input.find('\f');
  Inputs inputs = {sandbox.write("first", input.substr(0, cut))};
  if (cut != std::string_view::npos) inputs.push_back(sandbox.write("second", input.substr(cut + 1)));
  static Context context(sandbox.roomy());
  read_checked(context, inputs, options);
}

}  // namespace graphmill::fuzz
