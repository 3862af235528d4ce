// Files of many chunks, whose rows and errors must not depend on where they are cut or who parses them.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <random>

#include "formats/table/fields.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

struct LargeTable {
  std::string text;
  std::vector<std::string> edges;
  std::uint64_t lines = 0;
};

// About 1.5 MB of ids of every length, in the spellings of both the fast path and the general one.
LargeTable large_edge_list(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  constexpr std::array kEnds = {"\n", "\r\n", "\r", "\r\r\n", " \n", ".0\n"};
  constexpr std::array kGaps = {" ", "\t", "  \t"};
  LargeTable table;
  for (; table.lines < 50000; ++table.lines) {
    const std::uint64_t source = random() >> (random() % 64);
    const std::uint64_t target = random() >> (random() % 64);
    table.text += fmt::format("{}{}{}{}", source, kGaps[random() % 3], target, kEnds[random() % 6]);
    table.edges.push_back(fmt::format("{}>{}", source, target));
  }
  std::ranges::sort(table.edges);
  return table;
}

}  // namespace

TEST_CASE("a large edge list is read alike by position and as a stream, on any threads") {
  const unsigned threads = GENERATE(1U, 3U);
  const LargeTable table = large_edge_list(threads);
  CHECK((read_text(table.text, {}, "a", threads).edges == table.edges));
  CHECK((read_text(piped_through("gzip -1", table.text), {}, "a", threads).edges == table.edges));
}

TEST_CASE("the first bad line is the one reported") {
  const unsigned threads = GENERATE(1U, 4U);
  const LargeTable table = large_edge_list(7);
  std::string text = table.text + "1 first\n";
  for (int i = 0; i < 100000; ++i) text += "1 later\n";
  const std::string line = fmt::format("line {}:", table.lines + 1);
  check_mentions(refusal_of(text, {}, "a", threads), {line, "first"});
  check_mentions(refusal_of(piped_through("zstd -1", text), {}, "a", threads), {line, "first"});
}

TEST_CASE("every kind of line end may straddle two chunks", "[large]") {
  constexpr std::size_t kChunk = 256 << 10;
  for (const std::string end : {"\r\n", "\r\r\n", "\r"}) {
    for (std::size_t shift = 0; shift < 5; ++shift) {
      const std::string row = "1 2" + std::string(kChunk - 6 + shift, ' ');
      check_mentions(refusal_of(fmt::format("{0}{1}{0}{1}{0}{1}{0}{1}x y{1}", row, end)), {"line 5:"});
    }
  }
}

TEST_CASE("quoted line ends may straddle two chunks") {
  std::string text = "source,target\n";
  std::vector<std::string> edges;
  for (int i = 0; i < 20000; ++i) {
    text += fmt::format("\"{0}\na,b\n\",\"\n\"\"{0}\r\n# c,d\"\n", i);
    edges.push_back(fmt::format("{0}\na,b\n>\n\"{0}\r\n# c,d", i));
  }
  std::ranges::sort(edges);
  CHECK((read_text(text).edges == edges));
  check_mentions(refusal_of(text + "x\n"), {"line 100002:"});
}

// A row with few bytes after it is too short to be looked at in blocks.
TEST_CASE("a row is split alike in blocks and byte by byte") {
  const std::string delimiter = GENERATE(" ", "\t", ",", "#");
  const std::array<std::string, 12> pieces{"a", "bcd", "7", "é", delimiter,          delimiter,
                                           " ", "\t",  "#", "{", "2024-01-31 09:30", "\"x\""};
  const auto outcome = [&](std::string_view text) {
    RowSplitter splitter({delimiter}, 4);
    const std::size_t size = text.size();
    std::string said = std::to_string(static_cast<int>(splitter.take_data_row(text)));
    for (const Field& field : splitter.fields()) said += fmt::format("[{}|{}]", field.text, field.quoted);
    return said + std::to_string(size - text.size());
  };
  std::mt19937_64 random(7);
  for (int trial = 0; trial < 5000; ++trial) {
    std::string row;
    const std::size_t kinds = trial % 2 == 0 ? 6 : pieces.size();
    for (const std::size_t length = random() % 14; row.size() < length;) row += pieces[random() % kinds];
    row += trial % 3 == 0 ? "\r\n" : "\n";
    CAPTURE(delimiter, row);
    REQUIRE(outcome(row + std::string(64, 'z')) == outcome(row));
  }
  const std::string name(45, 'n');
  CHECK(outcome(name + delimiter + name + "\n" + name) == fmt::format("0[{0}|false][{0}|false]92", name));
}

// A filter that passes every row sends them all down the general path.
TEST_CASE("the fast path reads names as the general one does") {
  const std::string gap = GENERATE(" ", "\t", ",", ";");
  const bool weighted = GENERATE(false, true);
  const std::vector<std::string> odd{"NA",
                                     "null",
                                     "Total",
                                     "1.25018E+18",
                                     "2,3",
                                     "1/2",
                                     "2024-01-31 09:30",
                                     "é",
                                     "a\xff",
                                     "\"q\"",
                                     "a\"b",
                                     "#c",
                                     "a#b",
                                     "a b",
                                     "a ",
                                     " a",
                                     "",
                                     "-",
                                     "{",
                                     "source",
                                     "target",
                                     "10.0.0.1",
                                     std::string(16, 'x'),
                                     std::string(33, 'y')};
  const std::string header = "source" + gap + "target" + (weighted ? gap + "weight\n" : "\n");
  const std::string first_row = "a" + gap + "7" + (weighted ? gap + "1\n" : "\n");
  ImportOptions options = with(&ImportOptions::skip_bad_lines, true);
  options.delimiter = gap;
  const ImportOptions filtered = with(&ImportOptions::where, std::vector<std::string>{"1!=@"}, options);
  const Sandbox sandbox;
  std::mt19937_64 random(11);
  for (const std::string& name : odd) {
    std::string text = header + first_row;
    for (int row = 0; row < 1500; ++row) {
      const auto end = [&] { return row > 1450 && random() % 4 == 0 ? name : std::to_string(random() % 999); };
      text += end() + gap;
      text += end() + (weighted ? gap + std::to_string(row) : "") + (row % 7 == 0 ? " \r\n" : "\n");
      if (row == 1490) text += header;
    }
    CAPTURE(gap, weighted, name);
    const Inputs inputs{sandbox.write("names.txt", text)};
    const Read fast = read_inputs(inputs, options, sandbox.roomy());
    const Read general = read_inputs(inputs, filtered, sandbox.roomy());
    REQUIRE(fast.reading.named);
    CHECK((fast.edges == general.edges));
    CHECK(fast.bad_lines == general.bad_lines);
    CHECK(fast.warnings == general.warnings);
  }
}

TEST_CASE("the fast path reads weights as strtod does") {
  std::mt19937_64 random(5);
  std::string text;
  std::vector<std::string> edges;
  for (int i = 0; i < 5000; ++i) {
    const std::string fraction = std::to_string(random()).substr(1, random() % 19);
    const std::string weight =
        fmt::format("{}{}.{}", i % 3 == 0 ? "-" : "", random() >> (random() % 44 + 20), fraction);
    text += fmt::format("{} 1 {}\n", i, weight);
    edges.push_back(fmt::format("{}>1:{}", i, std::stod(weight) + 0.0));
  }
  std::ranges::sort(edges);
  CHECK((read_text(text).edges == edges));
  check_mentions(refusal_of("1 2\n18446744073709551616 1\n"), {"line 2"});
  check_mentions(refusal_of("1 2\n01 1\n"), {"line 2"});
}

}  // namespace graphmill::test
