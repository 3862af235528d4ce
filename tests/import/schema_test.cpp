// A known graph, written as parts whose columns come in any order, under names that no list holds, and among decoys.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <set>

#include "graphmill/error.hpp"
#include "graphmill/graph.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

class RandomParts {
 public:
  RandomParts(const Sandbox& box, std::uint64_t seed) : box_(box), random_(seed), prefix_(pick(2) == 0 ? "" : "n") {
    add_pair();
    for (std::size_t decoys = pick(3); decoys > 0; --decoys) add_pair();
    // Two columns alone are the ends in their order, whatever they are called.
    for (std::size_t others = names_.size() == 2 ? 1 + pick(2) : pick(3); others > 0; --others)
      names_.push_back(made_up_word());
    const std::size_t format = pick(4);
    for (std::size_t part = 0, parts = 2 + pick(3); part < parts; ++part) write_part(format < 3 ? format : pick(3));
  }

  [[nodiscard]] ImportOptions naming_the_ends() const {
    return with(&ImportOptions::source_column, names_[0],
                with(&ImportOptions::target_column, names_[1], with(&ImportOptions::one_id_space, true)));
  }

  Inputs files;
  std::set<std::string> edges;
  std::set<std::string> reversed_edges;
  bool ends_have_direction = false;  // by their names

 private:
  std::size_t pick(std::size_t count) { return random_() % count; }

  std::string made_up_word() {
    std::string word = "zq";
    for (int i = 0; i < 4; ++i) word += static_cast<char>('a' + pick(26));
    return word;
  }

  // Only the ends may have names that beat those of a decoy.
  void add_pair() {
    const bool is_ends = names_.empty();
    const std::string stem = made_up_word();
    const std::size_t style = pick(is_ends ? 5 : 3);
    if (is_ends) ends_have_direction = style >= 2;
    const std::array<std::array<std::string, 2>, 5> styles{{{stem + "1", stem + "2"},
                                                            {stem + "_a", stem + "_b"},
                                                            {"from_" + stem, "to_" + stem},
                                                            {"source", "target"},
                                                            {stem, made_up_word()}}};
    names_.insert(names_.end(), styles.at(style).begin(), styles.at(style).end());
  }

  std::vector<std::string> make_row(std::span<const std::size_t> order) {
    std::vector<std::string> cells;
    cells.reserve(names_.size());
    for (std::size_t column = 0; column < names_.size(); ++column) {
      cells.push_back(fmt::format("{}{}", prefix_, 100 * (1 + column / 2) + pick(16)));
    }
    edges.insert(cells[0] + '>' + cells[1]);
    reversed_edges.insert(cells[1] + '>' + cells[0]);
    std::vector<std::string> row;
    for (const std::size_t column : order) row.push_back(cells[column]);
    return row;
  }

  void write_part(std::size_t format) {
    std::vector<std::size_t> order(names_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::shuffle(order, random_);
    std::vector<std::string_view> header;
    header.reserve(order.size());
    for (const std::size_t column : order) header.emplace_back(names_[column]);
    std::vector<std::vector<std::string>> rows(!files.empty() && pick(6) == 0 ? 0 : 40 + pick(20));
    for (std::vector<std::string>& row : rows) row = make_row(order);

    const std::string name =
        fmt::format("part-{}{}", files.size(), std::array{".csv", ".jsonl", ".parquet"}.at(format));
    files.push_back(box_.path(name));
    if (format == 0) {
      std::string text = fmt::format("{}\n", fmt::join(header, ","));
      for (const std::vector<std::string>& row : rows) text += fmt::format("{}\n", fmt::join(row, ","));
      box_.write(name, text);
      return;
    }
    const std::unique_ptr<RowSink> file = open_result(files.back());
    file->begin(header);
    for (const std::vector<std::string>& row : rows) {
      std::vector<Value> cells;
      cells.reserve(row.size());
      for (const std::string& cell : row)
        cells.push_back(prefix_.empty() ? Value(std::uint64_t{std::stoul(cell)}) : Value(cell));
      file->row(cells);
    }
    file->end();
  }

  const Sandbox& box_;
  std::mt19937_64 random_;
  std::string prefix_;              // of every id
  std::vector<std::string> names_;  // the source's and the target's first
};

std::set<std::string> distinct_edges(const Read& read) { return {read.edges.begin(), read.edges.end()}; }

// Empty if the import is refused.
std::string fingerprint_after(const Sandbox& box, const std::vector<Inputs>& days, ImportOptions options) try {
  std::string fingerprint;
  for (Inputs day : days) {
    options.force = true;
    if (!fingerprint.empty()) day.insert(day.begin(), box.path("graph"));
    fingerprint =
        import_graph(day, box.path("graph"), std::exchange(options, {}), box.roomy()).graph.info().fingerprint;
  }
  return fingerprint;
} catch (const InputError&) {
  return {};
}

}  // namespace

TEST_CASE("parts give their graph or a message, and day by day they give the same") {
  std::size_t silent = 0;
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    CAPTURE(seed);
    const Sandbox box;
    const RandomParts parts(box, seed);
    const Read told = read_inputs(parts.files, parts.naming_the_ends(), box.roomy());
    CAPTURE(told.warnings);
    CHECK((distinct_edges(told) == parts.edges && told.warnings.empty()));

    if (refusal_of_inputs(parts.files, {}, box.roomy()).empty()) {
      const Read guessed = read_inputs(parts.files, {}, box.roomy());
      CAPTURE(guessed.reading.columns);
      // Names such as a1 and a2 leave the direction to the first part's order.
      const bool is_right = distinct_edges(guessed) == parts.edges ||
                            (!parts.ends_have_direction && distinct_edges(guessed) == parts.reversed_edges);
      CHECK((is_right || !guessed.warnings.empty()));
      if (guessed.warnings.empty()) ++silent;
    }

    const ImportOptions options = seed % 2 == 0 ? parts.naming_the_ends() : ImportOptions{};
    std::vector<Inputs> days;
    for (const std::filesystem::path& file : parts.files) days.push_back({file});
    CHECK(fingerprint_after(box, days, options) == fingerprint_after(box, {parts.files}, options));
  }
  CHECK(silent >= 5);
}

}  // namespace graphmill::test
