#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <random>

#include "formats/parquet/decompressor.hpp"
#include "graphmill/error.hpp"
#include "graphmill/rows.hpp"
#include "output/parquet/thrift_writer.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

// tests/data/parquet/make.py has PyArrow write these.
constexpr int kFixtureRows = 150;

std::string parquet_fixture(std::string_view name) {
  return read_file(fmt::format("{}/tests/data/parquet/{}.parquet", GRAPHMILL_SOURCE_DIR, name));
}

template <class Edge>
std::vector<std::string> fixture_edges(const Edge& edge) {
  std::vector<std::string> edges;
  edges.reserve(kFixtureRows);
  for (int i = 0; i < kFixtureRows; ++i) edges.push_back(edge(i, i * i % 97, i * 7919 % 1009));
  std::erase(edges, "");
  std::ranges::sort(edges);
  return edges;
}

// Seeded runs of literals and copies, in a codec's own spelling, and the text that they stand for.
struct LzSample {
  LzSample(parquet::Codec codec, std::size_t size, std::size_t reach) {
    std::mt19937_64 random(size);
    while (text.size() < size) {
      const bool rare = random() % 50 == 0;
      std::string literal(1 + random() % (rare ? 250 : 6), '\0');
      for (char& c : literal) c = static_cast<char>(random());
      text += literal;
      const std::size_t offset = 1 + random() % std::min(text.size(), random() % 2 == 0 ? 20 : reach);
      const std::size_t length = 4 + random() % (rare ? 60 : 12);
      for (std::size_t i = 0; i < length; ++i) text += text[text.size() - offset];
      codec == parquet::Codec::snappy ? add_snappy(literal, offset, length) : add_lz4(literal, offset, length);
    }
    std::string head;
    if (codec == parquet::Codec::snappy) {
      parquet::put_varint(head, text.size());
    } else {
      text += '!';
      bytes += "\x10!";
    }
    if (codec == parquet::Codec::hadoop_lz4) {
      for (const std::size_t each : {text.size(), bytes.size()}) parquet::put_word32(head, __builtin_bswap32(each));
    }
    bytes.insert(0, head);
  }

  void put(std::size_t value, std::size_t count = 1) { bytes.append(reinterpret_cast<const char*>(&value), count); }

  void add_snappy(std::string_view literal, std::size_t offset, std::size_t length) {
    literal.size() <= 60 ? put((literal.size() - 1) * 4) : put(240 + (literal.size() - 1) * 256, 2);
    bytes += literal;
    if (offset < 2048 && length < 12) return put(1 + (length - 4) * 4 + offset / 256 * 32 + offset % 256 * 256, 2);
    put((offset < 65536 ? 2 : 3) + (length - 1) * 4 + offset * 256, offset < 65536 ? 3 : 5);
  }

  void add_lz4(std::string_view literal, std::size_t offset, std::size_t length) {
    put(std::min<std::size_t>(literal.size(), 15) * 16 + std::min<std::size_t>(length - 4, 15));
    if (literal.size() >= 15) put(literal.size() - 15);
    bytes += literal;
    put(offset, 2);
    if (length >= 19) put(length - 19);
  }

  std::string text;
  std::string bytes;
};

std::string decompressed_page(parquet::Codec codec, const LzSample& sample, std::size_t memory) {
  const Sandbox sandbox;
  Context context(sandbox.roomy());
  const InputFile file(context, sandbox.write("page", sample.bytes));
  Budget budget(memory);
  parquet::FileRange in(file, budget);
  in.select(0, sample.bytes.size());
  const auto page = parquet::make_decompressor(codec, in, budget);
  page->start(sample.text.size());
  std::string text;
  for (std::size_t step = 1; text.size() < sample.text.size(); step = step * 7 % parquet::kLongestValue + 1) {
    text += page->take(std::min(step, sample.text.size() - text.size()));
  }
  return text;
}

}  // namespace

TEST_CASE("Parquet's numbers are read in every codec, encoding and type") {
  const std::string codec = GENERATE("none", "snappy", "gzip", "lz4", "brotli", "zstd");
  CAPTURE(codec);
  const Read read = read_text(parquet_fixture("numbers-" + codec));
  CHECK(read.edges == fixture_edges([](int i, int s, int t) { return fmt::format("{}>{}:{}", s, t, (i - 20) / 4.0); }));
  CHECK(read.reading.format == "parquet");
  CHECK(read.warnings.empty());
}

TEST_CASE("Parquet's names, nulls, booleans and times pass through the options of any table") {
  const std::string file = parquet_fixture(GENERATE("names-dictionary", "names-delta"));
  check_mentions(refusal_of(file), {"row 4", "--missing"});
  ImportOptions options;
  options.missing = {""};
  options.where = {"kept = true"};
  options.time_column = "at";
  CHECK(read_text(file, options).edges == fixture_edges([](int i, int s, int t) {
          return i % 2 == 1 || i % 7 == 3 ? "" : fmt::format("né{}>né{}@{}", s, t, i / 2 - 60);
        }));
}

TEST_CASE("long names in Parquet are read a few at a time, and a dictionary that does not fit names its cap") {
  const Read plain =
      read_text(parquet_fixture("long-plain"), with(&ImportOptions::missing, std::vector<std::string>{""}));
  REQUIRE(plain.edges.size() == 20);
  for (std::size_t i = 0; i < 20; ++i) CHECK(plain.edges[i].ends_with(fmt::format("{:03}>a", i / 2 * 3 + i % 2 * 2)));

  const Sandbox sandbox;
  const Inputs inputs = {sandbox.write("e", parquet_fixture("long-names"))};
  Settings settings = sandbox.roomy(4);
  settings.memory = 32 * kMiB;
  std::string message;
  try {
    read_inputs(inputs, {}, settings);
  } catch (const InputError& error) {
    message = error.what();
  }
  REQUIRE(message.find("--memory ") != std::string::npos);
  settings.memory = std::stoul(message.substr(message.find("--memory ") + 9)) * kMiB;
  CHECK(read_inputs(inputs, {}, settings).edges.size() == 200);
}

TEST_CASE("Snappy and LZ4 pages stream through a window smaller than they are") {
  const auto codec = GENERATE(parquet::Codec::snappy, parquet::Codec::lz4, parquet::Codec::hadoop_lz4);
  for (const std::size_t size : {10, 3000, 1'000'000}) {
    const LzSample sample(codec, size, 65535);
    CHECK((decompressed_page(codec, sample, 512 * kKiB) == sample.text));
  }
}

TEST_CASE("a Snappy page that copies from afar is held whole") {
  const LzSample sample(parquet::Codec::snappy, 1'000'000, 1'000'000);
  CHECK((decompressed_page(parquet::Codec::snappy, sample, 2 * kMiB) == sample.text));
  CHECK_THROWS_AS(decompressed_page(parquet::Codec::snappy, sample, 512 * kKiB), parquet::OverBudget);
}

TEST_CASE("bad Parquet is refused with the place and the cause") {
  const std::string file = parquet_fixture("numbers-snappy");
  check_mentions(refusal_of(file.substr(0, file.size() / 2)), {"cut off", "offset"});
  check_mentions(refusal_of("PARE" + file.substr(4)), {"encrypted"});
  check_mentions(refusal_of(piped_through("gzip", file)), {"plain file"});
  check_mentions(refusal_of("1 2\n", with(&ImportOptions::format, InputFormat::parquet)), {"not Parquet"});
  check_mentions(refusal_of(file, with(&ImportOptions::weight_column, "tags")), {"'tags'", "nested"});

  // With checksums, no change to a page gives other edges.
  const std::string edges = edges_of(file);
  const std::size_t pages_end = file.size() - 8 - parquet::load<std::uint32_t>(&file[file.size() - 8]);
  std::size_t checksums = 0;
  for (std::size_t at = 9; at < pages_end; at += 37) {
    std::string changed = file;
    changed[at] ^= 0x10;
    const std::string refusal = refusal_of(changed, {}, "e", 1);
    CAPTURE(at);
    if (refusal.empty()) REQUIRE(edges_of(changed) == edges);
    if (refusal.find("checksum") != std::string::npos) ++checksums;
  }
  CHECK(checksums > pages_end / 37 / 3);
}

TEST_CASE("a result in Parquet of many pages and groups is read back by any number of threads") {
  const Sandbox sandbox;
  const auto sink = open_result(sandbox.path("r.parquet"));
  sink->begin(std::array<std::string_view, 3>{"source", "target", "weight"});
  std::mt19937_64 random(2);
  std::vector<std::string> edges;
  for (std::uint64_t i = 0; i < 80'000; ++i) {
    const std::uint64_t target = random() >> i / 100 % 64;
    const double weight = static_cast<double>(random() % 100'000) / 1000;
    const bool null = i < 9000 || i % 1000 == 0;
    sink->row(std::array<Value, 3>{IntegerId{i}, null ? Value("") : Value(target), weight});
    if (!null) edges.push_back(fmt::format("{}>{}:{}", i, target, weight));
  }
  sink->end();
  std::ranges::sort(edges);
  ImportOptions options = with(&ImportOptions::ids, IdKind::integer);
  options.missing = {""};
  CHECK((read_inputs({sandbox.path("r.parquet")}, options, sandbox.roomy(GENERATE(1, 3))).edges == edges));
}

TEST_CASE("Graphalytics as Parquet takes its nodes and direction from the files beside it") {
  const Sandbox sandbox;
  const auto sink = open_result(sandbox.path("g-v.parquet"));
  // As pandas saves a series: the index comes last.
  sink->begin(std::array<std::string_view, 2>{"size", "id"});
  sink->row(std::array<Value, 2>{std::uint64_t{3}, IntegerId{5000}});
  sink->end();
  sandbox.write("g.properties", "graph.g.directed = false\n");
  const Read read = read_inputs({sandbox.write("g-e.parquet", parquet_fixture("numbers-zstd"))}, {}, sandbox.roomy());
  CHECK(read.node_text() == "5000");
  CHECK_FALSE(read.reading.directed);
}

TEST_CASE("a list of nodes may be a result in Parquet or JSON Lines") {
  const Sandbox sandbox;
  const std::filesystem::path list = sandbox.path(GENERATE("list.parquet", "list.jsonl"));
  const auto sink = open_result(list);
  sink->begin(std::array<std::string_view, 2>{"node", "distance"});
  sink->row(std::array<Value, 2>{IntegerId{7}, 0.5});
  sink->row(std::array<Value, 2>{IntegerId{~std::uint64_t{0}}, std::numeric_limits<double>::infinity()});
  sink->end();
  CHECK(read_text("1 2\n", with(&ImportOptions::nodes, list)).node_text() == "18446744073709551615 7");
}

}  // namespace graphmill::test
