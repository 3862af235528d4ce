#include <fmt/format.h>

#include "support/read.hpp"

namespace graphmill::test {

TEST_CASE("adjacency lists are recognised in each style") {
  const std::string text = GENERATE("1: 2, 3\n2: 3\n4:\n", "1:2,3\n2:3\n4:", "node\tneighbours\n1\t2,3\n2\t3\n4\t\n",
                                    "1\t2,3|0|GRAY\n2\t3|Integer.MAX_VALUE|WHITE\n4\t|9|WHITE\n",
                                    "\"1\"\t[\"2\", \"3\"]\n\"2\"\t[3]\n\"4\"\t[]\n");
  CAPTURE(text);
  const Read read = read_text(text);
  CHECK(read.edge_text() == "1>2 1>3 2>3");
  CHECK(read.node_text() == "4");
}

TEST_CASE("adjacency lists may have weights and names") {
  CHECK(edges_of("P\t{'Q': 5, 'R': 1}\nR\t{}\n") == "P>Q:5 P>R:1");
  CHECK(edges_of(R"("a")"
                 "\t"
                 R"({"Zo\u00eb \ud83d\ude00": 0.5})") == "a>Zoë 😀:0.5");
  CHECK(edges_of("[1,0,[[2,0.5],[3,1]]]\n[2,0,[]]\n") == "1>2:0.5 1>3:1");
  CHECK(edges_of("1\t2:5,3:1\n2\t3:4\n") == "1>2:5 1>3:1 2>3:4");
  CHECK(edges_of("New York: Los Angeles, Boston\nBoston:\n") == "New York>Boston New York>Los Angeles");
  const ImportOptions bare = with(&ImportOptions::format, InputFormat::adjacency);
  CHECK(edges_of("1 2 3\n# c\n2 3\n3", bare) == "1>2 1>3 2>3");
  CHECK(edges_of("1\t2,7\t3,8\n", bare) == "1>2:7 1>3:8");
  CHECK(edges_of("a,b,c\nb,c\n", bare) == "a>b a>c b>c");
  check_mentions(refusal_of("a\t{'b': 1}\nb\t{'c'}\n"), {"line 2", "weight"});
  CHECK(read_text("1 2\n2 3 x\n3 1\n", with(&ImportOptions::skip_bad_lines, true, bare)).edge_text() == "1>2 3>1");
}

TEST_CASE("an adjacency line may be far longer than the window") {
  std::string text = "0:";
  for (int i = 1; i <= 100000; ++i) text += fmt::format(" {},", 1000000000000000000 + i);
  CHECK(read_text(text + "\n1: 0\n").edges.size() == 100001);
  check_mentions(refusal_of(text + "\n1: x\n"), {"line 2"});
}

TEST_CASE("Matrix Market") {
  const auto matrix = [](std::string_view kind, std::string_view body) {
    return fmt::format("%%MatrixMarket matrix {}\n% c\n{}", kind, body);
  };
  const Read symmetric = read_text(matrix("coordinate pattern symmetric", "3 3 1\n2 1\n"));
  CHECK(symmetric.edge_text() == "2>1");
  CHECK(symmetric.node_text() == "1 2 3");
  CHECK_FALSE(symmetric.reading.directed);
  const Read oblong = read_text(matrix("coordinate Real General", "1 2 1\n1 2 -1.5e0\n"));
  CHECK(oblong.edge_text() == "1>2:-1.5");
  CHECK(oblong.node_text() == "1 right:1 right:2");

  const std::string complex = matrix("coordinate complex hermitian", "2 2 1\n2 1 1 1\n");
  CHECK(edges_of(complex, with(&ImportOptions::weight_column, "none")) == "2>1");
  check_mentions(refusal_of(complex), {"--weight-column none"});
  CHECK(edges_of(matrix("array real general", "2 2\n0\n3\n4\n0\n")) == "1>2:4 2>1:3");
  CHECK(edges_of(matrix("array integer symmetric", "3 3\n0\n5\n0\n0\n6\n7\n")) == "2>1:5 3>2:6 3>3:7");
  check_mentions(refusal_of(matrix("array real general", "2 2\n5\n")), {"4 entries", "cut off"});
  check_mentions(refusal_of(matrix("coordinate pattern general", "4 4 37\n2 1\n")), {"37", "cut off"});
  check_mentions(refusal_of(matrix("coordinate pattern general", "4 4 1\n0 1\n")), {"line 4", "1 to 4"});
  check_mentions(refusal_of(matrix("coordinate pattern general", "99999999999 9 0\n")), {"line 3", "limit"});
  check_mentions(refusal_of("2 2 1\n1 2 5\n", {}, "a.mtx"), {"%%MatrixMarket"});
}

TEST_CASE("DIMACS") {
  const Read roads = read_text("c roads\np sp 3 2\nc arcs\na 1 2 7\nc more\na 2 1 8\n");
  CHECK(roads.edge_text() == "1>2:7 2>1:8");
  CHECK(roads.node_text() == "1 2 3");
  CHECK(edges_of("p min 2 1\nn 1 5\nn 2 -5\na 1 2 0 9 4\n") == "1>2:4");
  CHECK(edges_of("p tw 2 1\nc x\n1 2\n") == "1>2");
  CHECK_FALSE(read_text("p edge 2 1\ne 1 2\n").reading.directed);
  CHECK(edges_of("c d\np q\n") == "c>d p>q");
  check_mentions(refusal_of("p sp 2 2\na 1 2 7\n"), {"cut off"});
  check_mentions(refusal_of("p sp 2 1\na 1 3 7\n"), {"line 2", "1 to 2"});
  check_mentions(refusal_of("p cnf 2 1\n1 -2 0\n"), {"cnf"});
}

TEST_CASE("METIS") {
  const Read path = read_text("% c\n4 2\n2\n1 4\n\n2\n");
  CHECK(path.edge_text() == "1>2 2>4");
  CHECK(path.node_text() == "1 2 3 4");
  CHECK_FALSE(path.reading.directed);
  CHECK(edges_of("2 1 111 2\n9 8 8 2 5\n9 8 8 1 5\n") == "1>2:5");
  CHECK(edges_of("2 1\n2\n1\n", with(&ImportOptions::directed, true)) == "1>2 2>1");

  const std::string triangle = "3 3\n2 3\n1 3\n1 2\n";
  CHECK(read_text(triangle).reading.format == "edges");
  CHECK(read_text(triangle, {}, "a.graph").reading.format == "metis");
  check_mentions(refusal_of("3 1\n2\n3\n\n", {}, "a.graph"), {"both its ends"});
  check_mentions(refusal_of("9 1\n2\n1\n", {}, "a.graph"), {"cut off"});
}

TEST_CASE("numbered nodes can be read as names") {
  const std::string text = GENERATE("%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2\n",
                                    "p edge 3 1\ne 1 2\n", "3 1\n2\n1\n\n");
  const Read read = read_text(text, with(&ImportOptions::ids, IdKind::string));
  CHECK(read.reading.named);
  CHECK(read.edge_text() == "1>2");
  CHECK(read.node_text() == "1 2 3");
}

TEST_CASE("Graphalytics edges bring their vertices and direction") {
  const Sandbox sandbox;
  const std::filesystem::path edges = sandbox.write("g/a.e", "1 2 0.5");
  sandbox.write("g/a.v", "1\n2\n9");
  sandbox.write("g/a.properties", "graph.a.directed = false\n");
  for (const std::filesystem::path& input : {edges, sandbox.path("g")}) {
    const Read read = read_inputs({input}, {}, sandbox.roomy());
    CHECK(read.edge_text() == "1>2:0.5");
    CHECK(read.node_text() == "1 2 9");
    CHECK_FALSE(read.reading.directed);
  }
  const ImportOptions listed = with(&ImportOptions::nodes, sandbox.write("nodes.csv", "Id,Label\n7,seven\n"));
  CHECK(read_inputs({edges}, listed, sandbox.roomy()).node_text() == "7");
  CHECK(read_text("", listed).node_text() == "7");
}

TEST_CASE("binary pairs") {
  const std::string pairs("\1\0\0\0\xff\xff\xff\xff\0\1\0\0\2\0\0\0", 16);
  const ImportOptions binary = with(&ImportOptions::format, InputFormat::binary);
  CHECK(edges_of(pairs, binary) == "1>4294967295 256>2");
  CHECK(edges_of(std::string("\1\0\0\0\2\0\0\0\0\0\xc0\x3f", 12), with(&ImportOptions::weight_column, "3", binary)) ==
        "1>2:1.5");
  check_mentions(refusal_of(pairs + "\1", binary), {"cut off", "offset 16"});
  check_mentions(refusal_of(piped_through("gzip", pairs + "\1"), binary), {"cut off", "offset 16"});
  check_mentions(refusal_of(pairs), {"--format binary"});
  check_mentions(refusal_of("1 2\n2 3\n", binary), {"text"});
}

}  // namespace graphmill::test
