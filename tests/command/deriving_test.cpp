// Deriving a graph from the command line, for an import, an analysis and a job.
#include "command/shell.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

struct StoredCalls {
  StoredCalls() {
    box.write("calls.csv",
              "from,to,weight,day\na,b,1,2026-10-30\nb,c,2,2026-11-02\nc,c,4,2026-11-03\nx,y,8,2026-11-04\n");
    output_of(box, "graphmill import calls.csv --time-column day -o g");
  }
  // As "a>b", of what `export` makes of its arguments.
  [[nodiscard]] std::string edges_of(const std::string& arguments) const {
    return output_of(box, "graphmill export " + arguments + R"( | awk '!/^#/ { printf "%s>%s ", $1, $2 }')");
  }

  Sandbox box;
};

}  // namespace

TEST_CASE_METHOD(StoredCalls, "any command that reads a graph can derive it first") {
  box.write("groups.csv", "id,size,group\na,1,p\nb,1,p\nx,1,c\n");
  CHECK(edges_of("g --where 'time >= 2026-11-01' --where 'weight < 8'") == "b>c c>c ");
  CHECK(edges_of("g --where 'source in a,x'") == "a>b x>y ");
  CHECK(edges_of("g --largest-component --reverse --drop-self-loops") == "b>a c>b ");
  CHECK(edges_of("g --map groups.csv:id,group") == "c>c c>y p>c p>p ");
  CHECK(edges_of("g --remove <(echo a b) --keep-nodes <(printf 'a\\nb\\nc\\n') --where 'weight < 4'") == "b>c ");
  CHECK(output_of(box, "graphmill bfs g --symmetrize --source c --reached-only") ==
        "node\tdistance\na\t2\nb\t1\nc\t0\n");
  CHECK(edges_of("g") == "a>b b>c c>c x>y ");
  CHECK(is_empty(box.scratch()));
}

TEST_CASE_METHOD(StoredCalls, "a derivation that is refused names its cause, and writes nothing") {
  const auto refused = [&](const std::string& arguments, int status, const std::string& words) {
    expect_failure(box, "graphmill import g -o new " + arguments, status, words);
    expect_failure(box, "graphmill wcc g -o new " + arguments, status, words);
    CHECK_FALSE(exists(box.path("new")));
  };
  box.write("two.tsv", "id\tnew\na\tp\nb\tp\na\tq\n");
  refused("--where 'wieght > 1'", 2, "did you mean 'weight'");
  refused("--where 'weight = heavy'", 2, "is not a number");
  refused("--where 'source > 5'", 2, "is not a number");
  refused("--where weight", 2, "expected COLUMN OP VALUE");
  refused("--map two.tsv", 3, "has two new ids");
  refused("--map two.tsv:id,nwe", 2, "no column 'nwe'");
  refused("--map absent.tsv", 3, "absent.tsv");
  refused("--map <(printf 'a\\nb\\n')", 3, "no new id");
  refused("--reverse --duplicates sum", 2, "--duplicates min");
  expect_failure(box, "graphmill wcc g --duplicates min", 2, "is for input files");
  CHECK_THAT(shell(box, "graphmill wcc g --map <(printf 'id,new\\nz,p\\n')").err,
             Catch::Contains("none of the graph's nodes"));
}

TEST_CASE_METHOD(StoredCalls, "--where beside --remove is for the list if that has the column") {
  box.write("weighed.csv", "from,to,weight\na,b,0\nx,y,5\n");
  box.write("plain.csv", "from,to\nx,y\n");
  const Outcome outcome = shell(box, "graphmill import g --remove weighed.csv --where 'weight > 1' -o one");
  CHECK_THAT(outcome.err, Catch::Contains("among the rows of --remove"));
  CHECK(edges_of("one") == "a>b b>c c>c ");
  output_of(box, "graphmill import g --remove plain.csv --where 'weight > 1' -o other");
  CHECK(edges_of("other") == "b>c c>c ");
}

TEST_CASE("a map keeps the labels of ids that stay, and may merge the sides of a bipartite graph") {
  const Sandbox box;
  box.write("edges.txt", "1 2\n2 3\n");
  box.write("labels.csv", "id,label\n1,one\n2,two\n3,three\n");
  CHECK(output_of(box, "graphmill wcc edges.txt --labels labels.csv --map <(printf '1 2\\n2 7\\n')") ==
        "node\tlabel\tcomponent\n2\t\t2\n3\tthree\t2\n7\t\t2\n");
  CHECK(output_of(box,
                  "graphmill import edges.txt --bipartite -o g; graphmill wcc g -o parts.tsv;"
                  "graphmill degree g --map parts.tsv") == "node\tin\tout\nleft:1\t1\t1\nleft:2\t1\t1\n");
}

TEST_CASE("a job derives its graph from all of its input, and a step's from that") {
  const Sandbox box;
  box.write("days/1.txt", "1 2\n");
  box.write("groups.txt", "1 2\n");
  box.write("job.toml",
            "input = 'days'\n[import]\nreverse = true\n"
            "[[analysis]]\nname = 'degree'\nmap = 'groups.txt'\ndrop-self-loops = true\noutput = 'degrees.tsv'\n");
  const auto after = [&](const std::string& change) {
    return output_of(box, change + "; graphmill run job.toml; tail -n +2 degrees.tsv");
  };
  CHECK(after("true") == "2\t0\t0\n");
  CHECK(after("echo 2 3 >days/2.txt") == "2\t1\t0\n3\t0\t1\n");
  CHECK(after("echo 3 2 >groups.txt") == "1\t1\t0\n2\t0\t1\n");
}

}  // namespace graphmill::test
