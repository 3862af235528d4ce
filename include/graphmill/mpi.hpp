// A Network on MPI. It is all in this header, so that only programs which include it need MPI.
#pragma once

#include <mpi.h>

#include <algorithm>
#include <array>
#include <deque>
#include <utility>

#include "graphmill/cluster.hpp"
#include "graphmill/error.hpp"

namespace graphmill {

// Starts MPI and ends it, unless the program has started it already. Every rank of `group` makes one.
class MpiNetwork final : public Network {
 public:
  explicit MpiNetwork(MPI_Comm group = MPI_COMM_WORLD) {
    int threading = 0;
    MPI_Initialized(&was_started_);
    if (was_started_ == 0) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &threading);
    MPI_Query_thread(&threading);
    if (threading < MPI_THREAD_SERIALIZED) throw UsageError("graphmill needs MPI_THREAD_SERIALIZED");
    MPI_Comm_dup(group, &group_);
    MPI_Comm_set_errhandler(group_, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(group_, &rank_);
    MPI_Comm_size(group_, &ranks_);
    MPI_Comm neighbours = MPI_COMM_NULL;
    MPI_Comm_split_type(group_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &neighbours);
    MPI_Comm_size(neighbours, &ranks_on_host_);
    MPI_Comm_free(&neighbours);
  }
  MpiNetwork(const MpiNetwork&) = delete;
  MpiNetwork& operator=(const MpiNetwork&) = delete;
  ~MpiNetwork() override {
    MPI_Waitall(static_cast<int>(sends_.size()), sends_.data(), MPI_STATUSES_IGNORE);
    MPI_Comm_free(&group_);
    if (was_started_ == 0) MPI_Finalize();
  }

  [[nodiscard]] unsigned rank() const override { return rank_; }
  [[nodiscard]] unsigned ranks() const override { return ranks_; }
  [[nodiscard]] unsigned ranks_on_host() const override { return ranks_on_host_; }
  [[nodiscard]] std::string host() const override {
    std::array<char, MPI_MAX_PROCESSOR_NAME> name{};
    int size = 0;
    MPI_Get_processor_name(name.data(), &size);
    return {name.data(), static_cast<std::size_t>(size)};
  }
  [[nodiscard]] std::uint64_t memory() const override {
    return kIdleBytes + ranks() * kPeerBytes + (ranks_on_host() - 1) * kNeighbourBytes;
  }

  // Packets are far too small for a count to pass 32 bits.
  void send(unsigned to, Packet packet) override {
    const Packet& held = sending_.emplace_back(std::move(packet));
    MPI_Isend(held.data(), static_cast<int>(held.size()), MPI_BYTE, static_cast<int>(to), 0, group_,
              &sends_.emplace_back());
  }

  // A large packet moves only while its sender is inside MPI, so even one that has been probed is not waited for.
  std::optional<Arrival> receive() override {
    drop_sent();
    while (start_receiving()) {
    }
    if (receiving_.empty() || !has_ended(receiving_.front())) return std::nullopt;
    Arrival arrival{receiving_.front().from, std::move(receiving_.front().packet)};
    receiving_.pop_front();
    return arrival;
  }

 private:
  // What Open MPI 4.1 takes when idle, and allowances for each rank and for each that shares memory with it.
  static constexpr std::uint64_t kIdleBytes = 14 << 20;
  static constexpr std::uint64_t kPeerBytes = 64 << 10;
  static constexpr std::uint64_t kNeighbourBytes = 256 << 10;

  struct Transfer {
    Packet packet;
    unsigned from = 0;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  static bool has_ended(Transfer& transfer) {
    int ended = 0;
    MPI_Test(&transfer.request, &ended, MPI_STATUS_IGNORE);
    return ended != 0;
  }

  void drop_sent() {
    int count = 0;
    std::vector<int> ended(sends_.size());
    MPI_Testsome(static_cast<int>(sends_.size()), sends_.data(), &count, ended.data(), MPI_STATUSES_IGNORE);
    for (int i = 0; i < count; ++i) sending_[ended[i]].clear();  // no packet is empty before it is sent
    std::erase(sends_, MPI_REQUEST_NULL);
    std::erase(sending_, Packet());
  }

  bool start_receiving() {
    int found = 0;
    MPI_Message message = MPI_MESSAGE_NULL;
    MPI_Status status{};
    MPI_Improbe(MPI_ANY_SOURCE, 0, group_, &found, &message, &status);
    if (found == 0) return false;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Transfer& transfer = receiving_.emplace_back(Transfer{Packet(size), static_cast<unsigned>(status.MPI_SOURCE)});
    MPI_Imrecv(transfer.packet.data(), size, MPI_BYTE, &message, &transfer.request);
    return true;
  }

  int was_started_ = 0;
  MPI_Comm group_ = MPI_COMM_NULL;
  int rank_ = 0;
  int ranks_ = 1;
  int ranks_on_host_ = 1;
  std::vector<Packet> sending_;
  std::vector<MPI_Request> sends_;  // of those
  std::deque<Transfer> receiving_;
};

}  // namespace graphmill
