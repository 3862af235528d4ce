// The generator: its bytes, its shapes and its refusals.
#include <cmath>
#include <sstream>

#include "command/shell.hpp"
#include "support/catch.hpp"

namespace graphmill::test {

TEST_CASE("a grid has each edge in both directions, with one weight") {
  const Sandbox box;
  CHECK(output_of(box, "graphmill generate grid 2 | tail -n +2 | tr '\\t\\n' ' ;'") ==
        "0 1;0 2;1 0;1 3;2 0;2 3;3 1;3 2;");
  CHECK(output_of(box,
                  "graphmill generate grid --side 9 --weights | tail -n +2 | "
                  "awk '$3 >= 1 && $3 <= 255 { print ($1 < $2 ? $1 : $2), $1 + $2, $3 }' | sort -u | wc -l") ==
        "144\n");
}

TEST_CASE("the bytes depend on the seed alone") {
  const Sandbox box;
  const auto sum = [&](const std::string& options) {
    return output_of(box, "graphmill generate " + options + " | tail -n +2 | cksum");
  };
  CHECK(sum("rmat 13 --weights --threads 1") == "586967654 1730733\n");
  CHECK(sum("rmat --scale 13 --weights --threads 3") == sum("rmat 13 --weights --threads 1"));
  CHECK(sum("uniform 10 --sparse") == "3114200096 166718\n");
  CHECK(sum("uniform 10 --sparse --seed 2") != sum("uniform 10 --sparse"));
}

TEST_CASE("binary and compressed output hold the same edges as text") {
  output_of(Sandbox(),
            "graphmill generate rmat 8 -o text.gz; graphmill generate rmat 8 --binary -o pairs;"
            "od -An -v -tu4 -w8 --endian=little pairs | diff -w - <(gzip -dc text.gz | tail -n +2)");
}

TEST_CASE("R-MAT's quadrants have Graph500's chances") {
  std::istringstream edges(output_of(Sandbox(), "graphmill generate rmat 7 --edge-factor 2000 | tail -n +2"));
  double count = 0;
  double from_hub = 0;
  double loops = 0;
  for (int source = 0, target = 0; edges >> source >> target;) {
    ++count;
    from_hub += source == 0 ? 1 : 0;
    loops += source == target ? 1 : 0;
  }
  CHECK(count == 2000 << 7);
  CHECK(from_hub / count == Approx(std::pow(0.57 + 0.19, 7)).epsilon(0.03));
  CHECK(loops / count == Approx(std::pow(0.57 + 0.05, 7)).epsilon(0.03));
}

TEST_CASE("a crawl's links stay near, until its ids are shuffled") {
  const Sandbox box;
  const auto percent_near = [&](const std::string& options) {
    return std::stoi(output_of(box, "graphmill generate web 14 " + options +
                                        " | awk 'NR > 1 { n += ($1 - $2) ^ 2 < 200 ^ 2 } END { print 100 * n / NR }'"));
  };
  CHECK(percent_near("") > 40);
  CHECK(percent_near("--shuffle") < 10);
}

TEST_CASE("shuffling renames a grid's nodes and changes nothing else") {
  output_of(Sandbox(),
            "far() { graphmill generate grid 20 --weights $1 | graphmill sssp - --source 0 | cut -f 2 | sort; };"
            "diff <(far) <(far --shuffle); graphmill generate groups 8 | graphmill wcc - -o parts");
}

TEST_CASE("sizes and options that do not go together are refused") {
  const Sandbox box;
  expect_failure(box, "graphmill generate torus 4", 2, "one of rmat, uniform, grid");
  expect_failure(box, "graphmill generate rmat", 2, "--scale");
  expect_failure(box, "graphmill generate rmat 33", 2, "from 1 to 32");
  expect_failure(box, "graphmill generate rmat 4 --scale 5", 2, "twice");
  expect_failure(box, "graphmill generate grid --scale 4", 2, "--side");
  expect_failure(box, "graphmill generate uniform 4 --binary --sparse", 2, "--binary");
}

}  // namespace graphmill::test
