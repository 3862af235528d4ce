#include "passes/patches.hpp"

#include "passes/clustering.hpp"
#include "passes/overheads.hpp"
#include "passes/scramble.hpp"
#include "store/node_map.hpp"
#include "store/transpose.hpp"
#include "store/view_builder.hpp"

namespace graphmill {
namespace {

// So many levels hold some 800 nodes of a square lattice, and 11,000 of a cubic one.
constexpr unsigned kProbeLevels = 20;
constexpr std::size_t kWideProbeNodes = 16384;
constexpr std::uint64_t kProbes = 15;
// Nodes that share one of these marks count as one, which hardly matters.
constexpr std::size_t kProbeMarks = 16 * kWideProbeNodes;

// 1 if the search from `root` stays narrow, -1 if it does not, and 0 if it ends too soon to tell.
int probe_length(Context& context, Node root, const ListNeighbours& neighbours) {
  const Buffer<Node> found(context.budget(), kWideProbeNodes);
  const Buffer<bool> marked(context.budget(), kProbeMarks);
  std::size_t size = 0;
  const std::function<void(Node)> reach = [&](Node node) {
    if (size < found.size() && !std::exchange(marked[scramble(node) % kProbeMarks], true)) found[size++] = node;
  };
  reach(root);
  std::size_t next = 0;
  for (unsigned level = 0; level < kProbeLevels; ++level) {
    for (const std::size_t end = size; next < end && size < found.size(); ++next) neighbours(found[next], reach);
    if (size == found.size()) return -1;
    if (next == size) return 0;
  }
  return 1;
}

Spool<Node> spool_of_map(Context& context, const Adjacency& map) {
  Spool<Node> values(context);
  NodeMap value_of(context, map);
  for (Node node = 0; node < map.nodes(); ++node) values.push(value_of(node));
  values.finish();
  return values;
}

// Looks up ascending nodes.
class SpooledMap {
 public:
  explicit SpooledMap(const Spool<Node>& values) : reader_(values.read()) {}
  Node operator()(Node node) {
    for (; at_ < node; ++at_) reader_.pop();
    return reader_.front();
  }

 private:
  Spool<Node>::Reader reader_;
  Node at_ = 0;
};

std::uint64_t& pair_in(std::uint64_t& key) { return key; }
std::uint64_t& pair_in(WideKey& key) { return key.high; }

// Each pass renames the first of a pair and swaps the two. Two sorters are alive at once, beside some cursors.
template <class Key>
KeySorter<Key> rename_pairs(Context& context, KeySorter<Key> pairs, const Spool<Node>& map) {
  const std::size_t memory = std::min(context.budget().total(), context.tuning().spare_bytes) / 3;
  for (int pass = 0; pass < 2; ++pass) {
    pairs.sort(memory);
    SpooledMap renamed(map);
    KeySorter<Key> swapped(context, std::min(memory, context.spare()));
    for (; !pairs.empty(); pairs.pop()) {
      Key key = pairs.front();
      pair_in(key) = join_halves(low_half(pair_in(key)), renamed(high_half(pair_in(key))));
      swapped.push(key);
    }
    pairs = std::move(swapped);
  }
  return pairs;
}

}  // namespace

bool is_long(Context& context, std::uint64_t nodes, const ListNeighbours& neighbours) {
  int votes = 0;
  for (std::uint32_t i = 0; i < std::min(nodes, kProbes); ++i)
    votes += probe_length(context, shuffled(i, nodes, 0), neighbours);
  return votes > 0;
}

void Patches::make(const ListNeighbours& neighbours) {
  Context& context = job_->context();
  const std::uint64_t nodes = job_->nodes();
  context.phase("derive");
  const auto view = view_in_scratch(context, nodes, View::out, [&](StagedFolder& folder, View files) {
    ViewBuilder builder(context, context.spare(), nodes);
    for (Node node = 0; node < nodes; ++node) neighbours(node, [&](Node other) { builder.add(node, other); });
    return builder.write(folder, files);
  });
  const auto places = places_in_scratch(*job_, view);
  places_ = spool_of_map(context, *places);
  ordinals_ = spool_of_map(context, *transpose_in_scratch(context, *places, {}));
}

template <class Key>
KeySorter<Key> Patches::to_places(KeySorter<Key> pairs) const {
  return made() ? rename_pairs(job_->context(), std::move(pairs), *places_) : std::move(pairs);
}

template <class Key>
Spool<Key> Patches::to_ordinals(Spool<Key> pairs) const {
  if (!made()) return pairs;
  Context& context = job_->context();
  context.phase("renumber");
  KeySorter<Key> sorter(context, spare_after(context, kCursorBytes));
  for (auto reader = pairs.read(); !reader.empty();) sorter.append(reader.take());
  sorter = rename_pairs(context, std::move(sorter), *ordinals_);
  Spool<Key> renamed(context);
  for (sorter.sort(); !sorter.empty(); sorter.pop()) renamed.push(sorter.front());
  renamed.finish();
  return renamed;
}

template KeySorter<std::uint64_t> Patches::to_places(KeySorter<std::uint64_t>) const;
template KeySorter<WideKey> Patches::to_places(KeySorter<WideKey>) const;
template Spool<std::uint64_t> Patches::to_ordinals(Spool<std::uint64_t>) const;
template Spool<WideKey> Patches::to_ordinals(Spool<WideKey>) const;

std::vector<Node> Patches::places_of(std::vector<Node> ordinals) const {
  if (!made()) return ordinals;
  for (SpooledMap place_of(*places_); Node & node : ordinals) node = place_of(node);
  std::ranges::sort(ordinals);
  return ordinals;
}

void Patches::for_each(const std::function<void(Node, Ordinal)>& take) const {
  std::optional<SpooledMap> ordinal_at;
  if (made()) ordinal_at.emplace(*ordinals_);
  for (Node place = 0; place < job_->nodes(); ++place) take(place, Ordinal{made() ? (*ordinal_at)(place) : place});
}

void Patches::save(CheckpointWriter& out) const {
  out.put(made());
  if (!made()) return;
  places_->save(out);
  ordinals_->save(out);
}

void Patches::load(CheckpointReader& in) {
  if (!in.get<bool>()) return;
  places_ = Spool<Node>::load(job_->context(), in);
  ordinals_ = Spool<Node>::load(job_->context(), in);
}

}  // namespace graphmill
