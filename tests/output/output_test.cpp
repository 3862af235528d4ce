#include <fmt/format.h>

#include <array>
#include <limits>

#include "graphmill/error.hpp"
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

}  // namespace graphmill::test
