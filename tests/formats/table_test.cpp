#include "graphmill/error.hpp"
#include "support/read.hpp"

namespace graphmill::test {

using Options = ImportOptions;

TEST_CASE("a table gives the same edges however it was saved") {
  const std::string text = GENERATE(
      "1 2 0.5\n2 3 4\n", "# c\r\n1\t2\t0.5\r\n\r\n% c\r\n2 3  4 \r\n", "1,2,.5\r2,3,4e0", "1 2 0.5\r\r\n2 3 4\r\r\n",
      "\xef\xbb\xbf"
      "Weight,Target,Source\n0.5,2,1\n4,3,2\n",
      "Flights in March\n\nsource;target;COST\n1;2;0,5\n;;\n2;3;4\n", "sep=|\na|b|weight\n1|2|0.5\n2|3|4\n",
      "Exported,today,\nfrom,to,Distance (km)\n1,2,0.5\n2,3,4\n", ",u,v,weight\n0,1,2,0.5\n1,2,3,4.0\n",
      ",0,1,2\n0,1,2,0.5\n1,2,3,4\n", "\"from\" \"to\" \"weight\"\n\"1\" 1 2 0.5\n\"2\" 2 3 4\n",
      "\"1\", \"2\", \"0,5\"\n\"2\", \"3\", \"4\"\n", "1 2 0,5\n2 3 4,0\n", "1 2\t0.5\n2 3\t4\n",
      "1.0e+00 2.0e+00 5.0e-01\n2.0e+00 3.0e+00 4.0e+00\n", "1 2 0.5 # first\n2 3 4 #second\n", "1,2,0.5,\n2,3,4,\n",
      "1,2,0.5 # one, two\n2,3,4\n", "1 2 {'weight': 0.5}\n2 3 {'colour': 'red', 'weight': 4}\n",
      "| src | dst | weight |\n|---|---|---|\n| 1 | 2 | 0.5 |\n| 2 | 3 | 4 |\n", "1 -> 2 0.5\n2 -> 3 4\n",
      "# weight target source\n0.5 2 1\n4 3 2\n", "% asym positive\n1,2,0.5\n2,3,4\n",
      "source,target,weight\n1,2,0.5\nsource,target,weight\n2,3,4\n",
      "source,note,target,weight\n1,\"two\nlines\",2,0.5\n2,,3,4\n");
  CAPTURE(text);
  const Read read = read_text(text);
  CHECK(read.edge_text() == "1>2:0.5 2>3:4");
  CHECK_FALSE(read.reading.named);
  CHECK(read.warnings.empty());
}

TEST_CASE("names are kept as typed") {
  CHECK(edges_of("a,b\rb,c\r") == "a>b b>c");
  CHECK(edges_of("00501 501\n") == "00501>501");
  CHECK(edges_of("a#1 b\nb c#2\n") == "a#1>b b>c#2");
  CHECK(edges_of("%C3%89ire\tBede\n") == "%C3%89ire>Bede");
  CHECK(edges_of("Lyon, FR\tNew York\nNew York\tOslo\n") == "Lyon, FR>New York New York>Oslo");
  CHECK(edges_of("Ann Lee   Bob Ray\nBob Ray   Cy Young\n") == "Ann Lee>Bob Ray Bob Ray>Cy Young");
  CHECK(edges_of("from,to\n\"a, \"\"b\"\"\",\" c\nd\"\n") == "a, \"b\"> c\nd");
  CHECK(edges_of("\"Weird Al\" Y\tb\n") == "\"Weird Al\" Y>b");
  CHECK(edges_of("1.0 2\n", with(&Options::ids, IdKind::string)) == "1.0>2");
}

TEST_CASE("a first row is a header only on evidence") {
  CHECK(edges_of("x y\n1 2\n") == "1>2");
  CHECK(edges_of("gene_a,gene_b\nTP53,MDM2\n") == "TP53>MDM2");
  CHECK(read_text("who,whom,score\nann,bob,3\n").edge_text() == "ann>bob");
  CHECK(edges_of("node1 node2\nnode3 node4\n") == "node1>node2 node3>node4");
  CHECK(read_text("a b\nfrom to\n").edge_text() == "a>b from>to");
  CHECK(edges_of("x 1\n1 2\n") == "1>2 x>1");
  CHECK(edges_of("a b\nc d\n", with(&Options::header, true)) == "c>d");
  CHECK(edges_of("from to\nc d\n", with(&Options::header, false)) == "c>d from>to");
  CHECK(edges_of("2 1\n5 6 7\n", with(&Options::skip_lines, 1U)) == "5>6:7");
}

TEST_CASE("a first row that may be a header in unknown words is warned of") {
  std::string text = "who,whom\n";
  for (char leaf = 'a'; leaf < 'm'; ++leaf) text.append("hub,").append(1, leaf).append("\n");
  check_mentions(read_text(text).warnings, {"'who'", "--header"});
  CHECK(read_text(text, with(&Options::header, false)).warnings.empty());
  CHECK(read_text(text + "whom,hub\n").warnings.empty());
}

TEST_CASE("columns are chosen by name or number") {
  const std::string text = "id,a,b,n,when\n9,1,2,5,1970-01-02\n";
  Options options = with(&Options::source_column, "B", with(&Options::target_column, "2"));
  CHECK(edges_of(text, options) == "2>1");
  options.weight_column = "n";
  options.time_column = "when";
  CHECK(edges_of(text, options) == "2>1:5@86400");
  CHECK(read_text(text, options).reading.columns == "source 3 (b), target 2 (a), weight 4 (n), time 5 (when)");
  CHECK(edges_of("1 2 30\n", with(&Options::time_column, "3")) == "1>2@30");
  CHECK(edges_of("1 2 1970-01-01 00:01:00\n", with(&Options::time_column, "3")) == "1>2@60");
  CHECK(edges_of("1 2 x\n") == "1>2");
  CHECK(edges_of("1 2 3\n", with(&Options::weight_column, "none")) == "1>2");
  CHECK(edges_of("# u v sign\n1 2 -1\n", with(&Options::time_column, "sign")) == "1>2@-1");
  CHECK(edges_of("1::2::5\n", with(&Options::delimiter, "::")) == "1>2:5");
  CHECK_THROWS_AS(read_text(text, with(&Options::weight_column, "price")), UsageError);
  CHECK_THROWS_AS(read_text(text, with(&Options::source_column, "6")), UsageError);
}

TEST_CASE("a table that cannot be read for sure is refused, with the line and the remedy") {
  check_mentions(refusal_of("1 2\n2 3\n3 x\n"), {"input.txt, line 3", "'x'", "--ids string"});
  check_mentions(refusal_of("# c\n1 2\n2 3\n6"), {"line 4", "cut off"});
  check_mentions(refusal_of("1 2 3\n2 3\n3 1 2 4\n"), {"line 2", "--format adjacency"});
  check_mentions(refusal_of("1\t2 3\n2\t3 4 5\n"), {"--format adjacency"});
  check_mentions(refusal_of("oops\na b\nb c\n"), {"line 1"});
  check_mentions(refusal_of("source,target\n1,2\n2,\n"), {"line 3", "empty"});
  check_mentions(refusal_of("1 2 nan\n2 3 1\n"), {"line 1", "nan"});
  check_mentions(refusal_of("1\t2\t1,200\n2\t3\t5\n"), {"line 1", "thousands"});
  check_mentions(refusal_of("1;2;1.200\n2;3;5\n"), {"line 1", "thousands"});
  check_mentions(refusal_of("target,weight,time\n1,2,3\n"), {"line 1", "--source-column"});
  check_mentions(refusal_of("a,b\n\"c,d\ne,f\n"), {"line 2", "quote"});
  check_mentions(refusal_of("a,b\nZo\xeb,c\n"), {"line 2", R"(Zo\xeb)", "--encoding"});
  check_mentions(refusal_of("(1, 2)\n(2, 3)\n"), {"brackets"});
  check_mentions(refusal_of("1,2,01/02/2024\n", with(&Options::time_column, "3")), {"line 1", "ambiguous"});
  check_mentions(refusal_of("# only a comment\n"), {"no edges"});
  check_mentions(refusal_of("source,target\n"), {"no edges"});
}

TEST_CASE("names and rows past the limits are refused") {
  const std::string longest(65536, 'x');
  CHECK(read_text(longest + " " + longest).edges.size() == 1);
  check_mentions(refusal_of("a " + longest + "x"), {"line 1", "limit"});
  std::string wide = "1 2\n";
  for (int i = 0; i < 5000; ++i) wide += "1 ";
  check_mentions(refusal_of(wide), {"line 2", "limit"});
  check_mentions(refusal_of("1 2\n" + std::string(2 << 20, '7')), {"line 2", "limit"});
  check_mentions(refusal_of("a,b\nb,\"" + std::string(2 << 20, 'x')), {"line 2", "limit"});
}

TEST_CASE("lines that are passed over are reported") {
  const Read read = read_text("1 2\noops\n2 3\n4\n", with(&Options::skip_bad_lines, true));
  CHECK(read.edge_text() == "1>2 2>3");
  CHECK(read.bad_lines == 2);
  check_mentions(read.warnings, {"2 bad lines", "line 2"});
  check_mentions(read_text("ai,ml\n#ai,#ml\n").warnings, {"line 2", "quotes"});
}

TEST_CASE("comments give direction and sides, and options override them") {
  CHECK_FALSE(read_text("# Undirected graph: x\n1 2\n").reading.directed);
  CHECK(read_text("# Directed graph\n# undirected graphs are elsewhere\n1 2\n").reading.directed);
  CHECK(read_text("% sym unweighted\n1 2\n", with(&Options::directed, true)).reading.directed);
  const Reading konect = read_text("% bip positive\n% 1 1 1\n1 1 5 \n").reading;
  CHECK((konect.bipartite && konect.weighted && !konect.directed));
  check_mentions(refusal_of("% sym dynamic\n1 2 -1 5\n"), {"--weight-column none"});
}

}  // namespace graphmill::test
