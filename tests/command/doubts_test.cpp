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

}  // namespace graphmill::test
