// What the types of Parquet, JSON Lines, GraphML and NumPy say of ids.
#include <fmt/format.h>

#include <algorithm>

#include "formats/edge_source.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

// tests/data/parquet/make.py has PyArrow write these.
std::string typed_file(std::string_view name) {
  return read_file(fmt::format("{}/tests/data/parquet/typed-{}.parquet", GRAPHMILL_SOURCE_DIR, name));
}

ImportOptions with_ends(const std::string& source, const std::string& target) {
  return with(&ImportOptions::source_column, source,
              with(&ImportOptions::target_column, target, with(&ImportOptions::one_id_space, true)));
}

std::string npy_file(std::string_view type, std::string_view shape, std::string_view data, bool by_columns = false) {
  const std::string header = fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': {}, }}\n", type,
                                         by_columns ? "True" : "False", shape);
  return fmt::format("\x93NUMPY\1{0}{1}{0}{2}{3}", '\0', static_cast<char>(header.size()), header, data);
}

std::string graphml_file(std::string_view keys, std::string_view graph) {
  return fmt::format("<?xml version='1.0'?>\n<graphml>{}\n<graph edgedefault='undirected'>\n{}</graph></graphml>", keys,
                     graph);
}

}  // namespace

TEST_CASE("a typed column is read as its type says") {
  const std::string file = typed_file("ends");
  CHECK(edges_of(file, with_ends("text", "plain")) == "1000>2 1e3>1");
  CHECK(!read_text(file, with_ends("plain", "whole")).reading.named);
  CHECK(edges_of(file, with_ends("signed", "whole")) == "-7>4 5>3");
  CHECK(edges_of(file, with_ends("hash", "word")) == "00ff>6162 1234>6364");
  CHECK(edges_of(file, with_ends("word", "plain")) == "ab>1 cd>2");
  check_mentions(refusal_of(file, with_ends("rounded", "whole")), {"row 2", "lost digits"});
  check_mentions(refusal_of(file), {"'from' is nested"});
  ImportOptions timed = with_ends("plain", "whole");
  timed.time_column = "at";
  check_mentions(read_text(file, timed).warnings, {"row 2", "rounded"});
}

TEST_CASE("a named index comes first, even if it is a range") {
  CHECK(edges_of(typed_file("index")) == "ann>bo bo>cy");
  CHECK(edges_of(typed_file("range")) == "10>7 12>8 14>9");
}

TEST_CASE("a list gives an edge for each item") {
  std::vector<std::string> edges;
  for (int row = 0; row < 40; ++row) {
    for (int item = 0; item < (row == 20 ? 5000 : row % 4); ++item)
      edges.push_back(fmt::format("{}>{}", row, item % 50));
  }
  std::ranges::sort(edges);
  const Read read = read_text(typed_file(GENERATE("lists-1.0", "lists-2.0")));
  CHECK((read.edges == edges));
  CHECK(read.node_text() == "0 12 16 24 28 32 36 4 8");

  const Read json = read_text("{\"id\":1,\"links\":[2,3]}\n{\"id\":4,\"links\":[]}\n{\"id\":2,\"links\":3}\n");
  CHECK((json.edge_text() == "1>2 1>3 2>3" && json.node_text() == "4"));
}

TEST_CASE("JSON's strings are text, and a late name asks for the import to start again") {
  CHECK(edges_of("{\"a\":\"1000\",\"b\":\"1\"}\n{\"a\":\"1e3\",\"b\":\"1\",\"note\":\"\\ud83d\"}\n") == "1000>1 1e3>1");
  CHECK(edges_of("{\"a\":1000,\"b\":1}\n{\"a\":1e3,\"b\":1}\n") == "1000>1 1000>1");
  std::string text;
  for (int row = 0; row < 1500; ++row) text += "{\"a\":1,\"b\":2}\n";
  CHECK_THROWS_AS(read_text(text + "{\"a\":-1,\"b\":2}\n"), NeedsNames);
}

TEST_CASE("a NumPy array has two rows or two columns") {
  using std::string_view_literals::operator""sv;
  CHECK(edges_of(npy_file("|u1", "(3, 2)", "\1\2\3\4\5\xff")) == "1>2 3>4 5>255");
  CHECK(edges_of(npy_file("|i1", "(3, 2)", "\1\2\3\4\5\xff", true), with(&ImportOptions::ids, IdKind::string)) ==
        "1>4 2>5 3>-1");
  CHECK(edges_of(piped_through("gzip", npy_file("|i1", "(2, 3)", "\1\2\3\4\5\6"))) == "1>4 2>5 3>6");
  CHECK(edges_of(npy_file(">i2", "(1, 2)", "\1\0\0\1"sv)) == "256>1");
  CHECK(edges_of(npy_file("<u4", "(2, 1)", "\1\1\0\0\2\0\0\0"sv)) == "257>2");
  check_mentions(read_text(npy_file("|u1", "(2, 2)", "\1\2\3\4")).warnings, {"each row"});
  check_mentions(refusal_of(npy_file("<f8", "(1, 2)", "")), {"'<f8'", "astype"});
  check_mentions(refusal_of(npy_file("|u1", "(2, 3, 1)", "")), {"(2, 3, 1)"});
  check_mentions(refusal_of(npy_file("|u1", "(2, 3)", "\1\2\3\4\5")), {"cut off"});
}

TEST_CASE("GraphML's edges are rows, and its keys their columns") {
  const std::string file = graphml_file(
      "<key id='w' for='edge' attr.name='weight' attr.type='double'><default>4</default></key><key id='k' for='edge' "
      "attr.name='kind'/>",
      "<node id='a &amp; b'><graph><node id='in'/></graph></node>\n<edge source='1' target='a &amp; b'><data key='w'> "
      "2.5 </data></edge>\n"
      "<edge source='1' target='2'><data key='k'><![CDATA[<road>]]></data></edge>\n");
  const Read read = read_text(file);
  CHECK((read.edge_text() == "1>2:4 1>a & b:2.5" && read.node_text() == "a & b in" && !read.reading.directed));
  CHECK(edges_of(file, with(&ImportOptions::where, std::vector<std::string>{"kind = '<road>'"})) == "1>2:4");
  CHECK(edges_of(piped_through("iconv -t UTF-16", file)) == read.edge_text());
  check_mentions(refusal_of(file.substr(0, file.size() - 12)), {"cut off"});
  check_mentions(refusal_of(graphml_file("", "<edge source='a'/>")), {"line 4", "no target"});
  check_mentions(refusal_of(graphml_file("", "<hyperedge/>")), {"hyperedge"});
  check_mentions(
      refusal_of(graphml_file("", "<edge source='a' target='b'/><edge source='a' target='c' directed='true'/>")),
      {"--undirected"});
  check_mentions(refusal_of(graphml_file("", "<!--" + std::string(4 * kMiB, 'x') + "-->")), {"too long"});
  check_mentions(refusal_of("<!DOCTYPE graphml [<!ENTITY e 'x'>]><graphml><graph><node id='&e;'/></graph></graphml>"),
                 {"entities"});
}

}  // namespace graphmill::test
