// Inputs that could be misread without any error, each beside the ordinary edge lists that resemble it.
#include <fmt/format.h>

#include "graphmill/error.hpp"
#include "support/read.hpp"

namespace graphmill::test {

TEST_CASE("a named index column is no end") {
  for (const char* index : {"id", "index", "X", "row", "edge_id", "...1"}) {
    CAPTURE(index);
    const std::string text = fmt::format("{},node1,node2\n0,10,20\n1,20,30\n", index);
    CHECK(edges_of(text) == "10>20 20>30");
    CHECK(edges_of(text, with(&ImportOptions::source_column, "node1")) == "10>20 20>30");
    CHECK(edges_of(fmt::format("{},a,b,weight\n1,p,q,5\n2,q,r,6\n", index)) == "p>q:5 q>r:6");
  }
  CHECK(edges_of("id,friend,weight\n1,2,5\n2,3,6\n") == "1>2:5 2>3:6");
  CHECK(edges_of("id,friend,since\n1,2,5\n1,3,6\n") == "1>2 1>3");
  CHECK(edges_of("id1,id2,kind\n1,2,5\n2,3,6\n") == "1>2 2>3");
  CHECK(edges_of("row,col,value\n1,2,5\n2,3,6\n") == "1>2 2>3");
  CHECK(read_text("id,parent,depth\n1,7,5\n2,7,6\n").edge_text() == "1>7 2>7");
  const std::string doubtful = "id,who,whom\n1,7,5\n2,7,6\n";
  CHECK(read_text(doubtful).edge_text() == "1>7 2>7");
  check_mentions(read_text(doubtful).warnings, {"'id'", "--source-column"});
  CHECK(edges_of(doubtful, with(&ImportOptions::target_column, "who", with(&ImportOptions::source_column, "id"))) ==
        "1>7 2>7");
}

TEST_CASE("a rank in a node's record is no neighbour") {
  const std::string text = GENERATE(
      "1\t1.0|2,3\n2\t1.0|3\n4\t1.0|\n", "1\t2,3\t0.25\n2\t3\t0.5\n4\t\t1e-05\n", "1\t1.0,2,3\n2\t1.0,3\n4\t1.0\n",
      "1\t1.0\t2,3\n2\t1.0\t3\n4\t1.0\t\n", "1\t0.25\t[2, 3]\n2\t0.5\t[3]\n4\t0.25\t[]\n",
      "1\t[1.0, [2, 3]]\n2\t[1.0, [3]]\n4\t[1.0, []]\n", "1\t(0, [2, 3], 'a]')\n2\t(1, [3], 'b')\n4\t(2, [], 'c')\n");
  CAPTURE(text);
  for (const InputFormat format : {InputFormat::automatic, InputFormat::adjacency}) {
    const Read read = read_text(text, with(&ImportOptions::format, format));
    CHECK(read.edge_text() == "1>2 1>3 2>3");
    CHECK(read.node_text() == "4");
  }
}

TEST_CASE("ranked records are told from weighted edges") {
  CHECK(edges_of("\"a\"\t[[\"b\", \"c\"], 0.5]\n") == "a>b a>c");
  CHECK(edges_of("a\t0.5\tb,c\nb\t0.5\tc\n") == "a>b a>c b>c");
  CHECK(edges_of("a\tb,c\t0.5\nb\tc\t0.5\nc\ta\t0.5\n") == "a>b a>c b>c c>a");
  CHECK(edges_of("1\t1.0|2\n") == "1>2");
  CHECK(edges_of("1\t[[2, 0.5]]\n") == "1>2:0.5");
  CHECK(edges_of("1\t2\t0.25\n2\t3\t0.5\n") == "1>2:0.25 2>3:0.5");
  CHECK(edges_of("1\t2.0\t7\n2\t3.0\t8\n") == "1>2:7 2>3:8");
  CHECK(edges_of("Oslo\tLyon,FR\t0.5\n") == "Oslo>Lyon,FR:0.5");
  check_mentions(refusal_of("1\t2,3\t0.5\n2\t3\t0.5\n3\t1,2\n"), {"line 3", "rank"});
}

TEST_CASE("a matrix without labels is refused, since it could be a few edges") {
  std::string large;
  for (int cell = 1; cell <= 150 * 150; ++cell)
    large += fmt::format("{:.1e}{}", cell % 7 == 0 ? 1.0 : 0.0, cell % 150 == 0 ? '\n' : ' ');
  for (const char* text : {"0 1 0\n0 0 1\n1 0 0\n", "0 5 2\n5 0 3\n2 3 0\n", large.c_str()}) {
    check_mentions(refusal_of(text), {"--format matrix", "--format edges"});
    CHECK(refusal_of(text, with(&ImportOptions::format, InputFormat::edges)).empty());
  }
  CHECK(read_text("# Nodes: 2 Edges: 3\n0 0 1\n0 1 1\n1 0 1\n").edges.size() == 3);
  CHECK(read_text("from,to,n\n0,0,1\n0,1,1\n1,0,1\n").edges.size() == 3);
  CHECK(edges_of("0 1\n1 0\n") == "0>1 1>0");
  CHECK(edges_of("0 1 1\n1 2 1\n2 0 1\n") == "0>1:1 1>2:1 2>0:1");
  CHECK(edges_of(",0,1,2\n0,1,2,5\n1,2,3,5\n2,3,1,5\n") == "1>2:5 2>3:5 3>1:5");
}

TEST_CASE("headers may have types and id spaces") {
  CHECK(edges_of("~id,~from,~to,weight:Double\ne1,a,b,2\n") == "a>b:2");
  CHECK(edges_of(":END_ID(P),weight:float,who:START_ID(P)\n1,0.5,2\n") == "2>1:0.5");
  const std::string roles = ":START_ID(Person),role,:END_ID(Movie)\n1,Neo,2\n";
  check_mentions(read_text(roles).warnings, {"Person", "Movie", "--bipartite"});
  CHECK(edges_of(roles, with(&ImportOptions::bipartite, true)) == "1>2");
}

TEST_CASE("rows may give their direction") {
  CHECK_FALSE(read_text("Source,Target,Type\n1,2,Undirected\n").reading.directed);
  CHECK(read_text("Source,Target,Type\n1,2,Directed\n").reading.directed);
  CHECK(read_text("Source,Target,Type\n1,2,friend\n").reading.directed);
  CHECK_FALSE(read_text("a -- b\n").reading.directed);
  CHECK(edges_of("a <- b 2\nb -> c 3\n") == "b>a:2 b>c:3");
  for (const char* mixed : {"Source,Target,Type\n1,2,Undirected\n2,3,Directed\n", "\n1 -> 2\n2 -- 3\n"}) {
    check_mentions(refusal_of(mixed), {"line 3", "--undirected"});
    CHECK(edges_of(mixed, with(&ImportOptions::directed, false)) == "1>2 2>3");
  }
}

TEST_CASE("a folder's other files are not read as edges") {
  const Sandbox sandbox;
  const auto edges = [&](const char* folder, const ImportOptions& options) {
    return read_inputs({sandbox.path(folder)}, options, sandbox.roomy()).edge_text();
  };
  sandbox.write("gephi/edges.csv", "Source,Target\na,b\n");
  const std::filesystem::path nodes = sandbox.write("gephi/nodes.csv", "Id,Label\na,Ann\n");
  CHECK_THROWS_AS(edges("gephi", {}), InputError);
  CHECK(edges("gephi", with(&ImportOptions::nodes, nodes)) == "a>b");

  for (const char* side : {"net/README.x", "net/meta.x", "net/ent.x.name"}) sandbox.write(side, "some words here\n");
  sandbox.write("net/out.x", "% sym\n1 2\n");
  CHECK(edges("net", {}) == "1>2");
  sandbox.write("links/citation.txt", "1 2\n");
  sandbox.write("links/rel.txt", "2 3\n");
  CHECK(edges("links", {}) == "1>2 2>3");
}

TEST_CASE("default column names are a header above other ids") {
  for (const char* header : {"V1,V2", "X1,X2", "_c0,_c1", "node1,node2"}) {
    CHECK(edges_of(fmt::format("{}\nnode_21,node_24\n", header)) == "node_21>node_24");
  }
  CHECK(edges_of("V1,V2\nV7,V10\n") == "V1>V2 V7>V10");
  CHECK(edges_of("X1,X2\nY1,Y2\n") == "X1>X2 Y1>Y2");
  check_mentions(refusal_of("0,1\na,b\n"), {"line 1", "--header"});
  CHECK(edges_of("0,1,2\na,b,5\n", with(&ImportOptions::header, true)) == "a>b:5");
}

TEST_CASE("ids that a spreadsheet has mangled are refused") {
  const ImportOptions exact = with(&ImportOptions::ids, IdKind::integer);
  check_mentions(refusal_of("999;1.000\n"), {"thousands", "--ids integer"});
  CHECK(edges_of("999;1.000\n", exact) == "999>1");
  check_mentions(refusal_of("1,2\n1.23457E+11,2\n"), {"line 2", "lost digits", "--ids integer"});
  CHECK(edges_of("1.23457E+11,2\n", exact) == "123457000000>2");
  CHECK(edges_of("1.000000000000000000e+00 7e0\n1e5 1.2e+07\n2.000 1.234567E7\n") == "100000>12000000 1>7 2>12345670");
}

TEST_CASE("a missing id in the first edge does not make ids names") {
  check_mentions(refusal_of("1.0,nan\n2.0,3.0\n"), {"line 1", "'nan'"});
  check_mentions(refusal_of("from,to\nNA,1\n2,3\n"), {"line 2", "'NA'"});
  CHECK(edges_of("Nan,Bob\nBob,Cy\n") == "Bob>Cy Nan>Bob");
  CHECK(read_text("1,NA\n2,EU\n").edge_text() == "1>NA 2>EU");
}

TEST_CASE("Graphalytics properties may be spelt in several ways") {
  const Sandbox sandbox;
  sandbox.write("a.properties", GENERATE("directed = False\n", "graph.a.directed: FALSE\n"));
  CHECK_FALSE(read_inputs({sandbox.write("a.e", "1 2\n")}, {}, sandbox.roomy()).reading.directed);
}

TEST_CASE("pairs are not taken for names") {
  for (const char* text : {"[\"a\", \"b\"]\t3\n", "1,2\t3\n", "(1, 2)\t3\n", "Row(src=1, dst=2)\n"}) {
    check_mentions(refusal_of(text), {"line 1", "--ids string"});
    CHECK(read_text(text, with(&ImportOptions::ids, IdKind::string)).edges.size() == 1);
  }
  CHECK(edges_of("Lyon, FR\t3\n") == "Lyon, FR>3");
}

TEST_CASE("a refusal names the likely cause") {
  const std::string counted = "# c\n3 2\n1 2 0.5\n2 3 4\n";
  check_mentions(refusal_of(counted), {"line 2", "--skip-lines 2"});
  CHECK(edges_of(counted, with(&ImportOptions::skip_lines, 2U)) == "1>2:0.5 2>3:4");
  check_mentions(refusal_of("from,to,weight\n1,2,1,5\n"), {"line 2", "decimal comma"});
  check_mentions(refusal_of("1 2\n2 3\n" + std::string(64, '\0')), {"cut off or padded"});
  check_mentions(refusal_of(std::string(2000, 'a') + " b\nb c" + std::string(64, '\0')), {"line 2", "padded"});
}

TEST_CASE("a NetworkX edge without a weight weighs 1") {
  CHECK(edges_of("1 2 {}\n2 3 {}\n3 4 {'weight': 5}\n") == "1>2:1 2>3:1 3>4:5");
}

}  // namespace graphmill::test
