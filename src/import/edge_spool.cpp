#include "import/edge_spool.hpp"

#include <algorithm>
#include <mutex>

#include "io/planes.hpp"
#include "io/scratch_space.hpp"

namespace graphmill {
namespace {

// Large enough to make system calls rare, and small enough to be decoded and used within the second-level cache.
constexpr std::size_t kMostFrameEdges = 16384;
constexpr std::size_t kFewestFrameEdges = 256;
// A worker's buffers take under 100 bytes for each edge of a frame, so this leaves most of its memory to others.
constexpr std::size_t kSparePerFrameEdge = 256;

}  // namespace

// One worker's stream and buffers. A frame holds each column in turn.
template <class End>
class EdgeSpool<End>::Lane {
 public:
  Lane(Context& context, const Reading& reading, std::size_t capacity)
      : context_(context),
        stream_(context),
        codec_(context.budget(), reading.weighted || reading.timed ? capacity : 0),
        sources_(context.budget(), capacity),
        targets_(context.budget(), capacity),
        weights_(context.budget(), reading.weighted ? capacity : 0),
        times_(context.budget(), reading.timed ? capacity : 0),
        room_(context.budget(), FrameStream::buffer_bytes(frame_bound())) {}

  void add(const EdgeColumns<const End>& edges) {
    for (std::size_t done = 0; done < edges.size();) {
      const auto part = edges.part(done, std::min(edges.size() - done, sources_.size() - held_));
      hold_ends(part);
      if (!weights_.empty()) std::ranges::copy(part.weights, &weights_[held_]);
      if (!times_.empty()) std::ranges::copy(part.times, &times_[held_]);
      done += part.size();
      held_ += part.size();
      if (held_ == sources_.size()) flush();
    }
  }

  void flush() {
    if (held_ == 0) return;
    std::byte* out = room_.data() + kFrameHeaderBytes;
    out = pack_ends<End>(sources_.span().first(held_), held_sources_, out);
    out = pack_ends<End>(targets_.span().first(held_), held_targets_, out);
    for (const auto reals : {weights_.span(), times_.span()}) {
      if (!reals.empty()) out = codec_.encode(reals.data(), held_, sizeof(double), Effort::quick, out);
    }
    all_sources_.add(std::exchange(held_sources_, {}));
    all_targets_.add(std::exchange(held_targets_, {}));
    stream_.append({room_.data(), out}, held_);
    edges_ += std::exchange(held_, 0);
  }

  EdgeColumns<End> unpack(const Frame& packed, Pass pass) {
    const std::size_t count = packed.count;
    Bytes frame = packed.body;
    const auto next_ends = [&](const Buffer<End>& column) {
      unpack_ends(frame, column.span().first(count));
      return column.span().first(count);
    };
    const auto next_reals = [&](const Buffer<double>& column) {
      if (column.empty() || pass == Pass::keep) return std::span<double>();
      if (!codec_.decode(frame, count, sizeof column[0], column.data())) context_.scratch().fail_check();
      return column.span().first(count);
    };
    return {next_ends(sources_), next_ends(targets_), next_reals(weights_), next_reals(times_)};
  }

  void save(CheckpointWriter& out) {
    out.put(edges_);
    out.put(all_sources_);
    out.put(all_targets_);
    stream_.save(out);
  }
  void load(CheckpointReader& in) {
    edges_ = in.get<std::uint64_t>();
    all_sources_ = in.get<Bounds>();
    all_targets_ = in.get<Bounds>();
    stream_.load(in);
  }

  FrameStream& stream() { return stream_; }
  [[nodiscard]] std::span<std::byte> room() const { return room_.span(); }
  [[nodiscard]] std::uint64_t edges() const { return edges_; }
  [[nodiscard]] const Bounds& source_bounds() const { return all_sources_; }
  [[nodiscard]] const Bounds& target_bounds() const { return all_targets_; }

 private:
  // In one loop, so that the four comparisons and the copies overlap.
  void hold_ends(const EdgeColumns<const End> edges) {
    End* const sources = &sources_[held_];
    End* const targets = &targets_[held_];
    Bounds source_bounds = held_sources_;
    Bounds target_bounds = held_targets_;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      source_bounds.add(sources[i] = edges.sources[i]);
      target_bounds.add(targets[i] = edges.targets[i]);
    }
    held_sources_ = source_bounds;
    held_targets_ = target_bounds;
  }

  [[nodiscard]] std::size_t frame_bound() const {
    return 2 * packed_bytes(sources_.size(), 8 * sizeof(End)) + PlaneCodec::bound(weights_.size(), sizeof(double)) +
           PlaneCodec::bound(times_.size(), sizeof(double));
  }

  Context& context_;
  FrameStream stream_;
  PlaneCodec codec_;
  Buffer<End> sources_;
  Buffer<End> targets_;
  Buffer<double> weights_;
  Buffer<double> times_;
  Buffer<std::byte> room_;
  std::size_t held_ = 0;
  Bounds held_sources_;
  Bounds held_targets_;
  std::uint64_t edges_ = 0;
  Bounds all_sources_;
  Bounds all_targets_;
};

template <class End>
EdgeSpool<End>::EdgeSpool(Context& context, const Reading& reading)
    : context_(&context),
      reading_(reading),
      frame_edges_(
          std::clamp(context.spare() / context.threads() / kSparePerFrameEdge, kFewestFrameEdges, kMostFrameEdges)) {
  while (lanes_.size() < context.threads()) lanes_.push_back(std::make_unique<Lane>(context, reading, frame_edges_));
}

template <class End>
EdgeSpool<End>::~EdgeSpool() = default;

template <class End>
void EdgeSpool<End>::add(unsigned worker, const EdgeColumns<const End>& edges) {
  lanes_[worker]->add(edges);
}

template <class End>
void EdgeSpool<End>::finish() {
  for (const auto& lane : lanes_) lane->flush();
}

template <class End>
std::uint64_t EdgeSpool<End>::size() const {
  std::uint64_t edges = 0;
  for (const auto& lane : lanes_) edges += lane->edges();
  return edges;
}

template <class End>
Bounds EdgeSpool<End>::source_bounds() const {
  Bounds bounds;
  for (const auto& lane : lanes_) bounds.add(lane->source_bounds());
  return bounds;
}

template <class End>
Bounds EdgeSpool<End>::target_bounds() const {
  Bounds bounds;
  for (const auto& lane : lanes_) bounds.add(lane->target_bounds());
  return bounds;
}

template <class End>
void EdgeSpool<End>::save(CheckpointWriter& out) {
  out.put(frame_edges_);
  for (const auto& lane : lanes_) lane->save(out);
}

template <class End>
void EdgeSpool<End>::load(CheckpointReader& in) {
  frame_edges_ = in.get<std::size_t>();
  for (auto& lane : lanes_) {
    lane = std::make_unique<Lane>(*context_, reading_, frame_edges_);
    lane->load(in);
  }
}

template <class End>
void EdgeSpool<End>::share_out(Pass pass, const Take& take) {
  std::vector<std::mutex> locks(lanes_.size());
  std::vector<FrameStream::Cursor> cursors;
  cursors.reserve(lanes_.size());
  for (const auto& lane : lanes_) cursors.emplace_back(lane->stream(), pass);

  context_->parallel([&](unsigned worker) {
    Lane& own = *lanes_[worker];
    const auto next_frame = [&](std::size_t lane) {
      const std::scoped_lock lock(locks[lane]);
      return cursors[lane].next(own.room());
    };
    for (std::size_t step = 0; step < lanes_.size(); ++step) {
      const std::size_t lane = (worker + step) % lanes_.size();
      for (Frame frame = next_frame(lane); frame.count > 0; frame = next_frame(lane)) {
        const EdgeColumns<End> edges = own.unpack(frame, pass);
        take(worker, edges);
        context_->advance(edges.size());
      }
    }
  });
}

template <class End>
void EdgeSpool<End>::replay(const Take& take) {
  context_->parallel([&](unsigned worker) {
    Lane& lane = *lanes_[worker];
    for (FrameStream::Cursor cursor(lane.stream(), Pass::last); !cursor.at_end();) {
      const EdgeColumns<End> edges = lane.unpack(cursor.next(lane.room()), Pass::last);
      take(worker, edges);
      context_->advance(edges.size());
    }
  });
}

template class EdgeSpool<std::uint32_t>;
template class EdgeSpool<std::uint64_t>;

}  // namespace graphmill
