// Not for users: the untyped access to node columns, a page at a time.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "graphmill/detail/checkpoint.hpp"
#include "graphmill/detail/kernel.hpp"

namespace graphmill {

class NodeFile;

// Holds the page of the node that was last asked for.
class NodeCursor {
 public:
  enum class Mode { read, edit };

  // A reader keeps as many pages as fit in `cache_bytes`, or one.
  explicit NodeCursor(const NodeFile& file, std::size_t cache_bytes = 0);
  NodeCursor(NodeFile& file, Mode mode);
  NodeCursor(NodeCursor&& other) noexcept;
  NodeCursor& operator=(NodeCursor&& other) noexcept;
  ~NodeCursor();

  [[nodiscard]] const detail::Page& page() const { return page_; }
  std::byte* state(Node node) {
    if (node - page_.first >= page_.size) load(node);
    return page_.states + (node - page_.first) * width_;
  }
  void finish_editing();

 private:
  class State;
  void load(Node node);

  detail::Page page_;
  std::size_t width_;
  std::unique_ptr<State> state_;
};

namespace detail {

inline constexpr std::size_t kMostZippedColumns = 4;

// Consecutive nodes of one column, beside the same nodes of others.
struct ZippedPage : Page {
  const Ordinal* ordinals = nullptr;  // if they are wanted
  std::array<const std::byte*, kMostZippedColumns> others{};
};

struct PagePass {
  std::vector<const NodeFile*> others{};
  bool ordinals = false;
  std::function<void(unsigned worker, const ZippedPage& page)> visit;
  // Pages with none of the nodes from `first` up to `end` are left out.
  std::uint64_t first = 0;
  std::uint64_t end = kNoNode;
};

// All threads read this rank's pages, each in ascending order. The second rewrites them too.
void scan_pages(const NodeFile& file, const PagePass& pass);
void sweep_pages(NodeFile& file, const PagePass& pass);

// Gives each node of the page the activity that start(state, vertex) returns.
template <class Start>
void start_page(const ZippedPage& page, std::size_t width, Round& round, const Start& start) {
  for (std::uint32_t i = 0; i < page.size; ++i) {
    const Vertex vertex{page.first + i, page.ordinals == nullptr ? kNoOrdinal : page.ordinals[i], page.is_active(i)};
    round.visit(vertex.node);
    start(page.states + i * width, vertex) == Activity::active ? page.activate(i) : page.deactivate(i);
  }
}

// What NodeColumn is for any width of state.
class UntypedColumn {
 public:
  explicit UntypedColumn(NodeFile&& file);
  UntypedColumn(Context& context, std::uint64_t size, std::size_t width);
  UntypedColumn(UntypedColumn&& other) noexcept;
  UntypedColumn& operator=(UntypedColumn&& other) noexcept;
  ~UntypedColumn();

  [[nodiscard]] std::uint64_t size() const;
  // How many nodes are active.
  [[nodiscard]] std::uint64_t active() const;

  // A checkpoint brings back the size too.
  void save(CheckpointWriter& out) const;
  void load(CheckpointReader& in);

  [[nodiscard]] NodeFile& file() { return *file_; }
  [[nodiscard]] const NodeFile& file() const { return *file_; }
  operator NodeFile&() { return *file_; }              // NOLINT(google-explicit-constructor)
  operator const NodeFile&() const { return *file_; }  // NOLINT(google-explicit-constructor)

 protected:
  [[nodiscard]] unsigned threads() const;
  [[nodiscard]] UntypedColumn untyped_copy() const;
  // Each rank's `own`, one after another.
  [[nodiscard]] std::vector<std::byte> gather(std::span<const std::byte> own) const;

 private:
  std::unique_ptr<NodeFile> file_;
};

}  // namespace detail
}  // namespace graphmill
