// WebGraph's BVGraph, with nodes from 0. Only one thread can decode it, so threads take turns at that and hand on
// their arcs meanwhile. The .offsets file is not needed.
#include <algorithm>
#include <mutex>

#include "formats/bvgraph/successors.hpp"
#include "formats/bytes/input_files.hpp"
#include "formats/bytes/signatures.hpp"
#include "formats/endings.hpp"
#include "formats/format_reader.hpp"
#include "formats/properties.hpp"

namespace graphmill {
namespace {

// The heads of the lists get this fraction of the budget, up to what the longest lists of public crawls need.
constexpr std::size_t kBvHeadShare = 16;
constexpr std::size_t kMostBvHeadBytes = 128 * kMiB;

// A node without successors has kNoNode for a target.
struct BvArc {
  Node source;
  Node target;
};

class BvArcs {
 public:
  BvArcs(InputStream& stream, const BvParameters& parameters, std::span<std::uint32_t> heads)
      : stream_(stream), parameters_(parameters), decoder_(stream, parameters, heads) {}

  // From any thread. Empty at the end.
  std::span<BvArc> take(std::span<BvArc> buffer) {
    const std::scoped_lock lock(turn_);
    if (std::exchange(done_, true)) return {};  // and so it stays if the file is bad
    const std::size_t count = fill(buffer);
    if (count < buffer.size()) check_end();
    done_ = count < buffer.size();
    return buffer.first(count);
  }

 private:
  std::size_t fill(std::span<BvArc> buffer) {
    std::size_t count = 0;
    while (count < buffer.size()) {
      if (const Node target = pending_.next(); target != kNoNode) {
        buffer[count++] = {static_cast<Node>(decoded_ - 1), target};
      } else if (decoded_ == parameters_.nodes) {
        break;
      } else if (decode_next() == 0) {
        buffer[count++] = {static_cast<Node>(decoded_ - 1), kNoNode};
      }
    }
    return count;
  }

  std::uint64_t decode_next() {
    try {
      pending_ = {};
      const NumberList& list = decoder_.decode(decoded_);
      arcs_ += list.size();
      if (arcs_ > parameters_.arcs) throw BadLine("there are more arcs than the .properties file declares");
      pending_ = NumberList::Cursor(list);
      ++decoded_;
      return list.size();
    } catch (const BadLine& bad) {
      throw InputError(fmt::format("{}, node {} of {}: {}", stream_.name(), decoded_, parameters_.nodes, bad.what()));
    }
  }

  void check_end() {
    if (arcs_ == parameters_.arcs && decoder_.at_end()) return;
    throw file_error(
        stream_.name(),
        fmt::format("its .properties file declares {} nodes and {} arcs, but those nodes have {} arcs{}",
                    parameters_.nodes, parameters_.arcs, arcs_, decoder_.at_end() ? "" : ", and more follow"));
  }

  InputStream& stream_;
  const BvParameters& parameters_;
  SuccessorDecoder decoder_;
  std::mutex turn_;
  NumberList::Cursor pending_;
  std::uint64_t decoded_ = 0;
  std::uint64_t arcs_ = 0;
  bool done_ = false;
};

class BvGraphReader final : public FormatReader {
 public:
  explicit BvGraphReader(const ImportOptions& options) : options_(options) { wants_fixed_weights(options, "BVGraph"); }

  std::optional<FileKind> start(InputStream& stream, const Preamble& /*preamble*/) override {
    parameters_ = read_bv_parameters(stream);
    if (heads_.empty()) {
      Context& context = stream.context();
      const std::size_t bytes = std::min(context.spare() / kBvHeadShare, kMostBvHeadBytes);
      heads_ = Buffer<std::uint32_t>(context.budget(), bytes / sizeof(std::uint32_t));
      tails_ = Claim(context.budget(), SuccessorDecoder::kSpillBytes);
    }
    if (options_.bipartite) throw UsageError("--bipartite does not apply, since BVGraph numbers all nodes together");
    FileKind kind{numbered_reading("bvgraph", "successors", options_), std::nullopt};
    kind.reading.delimiter.clear();
    return kind;
  }

  std::uint64_t read(InputStream& stream, Intake& intake) override {
    BvArcs arcs(stream, parameters_, heads_.span());
    intake.context().parallel([&](unsigned worker) {
      const std::span buffer(reinterpret_cast<BvArc*>(intake.chunk_buffer(worker).data()), kChunkBytes / sizeof(BvArc));
      for (std::span<BvArc> taken = arcs.take(buffer); !taken.empty(); taken = arcs.take(buffer)) {
        intake.context().check();
        send(taken, intake.batcher(worker));
      }
    });
    return parameters_.arcs;
  }

 private:
  void send(std::span<const BvArc> arcs, Batcher& batcher) const {
    const bool named = options_.ids == IdKind::string;
    while (!arcs.empty()) {
      std::size_t count = 0;
      if (arcs[0].target == kNoNode) {
        batcher.add_node({arcs[count++].source});
      } else if (named) {
        batcher.add_edge({arcs[0].source}, {arcs[0].target});
        count = 1;
      } else {
        const EdgeBuffer buffer = batcher.free_space();
        for (; count < std::min(buffer.capacity, arcs.size()) && arcs[count].target != kNoNode; ++count) {
          buffer.sources[count] = arcs[count].source;
          buffer.targets[count] = arcs[count].target;
        }
        batcher.added(count);
      }
      arcs = arcs.subspan(count);
    }
  }

  const ImportOptions& options_;
  BvParameters parameters_;
  Buffer<std::uint32_t> heads_;
  Claim tails_;
};

}  // namespace

// Its bits have no signature. Without its properties, it is a .graph file that is no text and so not METIS's.
bool looks_like_bvgraph(InputStream& stream) {
  if (format_ending(stream.path()) != ".graph") return false;
  const std::filesystem::path path = sibling_file(stream.path(), ".properties");
  if (!path.empty() && read_properties(stream.context(), path).contains("graphclass")) return true;
  constexpr std::size_t kSampleBytes = 1024;
  const std::string_view head = stream.peek(1).substr(0, kSampleBytes);
  const auto odd = std::ranges::count_if(head, [](char c) { return c > 0 && c < '\t'; });
  // One byte in 32 of dense bits is such a control character.
  return unicode_encoding_of(head).empty() && odd > 2 && !contains(head, "graph\n");
}

std::unique_ptr<FormatReader> make_bvgraph_reader(const ImportOptions& options) {
  return std::make_unique<BvGraphReader>(options);
}

}  // namespace graphmill
