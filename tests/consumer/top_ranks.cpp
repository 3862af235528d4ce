// Prints the three highest ranks of the graph in a file.
#include <graphmill/graphmill.hpp>

int main(int argc, char** argv) {
  const graphmill::Graph graph = graphmill::import_temporary({argv + 1, argv + argc}).graph;
  graphmill::PageRankOptions options;
  options.top = 3;
  graphmill::pagerank(graph, options, *graphmill::open_result("-"));
}
