// The format that the variable FUZZED_FORMAT names, past its detection, under options that the input's last byte picks.
#include <fmt/format.h>

#include <array>
#include <cstdlib>

#include "checked_reading.hpp"
#include "formats/bytes/delta_log.hpp"
#include "formats/id_list.hpp"
#include "formats/own_labels.hpp"
#include "io/tuning.hpp"

namespace graphmill::fuzz {
namespace {

std::string_view fuzzed_name() {
  const char* const variable = std::getenv("FUZZED_FORMAT");  // NOLINT(concurrency-mt-unsafe)
  return variable != nullptr ? variable : "";
}

InputFormat format_of(std::string_view name) {
  if (name == "bvgraph") return InputFormat::bvgraph;
  if (name == "jsonl") return InputFormat::jsonl;
  if (name == "graphml") return InputFormat::graphml;
  if (name == "npy") return InputFormat::npy;
  if (name == "triples") return InputFormat::triples;
  return name == "ligra" ? InputFormat::ligra : InputFormat::parquet;
}

// A BVGraph's properties come from its first bytes, so that counts and codes change as readily as its bits.
std::string take_properties(std::string_view& input) {
  std::array<unsigned, 5> bytes{};
  for (std::size_t i = 0; i < bytes.size() && !input.empty(); ++i, input.remove_prefix(1)) {
    bytes.at(i) = static_cast<unsigned char>(input[0]);
  }
  constexpr std::array kParts = {"OUTDEGREES", "REFERENCES", "BLOCK_COUNT", "BLOCKS", "RESIDUALS", "OFFSETS"};
  constexpr std::array kCodes = {"UNARY", "GAMMA", "DELTA", "ZETA", "NIBBLE", "GOLOMB"};
  return fmt::format(
      "graphclass=BVGraph\nnodes={}\narcs={}\nwindowsize={}\nminintervallength={}\nzetak={}\ncompressionflags={}_{}\n",
      bytes[0] * bytes[0], bytes[1] * bytes[1], bytes[2] % 8, bytes[2] / 8 % 8, bytes[3] % 18, kParts.at(bytes[4] % 6),
      kCodes.at(bytes[4] / 6 % 6));
}

// A line feed gives the defaults.
ImportOptions options_of(unsigned choice, InputFormat format) {
  ImportOptions options;
  options.format = format;
  options.skip_bad_lines = (choice & 1U) != 0;
  if ((choice & 2U) != 0) options.ids = IdKind::string;
  if (format == InputFormat::bvgraph || format == InputFormat::ligra) return options;
  if ((choice & 4U) != 0) options.missing = {""};
  if ((choice & 8U) != 0) options.where = {"3 != 1"};
  options.time_column = std::array{"", "3", "4", "1"}.at(choice / 16 % 4);
  if ((choice & 64U) != 0) options.source_column = "2";
  return options;
}

}  // namespace

void try_input(std::string_view input) {
  static const test::Sandbox sandbox;
  static const InputFormat format = format_of(fuzzed_name());
  // Little enough that a BVGraph's longer lists go on in scratch.
  static const Tuning tuning{.spare_bytes = 16 * kKiB};
  static Context context([] {
    Settings settings = sandbox.roomy();
    settings.memory = 32 * kMiB;
    settings.tuning = &tuning;
    return settings;
  }());
  if (fuzzed_name() == "delta") {
    std::filesystem::create_directories(sandbox.path("table/_delta_log"));
    sandbox.write("table/_delta_log/00000000000000000000.json", input);
    return expect_clean_ending([] { files_by_log(context, sandbox.path("table")); });
  }
  const unsigned choice = take_choice(input) ^ '\n';
  if (format == InputFormat::bvgraph) sandbox.write("input.properties", take_properties(input));
  const std::filesystem::path path = sandbox.write("input.data", input);
  if (format == InputFormat::graphml && (choice & 128U) != 0) {
    return expect_clean_ending([&] { read_own_labels(context, {path}, options_of(choice, format), [](auto...) {}); });
  }
  if ((choice & 128U) == 0) return read_checked(context, {path}, options_of(choice, format));
  expect_clean_ending([&] {
    read_node_list(context, path, {.value = ListValue::label}, [seen = std::size_t{0}](const ListedNode&) mutable {
      if (++seen > kMostIds) throw Enough();
    });
  });
}

}  // namespace graphmill::fuzz
