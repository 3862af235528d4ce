// The tables that options name: which columns are taken, and what is said of the doubtful ones.
#include "command/shell.hpp"
#include "support/read.hpp"

namespace graphmill::test {

TEST_CASE("pairs take the columns that an import would") {
  const Sandbox box;
  box.write("e.txt", "1 2\n2 3\n");
  const std::string bfs = "graphmill bfs e.txt --pairs p.csv";
  for (const std::string table : {"match_id,unique_id_l,unique_id_r\n7,1,3\n8,1,3\n",
                                  "id,user_a,user_b\n7,1,3\n8,1,3\n", "callee,caller\n3,1\n"}) {
    box.write("p.csv", table);
    CHECK(output_of(box, bfs) == "source\ttarget\tdistance\n1\t3\t2\n");
  }
  box.write("p.csv", "foo,bar,baz\n1,3,2\n");
  check_mentions(shell(box, bfs).err, {"FILE:COLUMN,COLUMN"});
  box.write("p.csv", "from,to\n");
  CHECK(output_of(box, bfs) == "source\ttarget\tdistance\n");
}

TEST_CASE("a guess among a table's columns is named") {
  const Sandbox box;
  box.write("e.txt", "1 2\n2 3\n");
  const auto doubt = [&](const std::string& table, const std::string& command) {
    box.write("t.csv", table);
    return shell(box, "graphmill " + command + " t.csv").err;
  };
  check_mentions(doubt("page,title,site\n1,a,x\n", "degree e.txt --map"), {"'title'", "FILE:COLUMN,COLUMN"});
  check_mentions(doubt("id,age,score\n1,5,6\n", "wcc e.txt --label-by"), {"'age'", "FILE:COLUMN,COLUMN"});
  check_mentions(doubt("row,account\n1,3\n", "bfs e.txt --sources"), {"'row'", "FILE:COLUMN"});
  check_mentions(doubt("row,account\n1,3\n", "degree e.txt --keep-nodes"), {"'row'", "FILE:COLUMN"});
  CHECK(doubt("node,community,size\n1,1,3\n", "degree e.txt --map").empty());
  CHECK(doubt("node,rank,position\n1,0.5,1\n", "wcc e.txt --label-by").empty());
  box.write("t.csv", "old_id,id\n1,9\n");
  CHECK(output_of(box, "graphmill export e.txt --map t.csv | tail -1") == "9\t2\n");
}

TEST_CASE("a table's row may not be wider than its header") {
  const Sandbox box;
  box.write("e.txt", "1 2\n");
  box.write("t.csv", "id,name,city\n1,Lee, Ann,Oslo\n");
  for (const std::string command : {"wcc --with", "wcc --map", "wcc --label-by", "bfs --pairs"})
    expect_failure(box, "graphmill " + command + " t.csv e.txt", 3, "4 fields, not 3");
  box.write("t.csv", "id,city\n2,Oslo,,\n");
  CHECK(output_of(box, "graphmill wcc e.txt --with t.csv | tail -1") == "2\t1\tOslo\n");
}

TEST_CASE("joined columns keep their kind") {
  const Sandbox box;
  box.write("e.txt", "1 2\n3 4\n");
  const std::string top = "graphmill wcc e.txt --with t.csv --by s --top 3 | cut -f 3";
  box.write("t.csv", "id,s\n1,9\n2,NA\n3,100\n4,20\n");
  CHECK(output_of(box, top) == "s\n100\n20\n9\n");
  box.write("t.csv", "id,s\n1,9\n2,unknown\n3,100\n4,20\n");
  check_mentions(shell(box, top).err, {"orders as text"});
  box.write("t.jsonl", "{\"id\":4,\"code\":\"1e3\",\"n\":-1.50}\n");
  CHECK(output_of(box, "graphmill wcc e.txt --with t.jsonl | tail -1") == "4\t3\t1e3\t-1.5\n");
}

TEST_CASE("unknown ids in a map or among scores are counted") {
  const Sandbox box;
  box.write("e.txt", "alice bob\n");
  box.write("t.csv", "id,n\nbob,1\nalise,2\naaron,3\n");
  for (const std::string option : {"--map", "--label-by"}) {
    check_mentions(shell(box, "graphmill wcc e.txt " + option + " t.csv").err, {"2 unknown ids", "t.csv:3", "'alice'"});
  }
  output_of(box, "graphmill wcc e.txt --with t.csv");
}

TEST_CASE("a trace replaces no input") {
  const Sandbox box;
  output_of(box, "mkdir tr && echo 1 2 | tee e.txt tr/round-0.tsv >tr/round-7.tsv && graphmill import e.txt -o g");
  const std::string bfs = "graphmill bfs --source 1 ";
  expect_failure(box, bfs + "tr/round-0.tsv --trace tr", 2, "would replace the input");
  expect_failure(box, bfs + "g --with tr/round-7.tsv --trace tr/", 2, "would replace the input");
  expect_failure(box, bfs + "e.txt --trace g", 2, "inside the stored graph");
  expect_failure(box, bfs + "g --trace tr -o tr/round-1.tsv", 2, "clashes");
  CHECK(output_of(box, "cat tr/*") == "1 2\n1 2\n");
  output_of(box, bfs + "e.txt --trace . -o hops.tsv");
}

TEST_CASE("similar pairs and a flow's rows can be ordered") {
  const Sandbox box;
  box.write("e.txt", "1 2 5\n1 3 7\n2 4 1\n3 4 2\n0 2 1\n");
  CHECK(output_of(box, "graphmill similar e.txt --top 1") == "node\tother\tscore\n1\t4\t1\n");
  const std::string flow = "graphmill maxflow e.txt --source 1 --target 4 --top 1";
  CHECK(output_of(box, flow) == "source\ttarget\tcapacity\n3\t4\t2\n");
  CHECK(output_of(box, flow + " --sides") == "node\tside\n4\t1\n");
}

}  // namespace graphmill::test
