#include "import/edge_spool.hpp"

#include <algorithm>
#include <mutex>

#include "io/planes.hpp"
#include "io/scratch_space.hpp"
#include "store/varbytes.hpp"

namespace graphmill {
namespace {

// Large enough to make system calls rare, and small enough to be decoded and used within the second-level cache.
constexpr std::size_t kMostBatchEdges = 16384;
constexpr std::size_t kFewestBatchEdges = 256;
// A worker's buffers take under 100 bytes for each edge of a batch, so this leaves most of its memory to others.
constexpr std::size_t kSparePerBatchEdge = 256;

// Ends are coded as gaps if a sample of so many then takes under this share of its packed size.
constexpr std::size_t kSampledEnds = 256;
constexpr double kGapsWorthCoding = 0.7;

// What comes before a column of ends. In a file that is sorted or has locality, they are varbytes of each end plus its
// position, so that a repeat takes no byte.
struct [[gnu::packed]] GapsHead {
  std::uint32_t bytes;  // 0 if the ends are packed, and then the rest is left out
  std::uint32_t mask;
  std::uint64_t least;
};

template <class End>
std::byte* encode_ends(std::span<const End> ends, const Bounds& bounds, std::span<std::uint32_t> gaps, std::byte* out) {
  const unsigned bits = packed_bits(bounds);
  GapsHead head{0, static_cast<std::uint32_t>((std::uint64_t{1} << std::min(bits, 32U)) - 1), bounds.least};
  const auto plan_first = [&, mask = head.mask](std::size_t count) {
    gaps[0] = static_cast<std::uint32_t>(ends[0] - bounds.least + 1) & mask;
    for (std::size_t i = 1; i < count; ++i) gaps[i] = static_cast<std::uint32_t>(ends[i] - ends[i - 1] + 1) & mask;
    const VarbytePlan plan = plan_varbytes(gaps.first(count), mask);
    const bool pays = static_cast<double>(8 * plan.bytes) < kGapsWorthCoding * static_cast<double>(count * bits);
    return pays ? std::optional(plan) : std::nullopt;
  };
  const bool tries = bits <= 32 && plan_first(std::min(ends.size(), kSampledEnds));
  const std::optional<VarbytePlan> plan = tries ? plan_first(ends.size()) : std::nullopt;
  if (plan) head.bytes = static_cast<std::uint32_t>(plan->bytes);
  std::memcpy(out, &head, sizeof head);
  if (!plan) return pack_ends(ends, bounds, out + sizeof head.bytes);
  encode_varbytes(gaps.first(ends.size()), head.mask, *plan, out + sizeof head);
  return out + sizeof head + head.bytes;
}

// Takes a column off the front of `in`. Returns false if it is none.
template <class End>
bool decode_ends(Bytes& in, std::span<std::uint32_t> sums, std::span<End> ends) {
  const auto head = load_from<GapsHead>(in.data());
  if (head.bytes == 0) {
    in = in.subspan(sizeof head.bytes);
    unpack_ends(in, ends);
    return true;
  }
  if (!decode_varbyte_sums(in.subspan(sizeof head, head.bytes), head.mask, sums.first(ends.size()))) return false;
  const std::uint64_t least = head.least;
  const std::uint32_t mask = head.mask;
  for (std::uint32_t i = 0; i < ends.size(); ++i) ends[i] = static_cast<End>(least + ((sums[i] - i - 1) & mask));
  in = in.subspan(sizeof head + head.bytes);
  return true;
}

}  // namespace

// One worker's stream and buffers. A frame holds batches, each its size and then every column in turn.
template <class End>
class EdgeSpool<End>::Shard {
 public:
  Shard(Context& context, const Reading& reading, std::size_t capacity)
      : context_(context),
        stream_(context),
        codec_(context.budget(), reading.weighted || reading.timed ? capacity : 0),
        sources_(context.budget(), capacity),
        targets_(context.budget(), capacity),
        weights_(context.budget(), reading.weighted ? capacity : 0),
        times_(context.budget(), reading.timed ? capacity : 0),
        gaps_(context.budget(), capacity),
        frame_bytes_(batch_bound() + (context.direct_io() ? context.extent_bytes() : 0)),
        buffer_(context.budget(), FrameStream::buffer_bytes(frame_bytes_)) {}

  void add(const EdgeColumns<const End>& edges) {
    for (std::size_t done = 0; done < edges.size();) {
      const auto part = edges.part(done, std::min(edges.size() - done, sources_.size() - held_));
      hold_ends(part);
      if (!weights_.empty()) std::ranges::copy(part.weights, &weights_[held_]);
      if (!times_.empty()) std::ranges::copy(part.times, &times_[held_]);
      done += part.size();
      held_ += part.size();
      if (held_ == sources_.size()) end_batch();
    }
  }

  void flush() {
    end_batch();
    end_frame();
  }

  void end_frame() { stream_.append(buffer_.span().first(kFrameHeaderBytes + std::exchange(used_, 0))); }

  void end_batch() {
    if (held_ == 0) return;
    std::byte* const body = buffer_.data() + kFrameHeaderBytes;
    std::memcpy(body + used_, &held_, sizeof held_);
    std::byte* out = body + used_ + sizeof held_;
    out = encode_ends<End>(sources_.span().first(held_), held_sources_, gaps_.span(), out);
    out = encode_ends<End>(targets_.span().first(held_), held_targets_, gaps_.span(), out);
    for (const auto reals : {weights_.span(), times_.span()}) {
      if (reals.empty()) continue;
      std::byte* const coded = out + sizeof(std::size_t);
      out = codec_.encode(reals.data(), held_, sizeof(double), Effort::quick, coded);
      const auto size = static_cast<std::size_t>(out - coded);
      std::memcpy(coded - sizeof size, &size, sizeof size);
    }
    all_sources_.add(std::exchange(held_sources_, {}));
    all_targets_.add(std::exchange(held_targets_, {}));
    edges_ += std::exchange(held_, 0);
    used_ = static_cast<std::size_t>(out - body);
    if (used_ + batch_bound() > frame_bytes_) end_frame();
  }

  // Of any worker's stream.
  void hand_over(Bytes frame, Pass pass, unsigned worker, const Take& take) {
    while (!frame.empty()) {
      const EdgeColumns<End> edges = unpack(frame, pass);
      take(worker, edges);
      context_.advance(edges.size());
    }
  }

  // Takes a batch off the front of `frame`.
  EdgeColumns<End> unpack(Bytes& frame, Pass pass) {
    const auto count = load_from<std::size_t>(frame.data());
    frame = frame.subspan(sizeof count);
    const auto next_ends = [&](const Buffer<End>& column) {
      if (!decode_ends(frame, gaps_.span(), column.span().first(count))) context_.scratch().fail_check();
      return column.span().first(count);
    };
    const auto next_reals = [&](const Buffer<double>& column) {
      if (column.empty()) return std::span<double>();
      const auto size = load_from<std::size_t>(frame.data());
      Bytes coded = frame.subspan(sizeof size, size);
      frame = frame.subspan(sizeof size + size);
      if (pass == Pass::keep) return std::span<double>();
      if (!codec_.decode(coded, count, sizeof column[0], column.data())) context_.scratch().fail_check();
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
  [[nodiscard]] std::span<std::byte> buffer() const { return buffer_.span(); }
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

  [[nodiscard]] std::size_t batch_bound() const {
    return 3 * sizeof(std::size_t) + 2 * (sizeof(GapsHead) + packed_bytes(sources_.size(), 8 * sizeof(End))) +
           PlaneCodec::bound(weights_.size(), sizeof(double)) + PlaneCodec::bound(times_.size(), sizeof(double));
  }

  Context& context_;
  FrameStream stream_;
  PlaneCodec codec_;
  Buffer<End> sources_;
  Buffer<End> targets_;
  Buffer<double> weights_;
  Buffer<double> times_;
  Buffer<std::uint32_t> gaps_;
  std::size_t frame_bytes_;
  Buffer<std::byte> buffer_;
  std::size_t used_ = 0;  // of the frame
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
      batch_edges_(
          std::clamp(context.spare() / context.threads() / kSparePerBatchEdge, kFewestBatchEdges, kMostBatchEdges)) {
  while (shards_.size() < context.threads()) shards_.push_back(std::make_unique<Shard>(context, reading, batch_edges_));
}

template <class End>
EdgeSpool<End>::~EdgeSpool() = default;

template <class End>
void EdgeSpool<End>::add(unsigned worker, const EdgeColumns<const End>& edges) {
  shards_[worker]->add(edges);
}

template <class End>
void EdgeSpool<End>::finish() {
  for (const auto& shard : shards_) shard->flush();
}

template <class End>
std::uint64_t EdgeSpool<End>::size() const {
  std::uint64_t edges = 0;
  for (const auto& shard : shards_) edges += shard->edges();
  return edges;
}

template <class End>
Bounds EdgeSpool<End>::source_bounds() const {
  Bounds bounds;
  for (const auto& shard : shards_) bounds.add(shard->source_bounds());
  return bounds;
}

template <class End>
Bounds EdgeSpool<End>::target_bounds() const {
  Bounds bounds;
  for (const auto& shard : shards_) bounds.add(shard->target_bounds());
  return bounds;
}

template <class End>
void EdgeSpool<End>::save(CheckpointWriter& out) {
  out.put(batch_edges_);
  for (const auto& shard : shards_) shard->save(out);
}

template <class End>
void EdgeSpool<End>::load(CheckpointReader& in) {
  batch_edges_ = in.get<std::size_t>();
  for (auto& shard : shards_) {
    shard = std::make_unique<Shard>(*context_, reading_, batch_edges_);
    shard->load(in);
  }
}

template <class End>
void EdgeSpool<End>::for_each_batch(Pass pass, const Take& take) {
  std::vector<std::mutex> locks(shards_.size());
  std::vector<FrameStream::Cursor> cursors;
  cursors.reserve(shards_.size());
  for (const auto& shard : shards_) cursors.emplace_back(shard->stream(), pass);

  context_->parallel([&](unsigned worker) {
    Shard& own = *shards_[worker];
    const auto next_frame = [&](std::size_t shard) {
      const std::scoped_lock lock(locks[shard]);
      return cursors[shard].next(own.buffer());
    };
    for (std::size_t step = 0; step < shards_.size(); ++step) {
      const std::size_t shard = (worker + step) % shards_.size();
      for (Frame frame = next_frame(shard); !frame.body.empty(); frame = next_frame(shard)) {
        own.hand_over(frame.body, pass, worker, take);
      }
    }
  });
}

template <class End>
void EdgeSpool<End>::replay(const Take& take) {
  context_->parallel([&](unsigned worker) {
    Shard& shard = *shards_[worker];
    for (FrameStream::Cursor cursor(shard.stream(), Pass::last); !cursor.at_end();) {
      shard.hand_over(cursor.next(shard.buffer()).body, Pass::last, worker, take);
    }
  });
}

template class EdgeSpool<std::uint32_t>;
template class EdgeSpool<std::uint64_t>;

}  // namespace graphmill
