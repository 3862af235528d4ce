#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "graphmill/error.hpp"
#include "graphmill/graph.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

// Made from what gzip writes: ten bytes of header, the deflated text, its CRC and its size.
std::string zip_member(const std::string& name, const std::string& text, bool deflated) {
  const auto word = [](std::size_t value) { return std::string{static_cast<char>(value), '\0'}; };
  const std::string gzip = piped_through("gzip -n", text);
  const std::string data = deflated ? gzip.substr(10, gzip.size() - 18) : text;
  const std::string sizes = gzip.substr(gzip.size() - 8, 4) + word(data.size()) + word(0) + word(text.size()) + word(0);
  const std::string method = word(deflated ? 8 : 0);  // also the flag for sizes that follow the data
  return fmt::format("PK\3\4{}{}{}time{}{}{}{}{}{}", word(20), method, method, deflated ? std::string(12, '\0') : sizes,
                     word(name.size()), word(0), name, data, deflated ? "PK\7\10" + sizes : "");
}

}  // namespace

TEST_CASE("compressed files are read whole or refused") {
  const std::string tool = GENERATE("gzip", "bzip2", "xz", "zstd");
  CAPTURE(tool);
  const std::string first = piped_through(tool, "1 2\n2 ");
  const std::string both = first + piped_through(tool, "3\n");
  const Read read = read_text(both);
  CHECK(read.edge_text() == "1>2 2>3");
  CHECK(read.reading.compression == tool);
  for (std::size_t size = first.size() + 1; size < both.size(); ++size) {
    check_mentions(refusal_of(both.substr(0, size)), {"input.txt", tool});
  }
  std::string flipped = first;
  flipped[flipped.size() - 7] ^= 4;
  check_mentions(refusal_of(flipped), {tool});
  check_mentions(refusal_of(piped_through("gzip", both)), {"twice"});
}

TEST_CASE("a window counts against the cap only as far as it is used") {
  const Sandbox sandbox;
  Settings settings = sandbox.roomy();
  settings.memory = kMinimumMemory;
  const auto read_packed = [&](std::size_t padding) {
    const std::string text = "#" + std::string(padding, ' ') + "\n1 2\n";
    return read_inputs({sandbox.write("a", piped_through("zstd -1 --long=25 --no-content-size", text))}, {}, settings);
  };
  CHECK(read_packed(100).edge_text() == "1>2");
  try {
    read_packed(20 << 20);
    FAIL("a 32 MiB window fitted a 32 MiB cap");
  } catch (const InputError& error) {
    const std::string message = error.what();
    settings.memory = std::stoull(message.substr(message.find("--memory ") + 9)) << 20;
  }
  CHECK(read_packed(20 << 20).edge_text() == "1>2");
}

TEST_CASE("text is read in any encoding") {
  const std::string text = "source\ttarget\r\nZoë\tJosé\r\n";
  for (const std::string encoding : {"UTF-16", "UTF-16BE", "UTF-16LE", "UTF-32"}) {
    CHECK(edges_of(piped_through("iconv -f UTF-8 -t " + encoding, text)) == "Zoë>José");
  }
  CHECK(edges_of("Zo\xeb,\x80\n", with(&ImportOptions::encoding, "cp1252")) == "Zoë>€");
  CHECK(edges_of("# Zo\xeb\n1 2\n") == "1>2");
  check_mentions(refusal_of(piped_through("iconv -f UTF-8 -t UTF-16", text) + "x"), {"cut off"});
  CHECK_THROWS_AS(read_text(text, with(&ImportOptions::encoding, "runes")), UsageError);
}

TEST_CASE("a folder of parts is one table") {
  const Sandbox sandbox;
  sandbox.write("parts/_SUCCESS", "junk");
  sandbox.write("parts/.part-0.crc", "junk");
  sandbox.write("parts/_temporary/part-0", "junk");
  sandbox.write("parts/part-0", "");
  sandbox.write("parts/part-1", "target,source\n");
  sandbox.write("parts/part-2", "b,a\n");
  sandbox.write("parts/part-3.gz", piped_through("gzip", "target,source\n2,1\n"));
  sandbox.write("parts/z=1/part-4", "source\ttarget\nc\td\n");
  CHECK(read_inputs({sandbox.path("parts")}, {}, sandbox.roomy()).edge_text() == "1>2 a>b c>d");

  const Inputs unlike = {sandbox.write("a", "source,target\n1,2\n"), sandbox.write("b", "source,target,cost\n1,2,3\n")};
  CHECK_THROWS_AS(read_inputs(unlike, {}, sandbox.roomy()), InputError);
  CHECK_THROWS_AS(read_inputs({sandbox.path("a"), sandbox.path("missing")}, {}, sandbox.roomy()), InputError);
  CHECK_THROWS_AS(read_inputs({sandbox.scratch()}, {}, sandbox.roomy()), InputError);
}

TEST_CASE("compressed parts that are read at once give what they would in turn") {
  const Sandbox sandbox;
  const Settings settings = sandbox.roomy(GENERATE(1U, 2U, 3U, 8U));
  const auto write_part = [&](int part, const std::string& text) {
    sandbox.write(fmt::format("parts/{}.gz", part), piped_through("gzip -1", text));
  };
  const auto refusal = [&] { return refusal_of_inputs({sandbox.path("parts")}, {}, settings); };
  std::vector<std::string> texts;
  std::vector<std::string> edges;
  for (int part = 0; part < 5; ++part) {
    const bool reversed = part % 2 != 0;
    std::string& text = texts.emplace_back(reversed ? "target\tsource\n" : "source,target\n");
    for (int row = 0; row < (part == 1 ? 40000 : 100 * part + 3); ++row) {
      text += reversed ? fmt::format("{}\t{}\n", row, part) : fmt::format("{},{}\n", part, row);
      edges.push_back(fmt::format("{}>{}", part, row));
    }
    write_part(part, text);
  }
  std::ranges::sort(edges);
  CHECK((read_inputs({sandbox.path("parts")}, {}, settings).edges == edges));

  write_part(4, "source,target,cost\n1,2,3\n");
  check_mentions(refusal(), {"4.gz", "weights"});
  write_part(2, texts[2] + "7\n");
  check_mentions(refusal(), {"2.gz", "205"});
  write_part(1, texts[1] + "7\n");
  check_mentions(refusal(), {"1.gz", "40002"});
}

TEST_CASE("a tar archive is read if it holds one data file") {
  const Sandbox sandbox;
  const std::string folder = "net/" + std::string(120, 'x');
  sandbox.write(folder + "/README.net", "about");
  sandbox.write(folder + "/meta.net", "name: net");
  sandbox.write(folder + "/out.net", "% sym\n1 2\n");
  const std::string format = GENERATE("gnu", "pax");
  const std::string tar = fmt::format("tar --format={} -C '{}' -c net", format, sandbox.path("").string());
  const Read read = read_text(piped_through(tar + " -j", ""));
  CHECK(read.edge_text() == "1>2");
  CHECK(read.reading.compression == "bzip2 and tar");
  check_mentions(refusal_of(piped_through(tar, "").substr(0, 1500)), {"cut off"});
  sandbox.write("net/more.txt", "3 4\n");
  check_mentions(refusal_of(piped_through(tar, "")), {"second data file", "tar -x"});
}

TEST_CASE("a zip archive is read if it holds one data file") {
  const std::string stored = zip_member("readme.html", "<html>", false) + zip_member("a.txt", "1 2\n", false);
  const std::string streamed = zip_member("d/", "", true) + zip_member("d/b.csv", "from,to\n3,4\n", true);
  const std::string end = "PK\1\2";
  CHECK(edges_of(stored + end) == "1>2");
  CHECK(edges_of(streamed + end) == "3>4");
  check_mentions(refusal_of(stored + streamed + end), {"a.txt", "b.csv", "unzip"});
  check_mentions(refusal_of(streamed), {"cut off"});
  check_mentions(refusal_of(stored.substr(0, stored.size() - 2) + "3\n" + end), {"damaged"});
}

TEST_CASE("what is not a graph is named") {
  check_mentions(refusal_of("PK\3\4 xl/worksheets"), {"workbook", "CSV"});
  check_mentions(refusal_of("\n<!DOCTYPE html>\n<title>404</title>"), {"HTML"});
  check_mentions(refusal_of("version https://git-lfs.github.com/spec/v1\nsize 12\n"), {"Git LFS"});
  check_mentions(refusal_of("[\n{\"source\": 1, \"target\": 2}\n]\n"), {"JSON"});
  check_mentions(refusal_of("digraph G {\na -> b\n}\n"), {"DOT"});
  check_mentions(refusal_of("*Vertices 2\n1 a\n"), {"Pajek"});
  check_mentions(refusal_of("<a> a <b> .\n"), {"RDF", "--target-column 3"});
}

TEST_CASE("a preview gives the first edges and stops") {
  const Sandbox sandbox;
  std::string text = "% bip\n";
  for (int i = 0; i < 100000; ++i) text += fmt::format("{} 1\n", i);
  std::string seen;
  RowCallback rows(
      [&](std::span<const Value> cells) { seen.append(std::get<std::string_view>(cells[0])).append(" "); });
  CHECK(preview_import({sandbox.write("a", text + "bad")}, rows, 2, {}, sandbox.roomy(2)).bipartite);
  CHECK(seen == "left:0 left:1 ");
}

}  // namespace graphmill::test
