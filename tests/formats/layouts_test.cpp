// A known graph, written in random layouts. Each gives that graph, or a message whose advice does.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <random>

#include "formats/text.hpp"
#include "support/advice.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

class RandomLayout {
 public:
  explicit RandomLayout(std::uint64_t seed) : random_(seed), named_(one_in(2)), rows_(pick(std::array{40, 300, 1500})) {
    add_ends();
    add_extras();
  }

  // Sorted, as Read has them.
  [[nodiscard]] const std::vector<std::string>& edges() const { return edges_; }

  std::string text() {
    const std::string_view delimiter = pick(std::array{",", ";", "\t", "|", " "});
    const bool quotes = one_in(3);
    const std::string_view line_end = pick(std::array{"\n", "\r\n"});
    const bool stray_quotes = delimiter == "\t" && !quotes && one_in(2);
    const int odd = pick(std::array{2, rows_ - 3});
    std::string text;
    for (int row = one_in(3) ? 0 : -1; row < rows_; ++row) {
      for (const Column& column : columns_) {
        std::string cell = row < 0 ? column.name : column.cells[static_cast<std::size_t>(row)];
        if (stray_quotes && column.name == "title" && row == odd) cell.insert(0, 1, '"');
        if (stray_quotes && column.name == "title" && row == odd + 2) cell += '"';
        text += fmt::format("{0}{1}{2}{1}", &column == columns_.data() ? "" : delimiter, quotes ? "\"" : "", cell);
      }
      text += line_end;
    }
    return text;
  }

 private:
  struct Column {
    std::string name;
    std::vector<std::string> cells;
  };

  bool one_in(unsigned chances) { return random_() % chances == 0; }
  template <class Items>
  typename Items::value_type pick(const Items& items) {
    return items[random_() % items.size()];
  }

  void add_ends() {
    const auto [source, target] = pick(std::array<std::pair<const char*, const char*>, 8>{{{"source", "target"},
                                                                                           {"author1", "author2"},
                                                                                           {"geneA", "geneB"},
                                                                                           {"caller", "callee"},
                                                                                           {"SrcAddr", "DstAddr"},
                                                                                           {"page_from", "page_to"},
                                                                                           {"subject", "object"},
                                                                                           {"i", "j"}}});
    columns_ = {{source, {}}, {target, {}}};
    const auto nodes = static_cast<unsigned>(rows_ / 3);
    const int odd = named_ && one_in(3) ? pick(std::array{3, rows_ - 1}) : -1;
    for (int row = 0; row < rows_; ++row) {
      for (Column& end : columns_)
        end.cells.push_back(fmt::format("{}{}", named_ ? "n" : "", 5000 + random_() % nodes));
      if (row == odd) columns_[1].cells.back() = "NA";
      if (row != odd) edges_.push_back(columns_[0].cells.back() + ">" + columns_[1].cells.back());
    }
    std::ranges::sort(edges_);
  }

  std::string extra_cell(std::string_view name, int row) {
    if (name == "row_id") return std::to_string(row + 1);
    if (name == "day") return fmt::format("2024-{:02}-{:02}", 1 + random_() % 12, 1 + random_() % 28);
    if (name == "year") return std::to_string(1990 + random_() % 30);
    if (name == "stamp") return std::to_string(1500000000 + random_() % 100000000);
    if (name == "score") return fmt::format("0.{}1", random_() % 100);
    if (name == "relation") return pick(std::array{"cites", "knows", "likes"});
    return fmt::format("Title{}", random_() % 100000);
  }

  void add_extras() {
    for (const std::string_view name : {"row_id", "day", "year", "stamp", "score", "relation", "title"}) {
      if (!one_in(3)) continue;
      Column column{std::string(name), {}};
      for (int row = 0; row < rows_; ++row) column.cells.push_back(extra_cell(name, row));
      columns_.insert(columns_.begin() + static_cast<std::ptrdiff_t>(random_() % (columns_.size() + 1)), column);
    }
  }

  std::mt19937_64 random_;
  bool named_;
  int rows_;
  std::vector<Column> columns_;
  std::vector<std::string> edges_;
};

}  // namespace

TEST_CASE("any layout gives the graph, or advice that does") {
  for (std::uint64_t seed = 1; seed <= 300; ++seed) {
    RandomLayout layout(seed);
    const std::string text = layout.text();
    CAPTURE(seed, text.substr(0, 300));
    ImportOptions options = with(&ImportOptions::weight_column, "none");
    Read read = read_text(text, options);
    // Once the ends are right, their missing values come to light.
    for (const std::string_view advice : {"--source-column", "--missing"}) {
      if (!contains(read.warnings, advice)) continue;
      options = following(read.warnings, advice, options);
      read = read_text(text, options);
    }
    CAPTURE(read.reading.columns, read.warnings);
    CHECK(read.warnings.empty());
    CHECK((read.edges == layout.edges()));
  }
}

}  // namespace graphmill::test
