#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <random>

#include "graphmill/error.hpp"
#include "output/graph_writer.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

constexpr std::array<std::string_view, 2> kResultColumns = {"node", "distance"};
constexpr double kUnreached = std::numeric_limits<double>::infinity();

using ResultRows = std::vector<std::array<Value, 2>>;

std::string result_file(std::string_view name, const ResultRows& rows, OutputFormat format = OutputFormat::automatic,
                        Distances distances = Distances::real) {
  const Sandbox sandbox;
  const std::unique_ptr<RowSink> sink = open_result(sandbox.path(name), format, distances);
  sink->begin(kResultColumns);
  for (const auto& row : rows) sink->row(row);
  CHECK_FALSE(std::filesystem::exists(sandbox.path(name)));
  sink->end();
  return read_file(sandbox.path(name));
}

// Writes a seeded graph of any kind, and says what reading it should give.
class RandomExport {
 public:
  explicit RandomExport(std::uint64_t seed) : random_(seed) {
    for (bool* flag : {&info.directed, &info.named, &info.bipartite, &info.weighted, &info.timed, &repeats}) {
      *flag = random_() % 2 == 0;
    }
    info.edges = random_() % 5;
  }

  void write(const Sandbox& sandbox) {
    Context context(sandbox.roomy());
    GraphWriter writer(context, sandbox.path("export"), info, repeats);
    for (std::uint64_t lone = random_() % 3 + (info.edges == 0 ? 1 : 0); lone > 0; --lone) add_lone_node(writer);
    for (std::uint64_t i = 0; i < info.edges; ++i) add_edge(writer);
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

  Value value(const std::string& text, std::string_view side, std::string& room) const {
    if (!info.bipartite && !info.named) return IntegerId{std::stoull(text)};
    room = fmt::format("{}{}", info.bipartite ? side : "", text);
    return std::string_view(room);
  }

  void add_lone_node(GraphWriter& writer) {
    const bool right = info.bipartite && random_() % 2 == 0;
    const std::string node = id();
    std::string room;
    writer.lone_node(value(node, right ? "right:" : "left:", room));
    expected.nodes.push_back(fmt::format("{}{}", right ? "right:" : "", node));
  }

  void add_edge(GraphWriter& writer) {
    const std::array ends = {id(), id()};
    const std::array numbers = {number(), number()};
    std::array<std::string, 2> rooms;
    writer.edge(value(ends[0], "left:", rooms[0]), value(ends[1], "right:", rooms[1]), numbers[0], numbers[1]);
    std::string& edge = expected.edges.emplace_back(fmt::format("{}>{}", ends[0], ends[1]));
    if (info.weighted) edge += fmt::format(":{}", numbers[0]);
    if (info.timed) edge += fmt::format("@{}", numbers[1]);
  }

  std::mt19937_64 random_;
};

}  // namespace

TEST_CASE("a name stays text in each format of result") {
  const ResultRows rows = {{"a\tb\\\x1b", 0.5}, {"=1+1", kUnreached}, {"x \"é\"", std::uint64_t{3}}, {"-5", 1e20}};
  CHECK(result_file("r", rows) ==
        "node\tdistance\na\\tb\\\\\\x1b\t0.5\n=1+1\tinf\nx \"é\"\t3\n-5\t100000000000000000000\n");
  CHECK(result_file("r.CSV", rows) ==
        "node,distance\n\"a\tb\\\x1b\",0.5\n\"'=1+1\",inf\n\"x \"\"é\"\"\",3\n-5,100000000000000000000\n");
  CHECK(result_file("r.jsonl", rows) == R"({"node":"a\u0009b\\\u001b","distance":0.5}
{"node":"=1+1","distance":null}
{"node":"x \"é\"","distance":3}
{"node":"-5","distance":100000000000000000000}
)");
}

TEST_CASE("large ids and unreached nodes are written as each format needs") {
  const ResultRows rows = {{IntegerId{7}, 1.0}, {IntegerId{9007199254740993}, kUnreached}};
  CHECK(result_file("r", rows, OutputFormat::jsonl) ==
        "{\"node\":7,\"distance\":1}\n{\"node\":\"9007199254740993\",\"distance\":null}\n");
  CHECK(result_file("r", rows, OutputFormat::graphalytics) == "7 1\n9007199254740993 Infinity\n");
  CHECK(result_file("r", rows, OutputFormat::graphalytics, Distances::hops) ==
        "7 1\n9007199254740993 9223372036854775807\n");
}

TEST_CASE("a missing value is null in JSON Lines") {
  CHECK(result_file("r.jsonl", {{"a", ""}}) == "{\"node\":\"a\",\"distance\":null}\n");
}

TEST_CASE("an export is not written under another format's ending") {
  const Sandbox sandbox;
  Context context(sandbox.roomy());
  for (const char* name : {"x.csv", "x.jsonl", "x.CSV.gz"}) {
    CHECK_THROWS_AS(GraphWriter(context, sandbox.path(name), GraphInfo{}, false), UsageError);
  }
}

TEST_CASE("the standard tools read compressed results") {
  ResultRows rows;
  for (std::uint64_t i = 0; i < 30000; ++i) rows.push_back({IntegerId{i}, 1 / static_cast<double>(i + 1)});
  const std::string plain = result_file("r.csv", rows);
  CHECK((piped_through("gzip -d", result_file("r.csv.gz", rows)) == plain));
  CHECK((piped_through("zstd -d", result_file("r.csv.zst", rows)) == plain));
  CHECK_THROWS_AS(result_file("r.xz", rows), UsageError);
}

TEST_CASE("a result that is not ended leaves nothing") {
  const Sandbox sandbox;
  open_result(sandbox.scratch() / "r.gz")->begin(kResultColumns);
  CHECK(std::filesystem::is_empty(sandbox.scratch()));
}

TEST_CASE("every kind of graph is read back from its export") {
  const Sandbox sandbox;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    RandomExport graph(seed);
    graph.write(sandbox);
    CAPTURE(seed, read_file(sandbox.path("export")));
    const Read read = read_inputs({sandbox.path("export")}, {}, sandbox.roomy());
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

}  // namespace graphmill::test
