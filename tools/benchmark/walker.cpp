// The benchmark's yardstick for `walks`: a plain in-memory walker, on all CPUs. It shares no code with graphmill.
//
//   graphmill_walker FOLDER LENGTH RESULT
//
// FOLDER is what `export --csr` wrote, for a graph with integer ids. It writes one walk from each node to RESULT, and
// prints the seconds that this took after loading.
#include <array>
#include <charconv>
#include <chrono>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <random>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace {

template <class Item>
std::vector<Item> read_array(const std::filesystem::path& path) {
  constexpr std::streamoff kHeaderBytes = 128;
  std::vector<Item> items((std::filesystem::file_size(path) - kHeaderBytes) / sizeof(Item));
  std::ifstream file(path, std::ios::binary);
  file.seekg(kHeaderBytes)
      .read(reinterpret_cast<char*>(items.data()), std::ssize(items) * std::streamsize{sizeof(Item)});
  if (!file) throw std::runtime_error("cannot read " + path.string());
  return items;
}

struct Matrix {
  explicit Matrix(const std::filesystem::path& folder)
      : starts(read_array<std::uint64_t>(folder / "indptr.npy")),
        targets(read_array<std::uint32_t>(folder / "indices.npy")) {
    std::ifstream file(folder / "ids.tsv");
    std::string header;
    file >> header;
    ids.assign(std::istream_iterator<std::uint64_t>(file), {});
  }

  [[nodiscard]] std::string walk(std::size_t first, std::size_t end, std::size_t length) const {
    std::mt19937_64 random(first);
    std::string text;
    const auto put = [&](std::size_t node, char after) {
      std::array<char, 24> digits{};
      text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), ids[node]).ptr) += after;
    };
    for (std::size_t start = first; start < end; ++start) {
      put(start, '\t');
      for (std::size_t node = start, left = length - 1;; --left) {
        const std::uint64_t degree = starts[node + 1] - starts[node];
        put(node, left == 0 || degree == 0 ? '\n' : ' ');
        if (text.back() == '\n') break;
        node = targets[starts[node] + random() % degree];
      }
    }
    return text;
  }

  std::vector<std::uint64_t> starts;
  std::vector<std::uint32_t> targets;
  std::vector<std::uint64_t> ids;
};

}  // namespace

int main(int argc, char** argv) try {
  constexpr std::size_t kWalksInBatch = 16384;
  if (argc != 4) throw std::runtime_error("usage: graphmill_walker FOLDER LENGTH RESULT");
  const Matrix graph(argv[1]);
  const std::size_t length = std::stoul(argv[2]);
  const auto start = std::chrono::steady_clock::now();
  std::ofstream result(argv[3]);
  std::vector<std::string> texts(std::thread::hardware_concurrency());
  for (std::size_t next = 0; next < graph.ids.size();) {
    std::vector<std::jthread> threads;
    for (std::string& text : texts) {
      const std::size_t first = std::exchange(next, std::min(next + kWalksInBatch, graph.ids.size()));
      threads.emplace_back([&graph, &text, first, end = next, length] { text = graph.walk(first, end, length); });
    }
    threads.clear();
    for (const std::string& text : texts) result << text;
  }
  if (!result.flush()) throw std::runtime_error("cannot write the result");
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << "graphmill_walker: " << error.what() << '\n';
  return 1;
}
