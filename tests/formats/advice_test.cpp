// Each message that names an option, with the graph that following it must give, in silence.
#include "support/advice.hpp"

#include "graphmill/error.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

// Its refusal, or its warnings and what an analysis of weights would add.
std::string all_said_of(std::string_view text, const ImportOptions& options) {
  try {
    const Read read = read_text(text, options);
    return read.warnings + read.reading.weight_doubt;
  } catch (const Error& error) {
    return error.what();
  }
}

struct Advice {
  std::string_view text;
  std::string_view option;
  std::string_view edges;
  ImportOptions given{};
};

}  // namespace

TEST_CASE("advice leads to the right graph") {
  const ImportOptions timed = with(&ImportOptions::time_column, "3");
  const std::vector<Advice> cases = {
      {"0,10,20\n1,20,30\n2,30,10\n", "--source-column 2", "10>20 20>30 30>10"},
      {"0,10,20\n1,20,30\n2,30,10\n", "--source-column 1", "0>10:20 1>20:30 2>30:10"},
      {"1082040961 1 2\n1082040970 2 3\n", "--source-column", "1>2 2>3"},
      {"ann,2020-01-01,bo\nbo,2020-01-02,cy\n", "--source-column", "ann>bo bo>cy"},
      {"2019,ann,bo\n2019,cy,di\n", "--source-column", "ann>bo cy>di"},
      {"a likes b\nb hates c\n", "--source-column", "a>b b>c"},
      {"Q1 P1 Q5\nQ2 P1 Q5\nQ5 P1 Q7\n", "--source-column", "Q1>Q5 Q2>Q5 Q5>Q7"},
      {"sex1,sex2,who1,who2\nf,m,ann,bo\nm,f,bo,cy\nf,m,cy,di\nm,f,di,ann\n", "--source-column who1",
       "ann>bo bo>cy cy>di di>ann", with(&ImportOptions::header, true)},
      {"id,who,whom\n1,7,5\n2,7,6\n", "--source-column who", "7>5 7>6"},
      {"turn_id,node_id,in_link_id,out_link_id\n1,1,7,8\n2,2,8,9\n3,3,5,6\n", "--source-column in_link_id",
       "5>6 7>8 8>9"},
      {"userId,movieId\n1,2\n2,3\n", "--bipartite", "1>2 2>3"},
      {"userId,movieId\n1,2\n2,3\n", "--no-bipartite", "1>2 2>3"},
      {"from,to,km\na,b,2\n", "--weight-column km", "a>b:2"},
      {"from,to,km\na,b,2\n", "--weight-column none", "a>b"},
      {"y a 1/2\na m 1/4\n", "--weight-column 3", "a>m:0.25 y>a:0.5"},
      {"a b {'name': 'x', 'length': 50}\n", "--weight-column", "a>b:50"},
      {"1 2 1082040961\n", "--time-column", "1>2@1082040961"},
      {"1 2 1082040961\n", "--weight-column", "1>2:1082040961"},
      {"1 2 3\n2 3 Integer.MAX_VALUE\n", "--weight-column", "1>2 2>3"},
      {"% sym dynamic\n1 2 -1 5\n", "--weight-column", "1>2"},
      {"a\t{'b': 1}\nb\t{'c'}\n", "--weight-column", "a>b b>c"},
      {"1,2,1704100000000000001\n", "--time-unit", "1>2@1.7041e+18", timed},
      {"id,from,to\n1,10,20\n2,20,30\nTotal,30,50\n", "--where", "10>20 20>30"},
      {"id,from,to\n1,10,20\n2,20,30\nTotal,30,50\n", "--ids", "10>20 20>30 30>50"},
      {"1,0,2:3:\n2,9,3:\n", "--format edges", "1>0 2>9"},
      {"year,author1,author2\n", "--no-header", "year>author1"},
      {"ann,bo\ncy,NA\n", "--missing 'NA'", "ann>bo"},
      {"ZA,NA\nNA,AO\n", "--missing none", "NA>AO ZA>NA"},
      {"1,2\n2,\\N\n", "--missing", "1>2"},
      {"ann,bo\nbo,\n", "--missing", "ann>bo"},
      {"ann,1.25018E+18\n", "--ids", "ann>1.25018E+18"},
      {"1,2\n1.23457E+11,2\n", "--ids", "123457000000>2 1>2"},
      {"999;1.000\n", "--ids", "999>1"},
      {"1 2\n2 x\n", "--ids", "1>2 2>x"},
      {"1/2,3\n2,3\n", "--ids", "1/2>3 2>3"},
      {"1,2,\"Open\n3,4,x\n5,6,y\"\n", "--no-quotes", "1>2 3>4 5>6"},
      {"1,2,\"Open\n3,4,x\n5,6,y\"\n", "--quotes", "1>2"},
      {"a,b\n\"Low,a\n", "--no-quotes", "\"Low>a a>b"},
      {"5 4\n1 2\n2 3\n3 4\n1 5\n", "--skip-lines", "1>2 1>5 2>3 3>4"},
      {"5 4\n1 2\n2 3\n3 4\n1 5\n", "--no-header", "1>2 1>5 2>3 3>4 5>4"},
      {"3 2\n1 2 0.5\n2 3 4\n", "--skip-lines", "1>2:0.5 2>3:4"},
      {"Paper,Cites\nabc,def\n", "--header", "abc>def"},
      {"Paper,Cites\nabc,def\n", "--no-header", "Paper>Cites abc>def"},
      {"0,1\na,b\n", "--header", "a>b"},
      {"a,b\nZo\xeb,a\n", "--encoding", "Zo\u00eb>a a>b"},
      {"1 -> 2\n2 -- 3\n", "--undirected", "1>2 2>3"},
      {"1 2 3\n2 3\n3 1 2 4\n", "--format", "1>2 1>3 2>3 3>1 3>2 3>4"},
      {"1 \u2192 2 3\n2 \u2192 1 3 4\n", "--format", "1>2 1>3 2>1 2>3 2>4"},
      {"1 0 2 3\n2 Integer.MAX_VALUE 1 3 4\n", "--format", "1>2 1>3 2>1 2>3 2>4"},
      {"1\t2\n1\t3\n2\t1,3\n", "--format", "1>2 1>3 2>1 2>3"},
      {"A B,C\nB A,D\n", "--format adjacency", "A>B A>C B>A B>D"},
      {"A B,C,D\nB A,D\n", "--format edges", "A>B,C,D B>A,D"},
      {"1\t0\t2:3\n2\t9999\t3\n", "--format adjacency", "1>2 1>3 2>3"},
      {"Report,,\n\n,a,b\na,0,2\nb,1,0\n", "--format matrix", "a>b:2 b>a:1"},
      {"from,to\n1,-\n1,2\n2,3\n", "--missing", "1>2 2>3"},
      {"0,1\na,b\n", "--ids", "0>1 a>b"},
      {"(a b)\n(c d)\n", "--ids", "(a>b) (c>d)"},
      {"1,2\t3\n2,3\t4\n", "--ids", "1,2>3 2,3>4"},
      {"1 2\n2 3 4\n3 1 2\n", "--format", "1>2 2>3 2>4 3>1 3>2"},
      {"1 2,3\n2 1,3,4\n", "--format", "1>2 1>3 2>1 2>3 2>4"},
      {"from,to,cost\n1,2,\n", "--weight-column", "1>2"},
      {"%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 2 3 4\n", "--weight-column", "1>2"},
      {"0 1 0\n0 0 1\n1 0 0\n", "--format matrix", "1>2:1 2>3:1 3>1:1"},
      {"0 1 0\n0 0 1\n1 0 0\n", "--format edges", "0>0:1 0>1:0 1>0:0"},
      {"1 0 1 0\n2 0 0 1\n3 1 0 0\n", "--format matrix", "1>2:1 2>3:1 3>1:1"},
      {",p,q,r\nann,0,1,0\nbo,1,0,0\n", "--bipartite", "ann>q:1 bo>p:1",
       with(&ImportOptions::format, InputFormat::matrix)},
  };
  for (const Advice& advice : cases) {
    CAPTURE(advice.text);
    const ImportOptions options = following(all_said_of(advice.text, advice.given), advice.option, advice.given);
    CHECK(edges_of(advice.text, options) == advice.edges);
  }
}

TEST_CASE("advice on files that differ leads to one graph") {
  const auto [other, option, edges] = GENERATE(table<std::string, std::string, std::string>({
      {"from,to,cost\n3,4,5\n", "--weight-column", "1>2 3>4"},
      {"% bip\n3,4\n", "--bipartite", "1>2 3>4"},
      {"# Undirected graph\n3,4\n", "--undirected", "1>2 3>4"},
      {"x,y\n", "--ids", "1>2 x>y"},
  }));
  const Sandbox sandbox;
  const Inputs inputs{sandbox.write("a", "1,2\n"), sandbox.write("b", other)};
  ImportOptions options = with(&ImportOptions::directed, option == "--bipartite" ? std::optional(true) : std::nullopt);
  try {
    read_inputs(inputs, options, sandbox.roomy());
    FAIL("not refused: " << other);
  } catch (const InputError& error) {
    options = following(error.what(), option, options);
  }
  CHECK(read_inputs(inputs, options, sandbox.roomy()).edge_text() == edges);
}

}  // namespace graphmill::test
