// Spreads calls over several processes, called ranks. Results keep their bytes. mpi.hpp has a Network on MPI.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "graphmill/settings.hpp"

namespace graphmill {

inline constexpr std::uint64_t kMinimumRankMemory = std::uint64_t{64} << 20;

using Packet = std::vector<std::byte>;

// Carries packets between ranks, whole and in the order in which each sent them. Calls come from any thread, one at a
// time, and none may wait for another rank. Packets are under 128 KiB, and the library bounds how many are under way.
class Network {
 public:
  struct Arrival {
    unsigned from = 0;
    Packet packet;
  };

  virtual ~Network() = default;
  [[nodiscard]] virtual unsigned rank() const = 0;
  [[nodiscard]] virtual unsigned ranks() const = 0;
  [[nodiscard]] virtual std::string host() const = 0;
  [[nodiscard]] virtual unsigned ranks_on_host() const = 0;
  // What it takes of a rank's cap, besides packets.
  [[nodiscard]] virtual std::uint64_t memory() const = 0;

  virtual void send(unsigned to, Packet packet) = 0;
  virtual std::optional<Arrival> receive() = 0;
};

class Cluster {
 public:
  explicit Cluster(Network& network) : network_(&network) {}

  // Every rank calls this, and `work` makes the same calls on each, with the settings that it is given. Rank 0 alone
  // gets the rows, the warnings and the whole summary. If `work` throws on any rank, the others are stopped, and all
  // throw an error of that kind which names the rank and its host.
  void run(const Settings& settings, const std::function<void(const Settings&)>& work);

  // The cap that holds for a rank with these settings, and what the network leaves of it for calls. The second throws
  // UsageError if that is too little.
  [[nodiscard]] std::uint64_t cap(const Settings& settings) const;
  [[nodiscard]] std::uint64_t memory_for_calls(const Settings& settings) const;

 private:
  Network* network_;
  std::deque<Network::Arrival> early_;  // from ranks that have begun the next run
};

}  // namespace graphmill
