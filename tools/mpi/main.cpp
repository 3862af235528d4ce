// graphmill-mpi: the graphmill command on the ranks that mpirun or srun has started.
#include <algorithm>
#include <cstdlib>
#include <optional>

#include "files.hpp"
#include "graphmill/mpi.hpp"
#include "roles.hpp"

namespace graphmill::command {
namespace {

// Each rank reads its own words, variables and settings, so that they may name folders of its own machine.
Ending obey_on_ranks(Network& network, const Words& words) {
  Cluster cluster(network);
  CommandLine line;
  std::optional<Order> order;
  confer(cluster, [&](Ranks& ranks) {
    line = read_command_line(words);
    if (line.command != nullptr) order = prepare(line);
    const std::string_view name = order ? line.command->name : "help";
    if (ranks.text_of_first(name) != name) throw UsageError("the command is not the same as on rank 0");
    if (order) check_for_ranks(cluster, ranks.count(), order->request);
  });
  if (order) return network.rank() == 0 ? lead(cluster, std::move(*order)) : follow(cluster, order->request);
  if (network.rank() == 0) print(line.reply);
  return {line.reply_status, ""};
}

}  // namespace
}  // namespace graphmill::command

int main(int argc, char** argv) {
  using namespace graphmill::command;
  prepare_process();
  // Waiting ranks sleep. Open MPI would also give up the CPU whenever a working one looks for packets.
  setenv("OMPI_MCA_mpi_yield_when_idle", "0", 0);  // NOLINT(concurrency-mt-unsafe)
  std::optional<graphmill::MpiNetwork> network;
  Ending ending;
  try {
    ending = obey_on_ranks(network.emplace(), {argv + std::min(argc, 1), argv + argc});
  } catch (...) {
    ending = ending_of(std::current_exception());
  }
  // The launcher ends all ranks as soon as one has failed, so the message must be out before MPI lets any go.
  if (network && network->rank() != 0) ending.message.clear();
  return conclude(ending);
}
