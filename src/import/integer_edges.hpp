// An input with integer ids, put aside as it is read. How to number it depends on the range of its ids, which is known
// only at the end, and the input may be a pipe.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>

#include "external/spool.hpp"
#include "formats/edge_source.hpp"
#include "import/edge_spool.hpp"

namespace graphmill {

// Lays the left side's range of ids, and then the right side's, over slots from 0.
struct Slots {
  std::uint64_t count = 0;
  std::uint64_t left_count = 0;
  std::array<std::uint64_t, 2> shifts{};  // an id less its slot, modulo 2^64

  [[nodiscard]] std::uint64_t shift(Side side) const { return shifts[static_cast<std::size_t>(side)]; }
  [[nodiscard]] Side side_of(std::uint64_t slot) const { return slot < left_count ? Side::left : Side::right; }
  [[nodiscard]] std::uint64_t id_of(std::uint64_t slot) const { return slot + shift(side_of(slot)); }
};

class IntegerEdges final : public EdgeSink {
 public:
  IntegerEdges(Context& context, const Reading& reading);

  void add_edges(unsigned worker, const EdgeBatch& edges) override;
  void add_nodes(unsigned worker, const IdSpan& nodes, Side side) override;
  void finish();
  // For ScratchCheckpoints, after finish(). load() is in place of all the calls above.
  void save(CheckpointWriter& out);
  void load(CheckpointReader& in);

  [[nodiscard]] const Reading& reading() const { return reading_; }
  EdgeSpool<std::uint64_t>& spool() { return edges_; }
  // The ids that came as ends of edges or as nodes, repeats included.
  [[nodiscard]] std::uint64_t mentions() const;
  // Empty if the ids lie so far apart that a pass over their range would cost more than hashing them.
  [[nodiscard]] std::optional<Slots> slots() const;
  // The ids that came as nodes, in this thread.
  void for_listed_nodes(const std::function<void(std::span<const std::uint64_t> ids, Side side)>& take) const;

 private:
  Context* context_;
  Reading reading_;
  EdgeSpool<std::uint64_t> edges_;
  std::mutex mutex_;  // for these two, which go by side
  std::array<Bounds, 2> bounds_;
  std::vector<Spool<std::uint64_t>> listed_;
};

}  // namespace graphmill
