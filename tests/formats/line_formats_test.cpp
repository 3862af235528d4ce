#include <fmt/format.h>

#include "support/read.hpp"

namespace graphmill::test {

TEST_CASE("JSON Lines go through the guesses and options of a table") {
  CHECK(edges_of(R"({"source": 1, "target": 2, "weight": 0.5}

 {"weight": 2e0 , "note": {"source": [9, "}"]}, "t\u0061rget": 18446744073709551615, "source": "2"})"
                 "\r\n") == "1>2:0.5 2>18446744073709551615:2");
  CHECK(edges_of(R"({"from": "Bod\u00f8", "to": "a \"\"b"})") == "Bodø>a \"\"b");
  ImportOptions options;
  options.where = {"ok = true"};
  options.missing = {""};
  const Read read = read_text(R"({"src":1,"dst":2,"ok":true}
{"src":2,"dst":3,"ok":false}
{"src":4,"dst":null,"ok":true})",
                              options);
  CHECK(read.edge_text() == "1>2");
  CHECK(read.node_text() == "4");
}

TEST_CASE("a bad line of JSON Lines is refused with its number, however late it is") {
  const auto [line, cause] = GENERATE(
      std::pair(R"({"from": 2, "to")", "cut off"), std::pair(R"({"from": 2})", "empty"),
      std::pair(R"({"from": 2, "to": 3}{"from": 3, "to": 4})", "one whole"),
      std::pair(R"({"from": 2, "to": [3, 4]})", "array"), std::pair(R"({"from": 2, "to": 3, "to": 4})", "twice"),
      std::pair(R"({"from": 2, "to": 3, "weight": 4})", "--weight-column"),
      std::pair(R"({"from": 2, "to": three})", "no JSON"), std::pair("[2, 3]", "object"));
  std::string text;
  for (int i = 0; i < 15000; ++i) text += fmt::format("{{\"from\": {}, \"to\": {}}}\n", i % 100, i % 77);
  check_mentions(refusal_of(text + line), {"line 15001", cause});
}

TEST_CASE("a JSON document on one line is not taken for an edge") {
  check_mentions(refusal_of(R"({"directed": false, "multigraph": false, "links": [{"source": 1, "target": 2}]})"),
                 {"one JSON document"});
}

TEST_CASE("N-Triples and N-Quads give subject to object, without literals") {
  const std::string text = R"(# a dump
<http://e/a> <http://e/name> "A . <b> \" \\"@en-GB .
<http://e/a><http://e/knows><http://e/\u00e9#x>. # no blanks
_:b.1 <http://e/likes> _:c.
<http://e/a> <http://e/age> "7"^^<http://e/int> <http://e/g> .
# between
<http://e/d> <http://e/knows> <http://e/a> <http://e/g> .
)";
  const Read read = read_text(text);
  CHECK(read.edge_text() == "_:b.1>_:c http://e/a>http://e/é#x http://e/d>http://e/a");
  CHECK(read.warnings.empty());
  CHECK(edges_of(text, with(&ImportOptions::where, std::vector<std::string>{"graph = http://e/g"})) ==
        "http://e/d>http://e/a");
  check_mentions(refusal_of(text + "<http://e/a> <http://e/b> <http://e/c>"), {"line 8", "cut off"});
  check_mentions(refusal_of(text + "<http://e/a> <http://e/b <http://e/c> ."), {"line 8", "'>'"});
  check_mentions(refusal_of(text + R"(<http://e/\u12> <http://e/b> <http://e/c> .)"), {"line 8", "escape"});
}

TEST_CASE("a directive is no statement of RDF") {
  CHECK(edges_of("#graphmill:graph names\n#graphmill:node\tz\na\tb\n") == "a>b");
  const ImportOptions no_target = with(&ImportOptions::source_column, "2", with(&ImportOptions::time_column, "1"));
  check_mentions(refusal_of("#graphmill:graph names\na\tb\n", no_target), {"input.txt", "other end"});
}

TEST_CASE("RDF whose ends are given by number stays a table") {
  const ImportOptions options = with(&ImportOptions::source_column, "1", with(&ImportOptions::target_column, "3"));
  CHECK(edges_of("<a> <knows> <b> .\n", options) == "<a>><b>");
}

TEST_CASE("Ligra's lists are read with their weights, and checked against their counts") {
  const Read read = read_text("AdjacencyGraph\n4\n3\n0\n2\n2\n3\n1\n2\n0\n");
  CHECK(read.edge_text() == "0>1 0>2 2>0");
  CHECK(read.node_text() == "1 3");
  CHECK(edges_of("WeightedAdjacencyGraph\n2 2\n0 1\n1 0\n5 -0.5") == "0>1:5 1>0:-0.5");
  check_mentions(refusal_of("AdjacencyGraph\n2\n2\n0\n1\n1\n"), {"line 7", "cut off"});
  check_mentions(refusal_of("AdjacencyGraph\n2\n1\n0\n1\n2\n"), {"line 6", "target '2'"});
  check_mentions(refusal_of("AdjacencyGraph\n2\n1\n0\n2\n1\n"), {"line 5", "offset '2'"});
  check_mentions(refusal_of("AdjacencyGraph\n2\n1\n0\n1\n1\n7\n"), {"line 7", "more follows"});
}

}  // namespace graphmill::test
