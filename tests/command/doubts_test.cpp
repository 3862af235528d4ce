// Doubts about an input that only an analysis can raise, and the answers that their advice leads to.
#include "command/shell.hpp"
#include "support/read.hpp"

namespace graphmill::test {

TEST_CASE("a column that may be the weights is named by the analyses that would use it") {
  const Sandbox box;
  box.write("trips.csv", "from,to,minutes\na,b,2\nb,c,3\na,c,60\n");
  output_of(box, "graphmill import trips.csv -o g && graphmill wcc g && graphmill pagerank g");
  for (const std::string analysis : {"sssp g --source a", "msf g", "pagerank g --weighted"}) {
    check_mentions(shell(box, "graphmill " + analysis).err, {"--weight-column minutes"});
  }
  CHECK(output_of(box, "graphmill sssp trips.csv --source a --weight-column minutes | tail -1") == "c\t5\n");
  CHECK(output_of(box, "graphmill sssp trips.csv --source a --weight-column none | tail -1") == "c\t1\n");
  check_mentions(shell(box, "echo 1 2 | graphmill pagerank - --weighted").err, {"no weights"});
}

TEST_CASE("cells that may have moved, and ids of two kinds, are not read in silence") {
  const Sandbox box;
  const auto doubt = [&](const std::string& text, const std::string& options = "") {
    box.write("t.txt", text);
    return shell(box, "graphmill import t.txt -o g --force --quiet " + options).err;
  };
  const std::string indented = "~\tinit\tterm\tcapacity\n\t1\t2\t9\n\t2\t3\t\t8\n\t3\t4\t7\n";
  check_mentions(doubt(indented, "--source-column init --target-column term"), {"4 names", "3 cells", "--delimiter"});
  CHECK(doubt(indented, "--delimiter space --source-column 1 --target-column 2").empty());

  check_mentions(doubt("id,author_id\n0,70\n1,136\n"), {"--bipartite"});
  check_mentions(doubt("id,author_ids\n0,70|3\n1,136|4\n", "--split '|'"), {"--bipartite"});
  check_mentions(doubt("author_id,id\n70,0\n136,1\n"), {"--bipartite"});
  CHECK(doubt("id,parent_id\n1,0\n2,1\n").empty());

  const std::string ratings = "0::2::3\n0::3::1\n";
  check_mentions(doubt(ratings), {"--delimiter ::"});
  check_mentions(doubt(ratings, "--format adjacency"), {"no line has a neighbour", "--delimiter"});
}

TEST_CASE("a date is compared only with times whose unit is known") {
  const Sandbox box;
  const auto reach = [](const std::string& time, const std::string& options) {
    return "echo a b " + time + " | graphmill reach - --time-column 3 --source a " + options;
  };
  const auto refusal = [&](const std::string& script) {
    const Outcome outcome = shell(box, script);
    CHECK(outcome.status == 2);
    return outcome.err;
  };
  check_mentions(refusal(reach("1704300000000", "--from 2024-01-02")), {"--time-unit ms"});
  check_mentions(refusal(reach("20240103", "--from 2024-01-02")), {"not Unix seconds"});
  check_mentions(refusal(reach("45294", "--from 2024-01-02")), {"not Unix seconds"});
  check_mentions(refusal(reach("2024-01-03", "--from 2024")), {"--from 2024-01-01"});
  CHECK(output_of(box, reach("1704300000000", "--time-unit ms --from 2024-01-02 --dates | tail -1")) ==
        "b\t2024-01-03T16:40:00Z\n");
  CHECK(output_of(box, reach("1704300000000", "--time-unit ms --from 2024-01-04 | tail -1")) == "b\tinf\n");
}

TEST_CASE("a map leaves the schema in force") {
  const Sandbox box;
  box.write("e.txt", "1 2 9000\n4 5 20\n");
  box.write("m.csv", "id,to\n1,x\n4,x\n2,y\n5,y\n");
  check_mentions(shell(box, "graphmill degree e.txt --map m.csv --weighted").err, {"--duplicates sum"});
  box.write("1.csv", "x,y,z\nq,a,b\n");
  box.write("2.csv", "x,y,z\nr,c,d\n");
  box.write("m.csv", "id,to\na,e\n");
  CHECK(output_of(box,
                  "graphmill import 1.csv --source-column y --target-column z --map m.csv -o g && "
                  "graphmill import g 2.csv -o h && graphmill export h | grep -v '^#'") == "c\td\ne\tb\n");
}

TEST_CASE("a table that may be misread is never read in silence") {
  const Sandbox box;
  const auto doubt = [&](const std::string& table) {
    box.write("t.csv", table);
    return shell(box, "graphmill export t.csv").err;
  };
  check_mentions(doubt("tx_id,from_account,to_account\n1,,B\n2,,C\n"), {"--source-column"});
  check_mentions(doubt("tx_id,date,to_account,amount,currency\n1,2024-01-02,B,2.5,EUR\n2,2024-01-03,C,3.5,EUR\n"),
                 {"--source-column"});
  check_mentions(doubt("match_weight,unique_id_l,unique_id_r\n#N/A,1,2\n3,3,4\n"), {"#N/A,1,2"});
  check_mentions(doubt("from,to,direction\na,b,in\nb,c,out\n"), {"each edge's direction"});
  check_mentions(doubt("from,to\nann,bo;cy\ndi,eve\n"), {"--split ';'"});
  check_mentions(doubt("from,to\nann,bo|cy|gus\n"), {"--split '|'"});
  check_mentions(doubt("obligor,holder,memo\np12,p7,EUR\np3,p12,USD\np7,p3,EUR\n"), {"--header"});
  CHECK(doubt("from,to\n1,2\n#3,4\n").empty());
}

TEST_CASE("GraphML keys of one name are one column") {
  const Sandbox box;
  box.write("g.graphml", R"(<graphml><key id="a" for="edge" attr.name="weight" attr.type="long"/>
<key id="b" for="edge" attr.name="weight" attr.type="double"/><graph edgedefault="directed">
<edge source="1" target="2"><data key="a">3</data></edge><edge source="2" target="3"><data key="b">2.5</data></edge>
</graph></graphml>)");
  CHECK(output_of(box, "graphmill export g.graphml | grep -v '^#'") == "1\t2\t3\n2\t3\t2.5\n");
}

TEST_CASE("conditions and thresholds on a stored graph raise their doubts") {
  const Sandbox box;
  box.write("e.txt", "a b 0.9\na b 0.2\n");
  output_of(box, "graphmill import e.txt -o g");
  check_mentions(shell(box, "graphmill export g --where 'source != target'").err, {"--drop-self-loops"});
  check_mentions(shell(box, "graphmill export g --where 'weight > 5'").err, {"leaves none"});
  check_mentions(shell(box, "graphmill wcc g --threshold 0.8").err, {"--duplicates max"});
  CHECK(output_of(box, "graphmill wcc e.txt --threshold 0.8 --duplicates max | tail -1") == "b\ta\n");
}

TEST_CASE("later parts are read as the first is") {
  const Sandbox box;
  box.write("1.csv", "from,to,currency\na,b,EUR\nb,c,GBP\n");
  box.write("2.csv", "currency,from,to\nGBP,c,d\nEUR,d,e\n");
  CHECK(output_of(box, "graphmill import 1.csv 2.csv --where '3!=GBP' -o g && graphmill export g | grep -v '^#'") ==
        "a\tb\nd\te\n");

  box.write("1.csv", "from,to,directed\na,b,true\n");
  box.write("2.csv", "from,to,directed\nb,c,false\n");
  const std::string warning = shell(box, "graphmill import 1.csv 2.csv 2.csv -o h").err;
  check_mentions(warning, {"2.csv", "each edge's direction"});
  CHECK(std::ranges::count(warning, '\n') == 1);

  box.write("1.jsonl", "{\"from\":\"a\",\"to\":\"b\"}\n");
  box.write("2.tsv", "to\tfrom\nc\tb\n");
  CHECK(output_of(box, "graphmill import 1.jsonl 2.tsv -o i && graphmill export i | grep -v '^#'") == "a\tb\nb\tc\n");
}

TEST_CASE("a job that gains a first file imports all again") {
  const Sandbox box;
  box.write("job.toml", "input = \"*.csv\"\ngraph = \"g\"\n");
  box.write("2.csv", "parent,child\na,b\n");
  output_of(box, "graphmill run job.toml");
  box.write("1.csv", "child,parent\nc,b\n");
  CHECK(output_of(box, "graphmill run job.toml && graphmill export g") ==
        output_of(box, "graphmill import 1.csv 2.csv -o whole && graphmill export whole"));
}

TEST_CASE("a failed export of arrays leaves no folder") {
  const Sandbox box;
  output_of(box, "seq 2000 | paste - - | graphmill import - -o g");
  CHECK(shell(box, "trap '' XFSZ; ulimit -f 1; graphmill export g --csr new/arrays").status == 5);
  output_of(box, "test ! -e new");
}

}  // namespace graphmill::test
