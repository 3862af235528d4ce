// The rule of src/formats/guess/ends.hpp, a line at a time, and the doubts that any row may raise.
#include <fmt/format.h>

#include "graphmill/error.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

std::string plain_rows(int count, std::string_view pattern) {
  std::string text;
  for (int row = 100; row < 100 + count; ++row) text += fmt::format(fmt::runtime(pattern), row, row + 1);
  return text;
}

}  // namespace

TEST_CASE("a header that names the ends is obeyed in silence") {
  const std::string text = GENERATE(
      "year,author1,author2\n2019,7,8\n2019,8,9\n",
      "created|Person1Id|Person2Id\n2012-01-05T10:00|7|8\n2012-01-06T10:00|8|9\n",
      "source,target,source_name,target_name,flag1,flag2\n7,8,Oslo,Bergen,0,1\n8,9,Bergen,Moss,1,0\n",
      "pl_from,pl_from_namespace,pl_target_id\n7,0,8\n8,4,9\n", "call_id,caller,callee\n7,7,8\n8,8,9\n",
      "#Interaction ID\tInteractor A\tInteractor B\n103\t7\t8\n117\t8\t9\n", "t,i,j\n20,7,8\n40,8,9\n",
      "sport,dport,srcip,dstip\n2020-01-01,0.5,7,8\n2020-01-01,1.5,8,9\n", "head,relation,tail\n7,0,8\n8,0,9\n",
      "s,p,o\n7,likes,8\n8,likes,9\n", "id,name,parent_id\n7,root,8\n8,kid,9\n",
      "year,donor,recipient\n2020,7,8\n2020,8,9\n", "user_id,user_name,friend_id,friend_name\n7,ann,8,bo\n8,bo,9,cy\n",
      "user_to,user_from\n8,7\n9,8\n", "court,surface,winner,loser\nA,clay,7,8\nA,clay,8,9\n",
      "from,to,person1,person2\n2020-01-01,2020-02-01,7,8\n2020-02-01,2020-03-01,8,9\n");
  CHECK(edges_of(text) == "7>8 8>9");
}

TEST_CASE("ordinary tables keep their reading in silence") {
  CHECK(edges_of("ann bo friend\nbo cy friend\ncy ann colleague\n") == "ann>bo bo>cy cy>ann");
  CHECK(edges_of("1 9 5\n2 9 6\n3 9 7\n") == "1>9:5 2>9:6 3>9:7");
  CHECK(edges_of("user,item,rating\nu1,i1,4\nu2,i1,5\n") == "u1>i1 u2>i1");
  CHECK(edges_of("employee_id,manager_id\n1,2\n") == "1>2");
  CHECK(edges_of("BRCA1,BRCA2\nTP53,MDM2\n") == "BRCA1>BRCA2 TP53>MDM2");
  CHECK(edges_of("1.1 1.2\n1.2 2.1\n") == "1.1>1.2 1.2>2.1");
  CHECK(edges_of("DRUG 1,DRUG 2,Effect\nCID01,CID02,rash\n") == "CID01>CID02");
}

TEST_CASE("any other table is warned of, with every candidate") {
  const auto [text, edges, candidate] = GENERATE(table<std::string, std::string, std::string>({
      {"page_id_from,title_from,page_id_to,title_to\n7,Oslo,8,Bergen\n", "7>8", "'title_to'"},
      {"name_l,name_r,unique_id_l,unique_id_r\nann,anne,7,8\n", "7>8", "'name_r'"},
      {"user,item,feature1,feature2\nu1,i1,0,1\nu2,i1,1,0\n", "u1>i1 u2>i1", "'feature2'"},
      {"order_no,customer,product\n501,ann,tea\n507,bo,jam\n", "ann>tea bo>jam", "'order_no'"},
      {"who,whom,where,how\n7,8,Oslo,train\n", "7>8", "'how'"},
      {"from,to,source,target\n7,8,web,print\n", "7>8", "'target'"},
      {"7 8 x y z\n8 9 x y z\n", "7>8 8>9", "column 5"},
  }));
  const Read read = read_text(text);
  CHECK(read.edge_text() == edges);
  check_mentions(read.warnings, {"--source-column", candidate});
}

TEST_CASE("a table without two columns of ids is refused, with its columns") {
  check_mentions(refusal_of("date,amount,note\n2020-01-01,1.5,foo\n"), {"line 1", "2 'amount'", "--source-column"});
  check_mentions(refusal_of("ann 0.5\nbo 0.25\n"), {"fractions", "--target-column"});
  CHECK(edges_of("ann 0.5\n", with(&ImportOptions::ids, IdKind::string)) == "ann>0.5");
}

TEST_CASE("a header may be narrower than the columns that are read") {
  ImportOptions options = with(&ImportOptions::header, true);
  CHECK(edges_of("1x\n1 2\n3 4\n", options) == "1>2 3>4");
  options.source_column = "2";
  CHECK(edges_of("1x\n1 2\n3 4\n", options) == "2>1 4>3");
}

TEST_CASE("a column of titles is no end, unless another refers to it") {
  check_mentions(read_text("doid_id,doid_name,gene\nD1,flu,25\nD1,flu,27\nD2,gout,25\n").warnings,
                 {"'doid_name') describes"});
  check_mentions(read_text("id,name,friend\n1,ann,bo\n2,bo,cy\n").warnings,
                 {"--source-column name --target-column friend"});
  CHECK(edges_of("id,name\n1,ann\n") == "1>ann");
}

TEST_CASE("a row of units is not told to become nodes") {
  check_mentions(refusal_of("from,to,distance\nint,int,km\n1,2,3\n"), {"line 2", "a header or a note"});
}

TEST_CASE("the reasons name each column's part") {
  const Reading reading = read_text("year,author1,author2,cost\n2019,ann,bo,3\n").reading;
  REQUIRE(reading.reasons.size() == 3);
  check_mentions(reading.reasons[0], {"column 2 ('author1')", "names are a pair"});
  check_mentions(reading.reasons[1], {"column 1 ('year') is no end", "time"});
  check_mentions(reading.reasons[2], {"column 4 ('cost') is the weight"});
}

TEST_CASE("an odd row does the same however late it is") {
  const int before = GENERATE(1, 40000);
  const std::string line = fmt::format("line {}:", before + 1);
  const Read stray =
      read_text(plain_rows(before, "{}\t{}\tx\n") + "1\t2\t\"Open Road\n3\t4\tplain\n5\t6\tSingle 12\"\n");
  CHECK(std::ssize(stray.edges) == before + 3);
  CHECK(stray.warnings.empty());
  check_mentions(read_text(plain_rows(before, "n{},n{}\n") + "n1,null\nn2,null\n").warnings,
                 {line, "--missing 'null'", "2 like"});
  check_mentions(read_text(plain_rows(before, "n{},n{}\n") + "n1,1.25018E+18\n").warnings, {line, "lost digits"});
}

TEST_CASE("a relation that turns out to be a node is warned of") {
  check_mentions(read_text(plain_rows(2000, "n{} hub n{}\n") + "hub hub n1\n").warnings,
                 {"line 2001", "'hub' is a node"});
}

TEST_CASE("a quoted field may still span lines between tabs") {
  CHECK(edges_of("from\tnote\tto\n1\t\"one\ntwo\"\t2\n") == "1>2");
}

TEST_CASE("conditions compare numbers as numbers and dates as dates") {
  const std::string text =
      "from,to,kind,time in days,day\n1,2,call,9,2024-01-05\n2,3,text,10.0,2024-01-06T12:00\n3,4,mail,NA,2024-02-01\n";
  const auto where = [&](std::vector<std::string> conditions) {
    return edges_of(text, with(&ImportOptions::where, std::move(conditions)));
  };
  CHECK(where({"time in days > 9"}) == "2>3");
  CHECK(where({"time in days=10"}) == "2>3");
  CHECK(where({"4 <= 10", "kind != text"}) == "1>2");
  CHECK(where({"kind in call, 'mail'"}) == "1>2 3>4");
  CHECK(where({"day >= 2024-01-06", "day < 2024-02-01"}) == "2>3");
  CHECK(where({"kind > d", "source in 1,2"}) == "2>3");
  for (const char* wrong :
       {"score > 1", "kind", "kind =", "day < 2024", "from < many", "from > 2024-01-01", "from => 1"}) {
    CAPTURE(wrong);
    CHECK_THROWS_AS(where({wrong}), UsageError);
  }
  check_mentions(refusal_of("1,2,5\n2,3,6\n3,4,x\n", with(&ImportOptions::where, std::vector<std::string>{"3 > 1"})),
                 {"line 3", "'x'"});
  ImportOptions stamped = with(&ImportOptions::where, std::vector<std::string>{"time > 2024-01-02"});
  stamped.time_column = "3";
  stamped.time_unit = TimeUnit::ms;
  CHECK(edges_of("1,2,1704100000000\n2,3,1704300000000\n", stamped) == "2>3@1704300000000");
}

TEST_CASE("a missing end leaves the other as a node") {
  ImportOptions options = with(&ImportOptions::missing, std::vector<std::string>{"NA", "0"});
  const Read read = read_text("NA,1\n2,3\n4,0\nNA,NA\n", options);
  CHECK((read.edge_text() == "2>3" && read.node_text() == "1 4" && !read.reading.named));
  options.bipartite = true;
  CHECK(read_text("NA,1\n2,3\n", options).node_text() == "right:1");
}

TEST_CASE("triples give first to third") {
  const Read sif = read_text("a pp b c\nd\nb pd c\n", {}, "net.sif");
  CHECK((sif.edge_text() == "a>b a>c b>c" && sif.node_text() == "d" && sif.warnings.empty()));
  ImportOptions options = with(&ImportOptions::format, InputFormat::triples);
  CHECK(edges_of("1 0 2\n2 1 3\n", options) == "1>2 2>3");
  options.where = {"predicate = 1"};
  CHECK(edges_of("1 0 2\n2 1 3\n", options) == "2>3");
}

TEST_CASE("a matrix with labels is found by itself") {
  const std::string text =
      GENERATE(",a,b,c\na,0,2,0\nb,0,0,3\nc,0,0,0\n", "  a b c\na 0 2 0\nb 0 0 3\nc 0 0 0\n",
               "node;a;b;c\na;;2;\nb;;;3\nc;;;\n", "\ta\tb\tc\na\t0\t4/2\tinf\nb\t-\t0\t3\nc\t0\t0\t0\n");
  CHECK(edges_of(text) == "a>b:2 b>c:3");
  CHECK(edges_of("x 0 1 0\ny 0 0 1\nz 1 0 0\n") == "x>y:1 y>z:1 z>x:1");
  CHECK(edges_of("x,y,z\n0,1,0\n0,0,1\n1,0,0\n") == "x>y:1 y>z:1 z>x:1");
  check_mentions(refusal_of(",a,b,c\na,0,#DIV/0!,0\nb,0,0,3\nc,1,0,0\n"), {"line 2", "#DIV/0!"});
  const ImportOptions matrix = with(&ImportOptions::format, InputFormat::matrix);
  CHECK(edges_of(",1,\n,,1\n,,\n", matrix) == "1>2:1 2>3:1");
  check_mentions(refusal_of("0 1 0\n0 0 1\n", matrix), {"2 rows and 3 columns", "cut off"});
  check_mentions(refusal_of("0 1 0\n0 0 1\n0 1\n", matrix), {"line 3", "2 fields"});
}

TEST_CASE("a node's distance is no neighbour") {
  const std::string text = GENERATE("1 -> 2,3\n2 \u2192 1\n3 ->\n", "1\t2,3\t0\n2\t1\tInteger.MAX_VALUE\n3\t\t1\n",
                                    "1 0 2:3:\n2 10000 1:\n3 10000\n", "1\t0\t2,3\n2\tINF\t1\n3\tINF\t\n",
                                    "1\t2,3|0|V\n2\tNULL|1|Q\n2\t1|9|U\n", "\"1\"\t\"2,3|0|V\"\n\"2\"\t\"1|1|Q\"\n");
  CHECK(edges_of(text) == "1>2 1>3 2>1");
  CHECK(edges_of("\"1\"\t\"{'2': 1, '3': 5}|0|['1']|V\"\n") == "1>2:1 1>3:5");
  for (const char* weighted :
       {"1 0 2,10;3,5;\n2 9999 3,1;\n", "1\t0\t2:10,3:5\n2\t9999\t3:1\n", "1 0 2,10:3,5:\n2 9999 3,1:\n"}) {
    CHECK(edges_of(weighted) == "1>2:10 1>3:5 2>3:1");
  }
  CHECK(edges_of("A 0 B,C\nB inf A,D\n") == "A>B A>C B>A B>D");
  CHECK(edges_of("A 0 B;C;\nB 99 A;\n") == "A>B A>C B>A");
  CHECK(edges_of("1 2 09:30\n2 3 01:02:03\n") == "1>2 2>3");
  CHECK(edges_of("1\t2\t0,5\n2\t3\t1,25\n") == "1>2:0.5 2>3:1.25");
  CHECK(edges_of("1 -> 2 0,5\n") == "1>2:0.5");
}

}  // namespace graphmill::test
