// Prints the ten nodes of a stored graph that are most exposed to one node.
#include "exposure.hpp"

#include <iostream>

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: exposure GRAPH NODE\n";
    return 2;
  }
  try {
    gm::ProgramOptions options;
    options.sources = {argv[2]};
    options.direction = gm::Direction::in;
    options.top = 10;
    gm::run(gm::Graph::open(argv[1]), Exposure{}, options, *gm::open_result("-"));
  } catch (const gm::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
