// Users' files as a stream of edges and nodes, whatever their format.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "graphmill/error.hpp"
#include "graphmill/input.hpp"
#include "io/context.hpp"

namespace graphmill {

// The longest name, in bytes of UTF-8.
inline constexpr std::size_t kMaxNameBytes = 64 * kKiB;

// One of the two is used, as Reading::named says.
struct IdSpan {
  std::span<const std::uint64_t> integers;
  std::span<const std::string_view> names;

  [[nodiscard]] std::size_t size() const { return integers.size() + names.size(); }
};

// In a bipartite graph sources are on the left and targets on the right.
struct EdgeBatch {
  IdSpan sources;
  IdSpan targets;
  std::span<const double> weights;  // empty unless Reading::weighted; finite, and never -0
  std::span<const double> times;    // likewise for Reading::timed
};

enum class Side { left, right };

// Called from up to Context::threads() workers at once, in no order. A batch lasts only for the call.
// Repeats and self-loops come as the file has them, but a format that must list each edge twice sends it once.
class EdgeSink {
 public:
  virtual ~EdgeSink() = default;
  virtual void add_edges(unsigned worker, const EdgeBatch& edges) = 0;
  // Nodes that exist whether or not they have edges. They may repeat. `side` is left unless the graph is bipartite.
  virtual void add_nodes(unsigned worker, const IdSpan& nodes, Side side) = 0;
};

// What an import made of the edges that it was sent.
struct FinalCounts {
  std::uint64_t nodes = 0;
  std::uint64_t edges = 0;
};

// The inputs hold no edge and no node.
class EmptyInput : public InputError {
 public:
  explicit EmptyInput(const std::string& message, std::uint64_t skipped = 0, std::uint64_t filtered = 0)
      : InputError(message), bad_lines_skipped(skipped), rows_filtered(filtered) {}

  std::uint64_t bad_lines_skipped;
  std::uint64_t rows_filtered;
};

// A typed column of integers so far holds a negative one, or text. The inputs can be read again, with IdKind::string.
class NeedsNames : public InputError {
 public:
  using InputError::InputError;
};

class EdgeSource {
 public:
  // Looks at the start of the input, and takes the memory that reading needs: size the sink by what is left.
  // There may be no inputs if the options list nodes.
  static std::unique_ptr<EdgeSource> open(Context& context, const Inputs& inputs, const ImportOptions& options);
  virtual ~EdgeSource() = default;

  // With the options applied. Fixed from the start.
  [[nodiscard]] virtual const Reading& reading() const = 0;
  // ImportOptions::duplicates, or else what the input asks for, or else min.
  [[nodiscard]] virtual Duplicates duplicates() const = 0;
  // Sends everything, ImportOptions::nodes included, as the phase "read". Then gives its memory back.
  virtual void read(EdgeSink& sink) = 0;
  [[nodiscard]] virtual std::uint64_t bad_lines_skipped() const = 0;
  [[nodiscard]] virtual std::uint64_t rows_filtered() const = 0;
  // Warns if the file's header claimed other counts.
  virtual void check_claims(const FinalCounts& counts) = 0;
};

}  // namespace graphmill
