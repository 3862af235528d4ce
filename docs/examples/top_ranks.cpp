// Imports an edge list and prints its three highest ranks, in 64 MiB.
#include <graphmill/graphmill.hpp>
#include <iostream>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: top_ranks EDGE_LIST\n";
    return 2;
  }
  try {
    graphmill::Settings settings;
    settings.memory = 64 << 20;
    const graphmill::Graph graph = graphmill::import_temporary({argv[1]}, {}, settings).graph;

    graphmill::PageRankOptions options;
    options.top = 3;
    graphmill::RowCallback print([](auto cells) { std::cout << std::get<double>(cells[1]) << '\n'; });
    const graphmill::Stats stats = graphmill::pagerank(graph, options, print, settings);
    std::cout << "after " << stats.rounds.size() << " rounds\n";
  } catch (const graphmill::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
