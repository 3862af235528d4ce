// Prints the ten best authorities of a stored graph, with their hub scores.
#include "hits.hpp"

#include <iostream>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: hits GRAPH\n";
    return 2;
  }
  try {
    gm::ProgramOptions options;
    options.top = 10;
    gm::run(gm::Graph::open(argv[1]), Hits{}, options, *gm::open_result("-"));
  } catch (const gm::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
