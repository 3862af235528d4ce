#include "import/integer_edges.hpp"

#include "import/numbering.hpp"

namespace graphmill {

IntegerEdges::IntegerEdges(Context& context, const Reading& reading)
    : context_(&context), reading_(reading), edges_(context, reading) {
  listed_.emplace_back(context);
  if (reading.bipartite) listed_.emplace_back(context);
}

void IntegerEdges::add_edges(unsigned worker, const EdgeBatch& edges) {
  edges_.add(worker, {edges.sources.integers, edges.targets.integers, edges.weights, edges.times});
}

void IntegerEdges::add_nodes(unsigned /*worker*/, const IdSpan& nodes, Side side) {
  const std::scoped_lock lock(mutex_);
  for (const std::uint64_t id : nodes.integers) bounds_[static_cast<std::size_t>(side)].add(id);
  listed_.at(static_cast<std::size_t>(side)).append(nodes.integers);
}

void IntegerEdges::finish() {
  edges_.finish();
  bounds_[static_cast<std::size_t>(Side::left)].add(edges_.source_bounds());
  bounds_[static_cast<std::size_t>(target_side(reading_))].add(edges_.target_bounds());
  for (auto& ids : listed_) ids.finish();
}

void IntegerEdges::save(CheckpointWriter& out) {
  edges_.save(out);
  out.put(bounds_);
  for (const auto& ids : listed_) ids.save(out);
}

void IntegerEdges::load(CheckpointReader& in) {
  edges_.load(in);
  bounds_ = in.get<decltype(bounds_)>();
  for (auto& ids : listed_) ids = Spool<std::uint64_t>::load(*context_, in);
}

std::uint64_t IntegerEdges::mentions() const {
  std::uint64_t count = 2 * edges_.size();
  for (const auto& ids : listed_) count += ids.size();
  return count;
}

std::optional<Slots> IntegerEdges::slots() const {
  // Passing over an unused slot costs about a sixteenth of hashing an id, and a few pages of them cost nothing.
  constexpr std::uint64_t kSlotsPerMention = 16;
  constexpr std::uint64_t kFreeSlots = 16384;
  const std::uint64_t widest = kFreeSlots + kSlotsPerMention * mentions();

  Slots slots;
  for (std::size_t side = 0; side < bounds_.size(); ++side) {
    const auto [least, greatest] = bounds_[side];
    slots.left_count = slots.count;
    if (least > greatest) continue;
    if (greatest - least >= widest) return std::nullopt;
    slots.shifts[side] = least - slots.count;
    slots.count += greatest - least + 1;
  }
  return slots;
}

void IntegerEdges::for_listed_nodes(const std::function<void(std::span<const std::uint64_t>, Side)>& take) const {
  for (std::size_t side = 0; side < listed_.size(); ++side) {
    if (listed_[side].size() == 0) continue;
    for (auto reader = listed_[side].read(); !reader.empty();) take(reader.take(), static_cast<Side>(side));
  }
}

}  // namespace graphmill
