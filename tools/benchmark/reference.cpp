// The benchmark's yardstick and oracle: plain in-memory PageRank, BFS, Dijkstra and union-find. It shares no code with
// graphmill, and reads only what `graphmill generate` writes without --sparse.
//
//   graphmill_reference EDGES [KERNEL ARGUMENT RESULT]...
//
// It prints "load SECONDS", then "KERNEL SECONDS" for each kernel (for pagerank, one round's), and fails unless
// graphmill's RESULT agrees. ARGUMENT is the rounds of pagerank or the source of bfs and sssp; wcc ignores it.
#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <limits>
#include <numeric>
#include <queue>
#include <span>
#include <string>
#include <thread>
#include <vector>

namespace {

using Id = std::uint32_t;
using Answer = std::vector<double>;  // by id
constexpr double kFar = std::numeric_limits<double>::infinity();

struct Link {
  Id from = 0;
  Id to = 0;
  std::uint32_t weight = 1;
};

std::vector<Link> read_links(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::vector<Link> links;
  for (std::string line; std::getline(file, line);) {
    if (line.empty() || line[0] == '#') continue;
    const char* at = line.data();
    const char* const end = at + line.size();
    Link& link = links.emplace_back();
    for (std::uint32_t* field : {&link.from, &link.to, &link.weight}) {
      if (at < end) at = std::from_chars(at, end, *field).ptr + 1;
    }
  }
  return links;
}

// Sorted lists without repeats, indexed by id.
struct Lists {
  Lists(const std::vector<Link>& links, std::size_t ids, Id Link::*owner, Id Link::*other) : starts(ids + 1) {
    std::vector<std::size_t> ends(ids + 1);
    for (const Link& link : links) ++ends[link.*owner + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<std::pair<Id, std::uint32_t>> all(links.size());
    for (const Link& link : links) all[ends[link.*owner]++] = {link.*other, link.weight};
    for (std::size_t id = 0; id < ids; ++id) {
      const std::span list(all.data() + (id == 0 ? 0 : ends[id - 1]), all.data() + ends[id]);
      std::sort(list.begin(), list.end());
      for (const auto& [neighbour, weight] : list) {
        if (neighbours.size() > starts[id] && neighbours.back() == neighbour) continue;
        neighbours.push_back(neighbour);
        weights.push_back(weight);
      }
      starts[id + 1] = neighbours.size();
    }
  }

  [[nodiscard]] std::span<const Id> of(std::size_t id) const {
    return {neighbours.data() + starts[id], neighbours.data() + starts[id + 1]};
  }

  std::vector<std::size_t> starts;
  std::vector<Id> neighbours;
  std::vector<std::uint32_t> weights;
};

struct InMemory {
  InMemory(const std::vector<Link>& links, std::size_t id_count)
      : ids(id_count), out(links, ids, &Link::from, &Link::to), in(links, ids, &Link::to, &Link::from) {
    for (Id id = 0; id < ids; ++id) {
      if (!out.of(id).empty() || !in.of(id).empty()) nodes.push_back(id);
    }
  }

  std::size_t ids;
  Lists out;
  Lists in;
  std::vector<Id> nodes;
};

InMemory load(const std::string& path) {
  const std::vector<Link> links = read_links(path);
  Id largest = 0;
  for (const Link& link : links) largest = std::max({largest, link.from, link.to});
  return {links, std::size_t{largest} + 1};
}

Answer pagerank(const InMemory& graph, Id rounds) {
  constexpr double kDamping = 0.85;
  const auto n = static_cast<double>(graph.nodes.size());
  Answer rank(graph.ids, 1 / n);
  Answer share(graph.ids);
  const std::size_t threads = std::max(1U, std::thread::hardware_concurrency());
  for (Id round = 0; round < rounds; ++round) {
    double dangling = 0;
    for (const Id id : graph.nodes) {
      const auto degree = static_cast<double>(graph.out.of(id).size());
      if (degree == 0) dangling += rank[id];
      if (degree != 0) share[id] = rank[id] / degree;
    }
    const auto pull = [&](std::size_t part) {
      for (std::size_t i = graph.nodes.size() * part / threads; i < graph.nodes.size() * (part + 1) / threads; ++i) {
        double sum = dangling / n;
        for (const Id from : graph.in.of(graph.nodes[i])) sum += share[from];
        rank[graph.nodes[i]] = (1 - kDamping) / n + kDamping * sum;
      }
    };
    std::vector<std::jthread> workers;
    workers.reserve(threads);
    for (std::size_t part = 0; part < threads; ++part) workers.emplace_back(pull, part);
  }
  return rank;
}

Answer bfs(const InMemory& graph, Id source) {
  Answer hops(graph.ids, kFar);
  hops.at(source) = 0;
  std::queue<Id> open;
  for (open.push(source); !open.empty(); open.pop()) {
    for (const Id next : graph.out.of(open.front())) {
      if (hops[next] != kFar) continue;
      hops[next] = hops[open.front()] + 1;
      open.push(next);
    }
  }
  return hops;
}

Answer sssp(const InMemory& graph, Id source) {
  Answer distance(graph.ids, kFar);
  distance.at(source) = 0;
  std::priority_queue<std::pair<double, Id>> open;  // distances are negated
  open.emplace(0, source);
  while (!open.empty()) {
    const auto [negated, id] = open.top();
    open.pop();
    if (-negated > distance[id]) continue;
    for (std::size_t arc = graph.out.starts[id]; arc < graph.out.starts[id + 1]; ++arc) {
      const double offer = distance[id] + graph.out.weights[arc];
      const Id next = graph.out.neighbours[arc];
      if (offer >= distance[next]) continue;
      distance[next] = offer;
      open.emplace(-offer, next);
    }
  }
  return distance;
}

Answer wcc(const InMemory& graph) {
  std::vector<Id> up(graph.ids);
  std::iota(up.begin(), up.end(), 0);
  const auto top = [&](Id id) {
    for (; up[id] != id; id = up[id]) up[id] = up[up[id]];
    return id;
  };
  for (const Id id : graph.nodes) {
    for (const Id next : graph.out.of(id)) {
      const auto [low, high] = std::minmax({top(id), top(next)});
      up[high] = low;
    }
  }
  Answer label(graph.ids);
  for (const Id id : graph.nodes) label[id] = top(id);
  return label;
}

Answer solve(const InMemory& graph, const std::string& kernel, Id argument) {
  if (kernel == "pagerank") return pagerank(graph, argument);
  if (kernel == "bfs") return bfs(graph, argument);
  if (kernel == "sssp") return sssp(graph, argument);
  if (kernel == "wcc") return wcc(graph);
  throw std::runtime_error("there is no kernel " + kernel);
}

void compare(const InMemory& graph, const Answer& answer, const std::string& path, double tolerance) {
  std::ifstream file(path);
  std::string line;
  std::getline(file, line);
  for (const Id id : graph.nodes) {
    const std::string start = std::to_string(id) + '\t';
    const bool listed = std::getline(file, line) && line.starts_with(start);
    const double value = listed ? std::stod(line.substr(start.size())) : std::nan("");
    if (value == answer[id] || (answer[id] != kFar && std::fabs(value - answer[id]) <= tolerance * answer[id]))
      continue;
    throw std::runtime_error(path + " is wrong at node " + std::to_string(id));
  }
  if (std::getline(file, line)) throw std::runtime_error(path + " has too many rows");
}

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

int main(int argc, char** argv) try {
  constexpr double kRankTolerance = 1e-8;
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() % 3 != 1) throw std::runtime_error("usage: graphmill_reference EDGES [KERNEL ARGUMENT RESULT]...");
  auto start = std::chrono::steady_clock::now();
  const InMemory graph = load(words[0]);
  std::cout << "load " << seconds_since(start) << '\n';
  for (std::size_t i = 1; i < words.size(); i += 3) {
    const bool ranks = words[i] == "pagerank";
    const auto argument = static_cast<Id>(std::stoul(words[i + 1]));
    start = std::chrono::steady_clock::now();
    const Answer answer = solve(graph, words[i], argument);
    std::cout << words[i] << ' ' << seconds_since(start) / (ranks ? argument : 1) << '\n';
    compare(graph, answer, words[i + 2], ranks ? kRankTolerance : 0);
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << "graphmill_reference: " << error.what() << '\n';
  return 1;
}
