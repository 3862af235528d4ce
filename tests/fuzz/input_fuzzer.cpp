// Every input format, with its detection, decompression and decoding, under options that the input's last bytes pick.
#include <algorithm>
#include <array>
#include <cmath>

#include "formats/edge_source.hpp"
#include "formats/printable.hpp"
#include "fuzz.hpp"
#include "graphmill/error.hpp"
#include "support/sandbox.hpp"

namespace graphmill::fuzz {
namespace {

// A few bytes can declare billions of nodes, or decompress to as many rows.
constexpr std::size_t kMostIds = 20000;
struct Enough : std::exception {};

class CheckingSink final : public EdgeSink {
 public:
  explicit CheckingSink(const Reading& reading) : reading_(reading) {}

  void add_edges(unsigned /*worker*/, const EdgeBatch& edges) override {
    const std::size_t count = edges.sources.size();
    promise(edges.targets.size() == count, "each edge has two ends");
    check(edges.weights, reading_.weighted ? count : 0);
    check(edges.times, reading_.timed ? count : 0);
    check(edges.sources);
    check(edges.targets);
  }
  void add_nodes(unsigned /*worker*/, const IdSpan& nodes, Side side) override {
    promise(side == Side::left || reading_.bipartite, "only a bipartite graph has a right side");
    check(nodes);
  }

 private:
  static void check(std::span<const double> numbers, std::size_t count) {
    const auto is_plain = [](double x) { return std::isfinite(x) && (x != 0 || !std::signbit(x)); };
    promise(numbers.size() == count && std::ranges::all_of(numbers, is_plain), "numbers are finite and never -0");
  }
  void check(const IdSpan& ids) {
    promise(reading_.named ? ids.integers.empty() : ids.names.empty(), "ids are of one kind");
    for (const std::string_view name : ids.names) {
      promise(!name.empty() && name.size() <= kMaxNameBytes && is_utf8(name), "a name is UTF-8 within the limit");
    }
    seen_ += ids.size();
    if (seen_ > kMostIds) throw Enough();
  }

  const Reading& reading_;
  std::size_t seen_ = 0;
};

// Text that ends in two line feeds gets the defaults.
ImportOptions take_options(std::string_view& input) {
  const unsigned first = take_choice(input) ^ '\n';
  const unsigned second = take_choice(input) ^ '\n';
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
  try {
    const std::unique_ptr<EdgeSource> source = EdgeSource::open(context, inputs, options);
    CheckingSink sink(source->reading());
    source->read(sink);
  } catch (const InputError& error) {
    promise(printable(error.what()) == error.what(), "a message is printable");
  } catch (const UsageError& error) {
    promise(printable(error.what()) == error.what(), "a message is printable");
  } catch (const Enough&) {  // no finding
  }
}

}  // namespace graphmill::fuzz
