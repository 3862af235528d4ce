#include "analyses/leiden/level.hpp"

#include <fmt/format.h>

#include "graphmill/error.hpp"
#include "io/slice_order.hpp"
#include "passes/overheads.hpp"

namespace graphmill::communities {
namespace {

// Of this many parts of the memory, the threads' ties take one, the frames of all windows three, and a window eight.
constexpr std::size_t kLevelParts = 16;
constexpr std::size_t kFrameParts = 3;
constexpr std::size_t kWindowParts = 8;
// What a window's streams take while they are closed, for all the stripes of three levels and their answers.
constexpr std::size_t kClosedStreamBytes = 4 * kMostStripes * 128;

}  // namespace

LevelMemory::LevelMemory(Job& job) : readers_(std::max(job.context().threads(), 2U)) {
  Context& context = job.context();
  fixed_bytes_ = (context.threads() + 1) * kCursorBytes * 3 / 2;
  const std::size_t part = spare_after(context, fixed_bytes_) / kLevelParts;
  tie_bytes_ = part / context.threads();
  frames_bytes_ = part * kFrameParts;
  window_bytes_ = part * kWindowParts;
  // Each further window costs memory that must come out of the sorts' share.
  const std::size_t windows = plan(job.nodes(), sizeof(Place)).windows.count() - 1;
  const std::size_t closed_bytes = windows * kClosedStreamBytes;
  const std::size_t least_frames = windows * readers_ * FrameStream::buffer_bytes(frame_bytes_within(0));
  if (closed_bytes + least_frames > context.budget().available() / kLevelParts * (kFrameParts + 2)) {
    throw UsageError(
        fmt::format("leiden cannot keep track of {} nodes in so little memory; raise --memory, of which "
                    "twice as much takes four times the nodes",
                    job.nodes()));
  }
  job.set_aside(closed_bytes);
}

LookupPlan LevelMemory::plan(std::uint64_t keys, std::size_t value_bytes) const {
  const Windows windows(keys, window_bytes_ / value_bytes);
  return {windows, frame_bytes_within(frames_bytes_ / readers_ / windows.count())};
}

std::size_t LevelMemory::sort_bytes(Context& context, std::uint64_t vertices) const {
  const auto [windows, frame_bytes] = plan(vertices, sizeof(Place));
  const std::size_t frames = std::size_t{windows.count() - 1} * readers_ * FrameStream::buffer_bytes(frame_bytes);
  return spare_after(context,
                     fixed_bytes_ + context.threads() * tie_bytes_ + windows.length() * sizeof(Place) + frames);
}

class Level::Writer {
 public:
  explicit Writer(Level& level) : level_(&level), degrees_(level.degrees_) { open_stripe(); }

  // Keys ascend.
  void add(const WideKey& key) {
    if (key.high != ends_) {
      end_arc();
      while (vertex_ < high_half(key.high)) end_vertex();
      ends_ = key.high;
    }
    weight_ += key.low;
  }

  void finish() {
    end_arc();
    while (vertex_ < level_->vertices()) end_vertex();
    degrees_.finish();
  }

 private:
  void open_stripe() {
    level_->stripes_.push_back({Spool<Arc>(*level_->context_), WindowStreams(*level_->context_, level_->plan_)});
  }

  void end_arc() {
    const Node target = low_half(ends_);
    const Weight weight = std::exchange(weight_, 0);
    degree_ += weight;
    if (weight == 0 || target == vertex_) {
      loop_ += weight;
      return;
    }
    level_->stripes_.back().arcs.push({target, high_half(weight), low_half(weight)});
    level_->stripes_.back().targets.put(target, target);
    ++level_->arcs_;
  }

  void end_vertex() {
    Stripe& stripe = level_->stripes_.back();
    stripe.arcs.push({kNoNode, high_half(loop_), low_half(loop_)});
    level_->loops_ += std::exchange(loop_, 0);
    level_->weight_ += degree_;
    level_->squared_degrees_ += static_cast<double>(degree_) * static_cast<double>(degree_);
    degrees_[vertex_++] = std::exchange(degree_, 0);
    if (vertex_ % level_->stripe_length_ != 0 && vertex_ < level_->vertices()) return;
    stripe.arcs.finish();
    stripe.targets.finish();
    if (vertex_ < level_->vertices()) open_stripe();
  }

  Level* level_;
  NodeEditor<Weight> degrees_;
  Node vertex_ = 0;
  Weight degree_ = 0;
  Weight loop_ = 0;
  std::uint64_t ends_ = 0;  // of the arc whose repeats are being added up
  Weight weight_ = 0;
};

Level::Level(Context& context, const LevelMemory& memory, std::uint64_t vertices, KeySorter<WideKey> arcs)
    : context_(&context),
      memory_(&memory),
      plan_(memory.plan(vertices, sizeof(Place))),
      stripe_length_(static_cast<std::uint32_t>((vertices - 1) / kMostStripes + 1)),
      degrees_(context, vertices, sizeof(Weight)) {
  arcs.sort(memory.merge_bytes());
  Writer writer(*this);
  SliceOrder order(context);
  arcs.for_each_slice([&](unsigned /*worker*/, std::uint64_t slice, std::span<WideKey> keys) {
    order.run(slice, [&] {
      for (const WideKey& key : keys) writer.add(key);
    });
  });
  writer.finish();
}

double Level::modularity(double resolution) const {
  if (weight_ == 0) return 0;
  const auto whole = static_cast<double>(weight_);
  return static_cast<double>(loops_) / whole - resolution * (squared_degrees_ / whole / whole);
}

void Level::add_up_groups(Places& places) const {
  set_by_key(places, &Place::total, &Place::group, memory_->plan(vertices(), sizeof(Weight)), [&](const auto& offer) {
    NodeReader<Weight> degree_of(degrees_);
    places.for_each([&](Node vertex, const Place& place) { offer(place.group, degree_of[vertex]); });
  });
}

void Level::visit(const Stripes& chosen, const Places& places, const std::function<void(const Visit&)>& take) {
  std::vector<std::uint32_t> numbers;
  std::vector<WindowStreams*> targets;
  for (std::uint32_t stripe = 0; stripe < stripes(); ++stripe) {
    if (!chosen[stripe]) continue;
    numbers.push_back(stripe);
    targets.push_back(&stripes_[stripe].targets);
  }
  Lookup<Place> lookup(*context_, plan_, targets, [&](std::uint32_t window, std::span<Place> values) {
    const std::size_t tasks = std::min<std::size_t>(context_->threads(), places.pages());
    context_->for_each(tasks, [&](unsigned /*worker*/, std::uint64_t task) {
      NodeReader<Place> reader(places);
      const Node first = plan_.windows.first(window);
      const std::size_t end = values.size() * (task + 1) / tasks;
      for (std::size_t i = values.size() * task / tasks; i < end; ++i) values[i] = reader[first + i];
    });
  });
  const std::size_t tie_bytes = std::min<std::size_t>(memory_->tie_bytes(), vertices() * Ties::kAmpleBytesAGroup);
  std::vector<std::optional<Lane>> lanes(context_->threads());
  context_->for_each(numbers.size(), [&](unsigned worker, std::uint64_t list) {
    if (!lanes[worker]) lanes[worker] = Lane{Ties(*context_, tie_bytes), NodeReader<Place>(places)};
    visit_stripe(worker, numbers[list], *lanes[worker], {lookup, list}, take);
  });
}

void Level::visit_stripe(unsigned worker, std::uint32_t stripe, Lane& lane, Lookup<Place>::Reader place_of,
                         const std::function<void(const Visit&)>& take) const {
  Node vertex = stripe * stripe_length_;
  Weight degree = 0;
  for (auto reader = stripes_[stripe].arcs.read(); !reader.empty();) {
    const std::span<const Arc> arcs = reader.take();
    const Node first = vertex;
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      if (i + kLookupsAhead < arcs.size()) place_of.prefetch(arcs[i + kLookupsAhead].target);
      const Weight weight = join_halves(arcs[i].weight_high, arcs[i].weight_low);
      degree += weight;
      if (arcs[i].target != kNoNode) {
        lane.ties.add(place_of(arcs[i].target), weight);
        continue;
      }
      if (degree != 0) take({worker, vertex, lane.places[vertex], std::exchange(degree, 0), weight, &lane.ties});
      ++vertex;
    }
    context_->advance(arcs.size() - (vertex - first));
  }
}

Level Level::contract(const Places& places, std::uint64_t groups) {
  KeySorter<WideKey> arcs(*context_, memory_->sort_bytes(*context_, vertices()), context_->threads());
  visit(Stripes().set(), places, [&](const Visit& at) {
    Weight inside = at.loop;
    at.ties->drain([&](const Place& other, Weight weight) {
      if (other.group == at.place.group) {
        inside += weight;
      } else {
        arcs.push({.low = weight, .high = join_halves(at.place.group, other.group)}, at.worker);
      }
    });
    if (inside != 0) arcs.push({.low = inside, .high = join_halves(at.place.group, at.place.group)}, at.worker);
  });
  return {*context_, *memory_, groups, std::move(arcs)};
}

}  // namespace graphmill::communities
