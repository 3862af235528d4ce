#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "output/parquet/file_writer.hpp"
#include "support/read.hpp"

namespace graphmill::test {

TEST_CASE("a long Parquet file has few row groups, and all its rows") {
  constexpr std::uint64_t kPages = 300;
  const Sandbox box;
  std::vector<std::string> edges;
  {
    parquet::FileWriter file(box.path("long.parquet"), nullptr, 200, 2);
    file.add_column("source");
    file.add_column("target");
    parquet::PageEncoder encoder;
    std::array<parquet::EncodedPage, 2> pages;
    for (std::uint64_t page = 0; page < kPages; ++page) {
      CellColumn sources;
      sources.type = CellType::whole;
      CellColumn targets = sources;
      for (std::uint64_t row = page * 10; row < page * 10 + 10; ++row) {
        sources.words.push_back(row);
        targets.words.push_back(row * row % 1009);
        edges.push_back(fmt::format("{}>{}", row, row * row % 1009));
      }
      encoder.encode(sources, pages[0]);
      encoder.encode(targets, pages[1]);
      file.add(pages);
    }
    file.finish();
  }
  std::ranges::sort(edges);
  CHECK(read_inputs({box.path("long.parquet").string()}, {}, box.roomy()).edges == edges);

  // The footer names a column once in the schema, and once for each group.
  const std::string bytes = read_file(box.path("long.parquet"));
  std::size_t names = 0;
  for (std::size_t at = bytes.find("target"); at != std::string::npos; at = bytes.find("target", at + 1)) ++names;
  CHECK(names == 1 + 3);
}

}  // namespace graphmill::test
