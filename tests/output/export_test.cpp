#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <random>

#include "graphmill/error.hpp"
#include "output/graph_writer.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

// Writes a seeded graph of any kind, and says what reading it should give.
class RandomExport {
 public:
  explicit RandomExport(std::uint64_t seed) : random_(seed) {
    for (bool* flag : {&info.directed, &info.named, &info.bipartite, &info.weighted, &info.timed, &repeats}) {
      *flag = random_() % 2 == 0;
    }
    info.edges = random_() % 5;
  }

  void write(const Sandbox& sandbox, std::string_view name) {
    Context context(sandbox.roomy());
    GraphWriter writer(context, sandbox.path(name), {info, 0, repeats});
    std::uint64_t lone = random_() % 3 + (info.edges == 0 ? 1 : 0);
    writer.write([&](EdgePiece& piece) {
      for (; lone > 0; --lone) add_lone_node(piece);
    });
    writer.write([&](EdgePiece& piece) {
      while (expected.edges.size() < info.edges) add_edge(piece);
    });
    writer.finish();
    std::ranges::sort(expected.edges);
    std::ranges::sort(expected.nodes);
  }

  GraphInfo info;
  bool repeats = false;
  Read expected;

 private:
  std::string id() {
    if (!info.named) return std::to_string(random_() >> (random_() % 64));
    using std::string_view_literals::operator""sv;
    constexpr std::array kPieces = {"#"sv,
                                    "%"sv,
                                    R"(")"sv,
                                    "\t"sv,
                                    "\n"sv,
                                    "\r"sv,
                                    " "sv,
                                    ","sv,
                                    "7"sv,
                                    "\0"sv,
                                    "é"sv,
                                    "source"sv,
                                    "target"sv,
                                    "left:"sv,
                                    "---"sv,
                                    "\xef\xbb\xbf"sv,
                                    "{"sv,
                                    ": "sv,
                                    R"(\)"sv,
                                    "<html>"sv,
                                    "\x1b"sv,
                                    " # "sv,
                                    "#graphmill:node"sv};
    std::string name;
    for (std::uint64_t pieces = 1 + random_() % 3; pieces > 0; --pieces) name += kPieces[random_() % kPieces.size()];
    return name;
  }

  double number() {
    const auto any = std::bit_cast<double>(random_());
    return random_() % 2 == 0 && std::isfinite(any) ? any : static_cast<double>(random_() % 9000) / 1000;
  }

  std::string add_id(CellColumn& column) {
    std::string text = id();
    info.named ? column.add_text(text) : column.words.push_back(std::stoull(text));
    return text;
  }

  void add_lone_node(EdgePiece& piece) {
    const bool right = info.bipartite && random_() % 2 == 0;
    expected.nodes.push_back((right ? "right:" : "") + add_id(right ? piece.targets : piece.sources));
    for (CellColumn* other : {right ? &piece.sources : &piece.targets, &piece.weights, &piece.times}) other->add_null();
  }

  void add_edge(EdgePiece& piece) {
    const std::array ends = {add_id(piece.sources), add_id(piece.targets)};
    const std::array numbers = {number(), number()};
    piece.add_number(piece.weights, numbers[0]);
    piece.add_number(piece.times, numbers[1]);
    std::string& edge = expected.edges.emplace_back(fmt::format("{}>{}", ends[0], ends[1]));
    if (info.weighted) edge += fmt::format(":{}", numbers[0]);
    if (info.timed) edge += fmt::format("@{}", numbers[1]);
  }

  std::mt19937_64 random_;
};

struct Exported {
  std::string bytes;
  std::string warnings;
};

Exported export_of(const Sandbox& sandbox, const Graph& graph, std::string_view name, Settings settings) {
  Exported exported;
  settings.on_warning = [&](std::string_view warning) { exported.warnings += warning; };
  export_graph(graph, sandbox.path(name), settings);
  exported.bytes = read_file(sandbox.path(name));
  return exported;
}

Exported export_text(std::string_view text, std::string_view name, const ImportOptions& options = {}) {
  const Sandbox sandbox;
  const Graph graph = import_temporary({sandbox.write("input", text)}, options, sandbox.roomy()).graph;
  return export_of(sandbox, graph, name, sandbox.roomy());
}

}  // namespace

TEST_CASE("every kind of graph is read back from its export") {
  const Sandbox sandbox;
  const std::string name = GENERATE("export", "export.parquet");
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    RandomExport graph(seed);
    graph.write(sandbox, name);
    CAPTURE(seed, name);
    const Read read = read_inputs({sandbox.path(name)}, {}, sandbox.roomy());
    REQUIRE(read.edges == graph.expected.edges);
    REQUIRE(read.nodes == graph.expected.nodes);
    const Reading& got = read.reading;
    const GraphInfo& want = graph.info;
    REQUIRE(std::array{got.directed, got.named, got.bipartite, got.weighted, got.timed} ==
            std::array{want.directed, want.named, want.bipartite, want.weighted, want.timed});
    REQUIRE((read.duplicates == Duplicates::keep) == graph.repeats);
    REQUIRE(read.warnings.empty());
  }
}

TEST_CASE("an export of several pieces has the same bytes at any memory and threads") {
  const Sandbox sandbox;
  const auto [prefix, directed] = GENERATE(std::pair("", true), std::pair("n", false));
  std::mt19937_64 random(1);
  std::string text;
  for (std::size_t i = 0; i < 2 * EdgePiece::kMostRows + 500; ++i) {
    text += fmt::format("{0}{1}\t{0}{2}\n", prefix, random() % 3000, random() % 3000 * 99991);
  }
  const Graph graph =
      import_temporary({sandbox.write("input", text)}, with(&ImportOptions::directed, directed), sandbox.roomy()).graph;
  const std::string plain = export_of(sandbox, graph, "e.txt", sandbox.roomy(2)).bytes;
  CHECK(import_temporary({sandbox.path("e.txt")}, {}, sandbox.roomy()).graph.info().fingerprint ==
        graph.info().fingerprint);
  CHECK((piped_through("gzip -d", export_of(sandbox, graph, "e.gz", sandbox.roomy(3)).bytes) == plain));
  const std::string packed = export_of(sandbox, graph, "e.zst", sandbox.roomy(1)).bytes;
  CHECK((piped_through("zstd -d", packed) == plain));
  CHECK((export_of(sandbox, graph, "e.zst", sandbox.cramped(3)).bytes == packed));
}

TEST_CASE("an export to CSV says what it could not keep") {
  const Exported plain = export_text("2 1 0.5\n1 2 3\n", "e.csv");
  CHECK(plain.bytes == "source,target,weight\n1,2,3\n2,1,0.5\n");
  CHECK(plain.warnings.empty());
  const Exported lossy = export_text("#graphmill:graph names\n#graphmill:node\tz\n=1+1\ta,b\n\"#x\"\tc\n", "e.csv");
  CHECK(lossy.bytes == "source,target\n\"#x\",c\n\"'=1+1\",\"a,b\"\n");
  check_mentions(lossy.warnings, {"without edges", "apostrophe"});
}

TEST_CASE("an export to Matrix Market numbers each side from 1") {
  const Exported own = export_text("1 2\n3 2\n", "e.mtx", with(&ImportOptions::directed, false));
  CHECK(own.bytes == "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n");
  CHECK(own.warnings.empty());
  const Exported sides = export_text("7 5 0.5\n7 9 2\n", "e.mtx", with(&ImportOptions::bipartite, true));
  CHECK(sides.bytes == "%%MatrixMarket matrix coordinate real general\n1 2 2\n1 1 0.5\n1 2 2\n");
  check_mentions(sides.warnings, {"numbered from 1"});
}

TEST_CASE("an ending that names a format which is not written brings a warning") {
  check_mentions(export_text("1 2\n", "e.xlsx").warnings, {".xlsx files are not written", ".parquet"});
  CHECK_THROWS_AS(export_text("1 2\n", "e.parquet.gz"), UsageError);
}

}  // namespace graphmill::test
