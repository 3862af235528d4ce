#include <cstring>

#include "command/shell.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

template <class Item>
std::vector<Item> npy_items(const std::filesystem::path& path, const std::string& type) {
  const std::string bytes = read_file(path);
  const std::size_t start = 10 + static_cast<unsigned char>(bytes.at(8));
  std::vector<Item> items((bytes.size() - start) / sizeof(Item));
  std::memcpy(items.data(), bytes.data() + start, bytes.size() - start);
  CHECK(bytes.starts_with("\x93NUMPY\x01"));
  CHECK(start % 64 == 0);
  CHECK(bytes.substr(10).starts_with("{'descr': '" + type + "', 'fortran_order': False, 'shape': (" +
                                     std::to_string(items.size()) + ",), }"));
  return items;
}

TEST_CASE("export --csr writes a matrix in id order, and leaves the folder's other files") {
  const Sandbox box;
  box.write("weighted.txt", "30 7 0.5\n7 100 2\n7 30 4\n");
  box.write("out/names.txt", "bo ann\ncy bo\ncy cy\n");
  output_of(box, "graphmill export weighted.txt --csr out");
  CHECK(npy_items<std::int64_t>(box.path("out/indptr.npy"), "<i8") == std::vector<std::int64_t>{0, 2, 3, 3});
  CHECK(npy_items<std::int32_t>(box.path("out/indices.npy"), "<i4") == std::vector{1, 2, 0});
  CHECK(npy_items<double>(box.path("out/weights.npy"), "<f8") == std::vector{4.0, 2.0, 0.5});
  CHECK(read_file(box.path("out/ids.tsv")) == "node\n7\n30\n100\n");

  CHECK(output_of(box, "graphmill export out/names.txt --undirected --csr out; ls -A out | xargs") ==
        "ids.tsv indices.npy indptr.npy names.txt\n");
  CHECK(npy_items<std::int64_t>(box.path("out/indptr.npy"), "<i8") == std::vector<std::int64_t>{0, 1, 3, 5});
  CHECK(npy_items<std::int32_t>(box.path("out/indices.npy"), "<i4") == std::vector{1, 0, 2, 1, 2});
  CHECK(read_file(box.path("out/ids.tsv")) == "node\nann\nbo\ncy\n");

  expect_failure(box, "graphmill export weighted.txt --csr out -o edges.txt", 2, "either --csr or --output");
  expect_failure(box, "cp weighted.txt out/ids.tsv; graphmill export out/ids.tsv --csr out", 2,
                 "would replace the input");
}

TEST_CASE("a job exports arrays, and again only when they are missing") {
  const Sandbox box;
  box.write("edges.txt", "1 2\n");
  box.write("job.toml", "input = 'edges.txt'\n[[analysis]]\nname = 'export'\ncsr = 'out/arrays'\n");
  CHECK_THAT(output_of(box, "graphmill run job.toml; graphmill run job.toml --dry-run"),
             Catch::Contains("indptr.npy: up to date"));
  CHECK(output_of(box, "rm -r out; graphmill run job.toml; cat out/arrays/ids.tsv") == "node\n1\n2\n");
}

}  // namespace
}  // namespace graphmill::test
