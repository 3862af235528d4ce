#include "results/export/end_ids.hpp"

#include <algorithm>
#include <limits>

#include "formats/batcher.hpp"
#include "formats/numbers.hpp"
#include "results/id_cache.hpp"
#include "results/id_join.hpp"
#include "store/arc_scan.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

// An id as results show it, less its side.
ReadId bare_id(const GraphInfo& graph, const Value& id) {
  if (const auto* integer = std::get_if<IntegerId>(&id)) return {static_cast<std::uint64_t>(*integer)};
  std::string_view text = std::get<std::string_view>(id);
  if (graph.bipartite) text.remove_prefix(text.find(':') + 1);
  return graph.named ? ReadId{0, text} : ReadId{parse_count(text).value_or(0)};
}

void add_id(const ReadId& id, std::size_t count, CellColumn& column) {
  if (column.type == CellType::whole) {
    column.words.insert(column.words.end(), count, id.integer);
  } else {
    for (std::size_t i = 0; i < count; ++i) column.add_text(id.name);
  }
}

// Word holds any integer id, or any place in the text of all names.
template <class Word>
class TabledIds final : public EndIds {
 public:
  TabledIds(Context& context, const Store& store, std::uint64_t text_bytes)
      : words_(context.budget(), store.info().nodes + 1), text_(context.budget(), text_bytes) {
    IdScan scan(context, store);
    std::size_t i = 0;
    while (const IdScan::Item* item = scan.next()) {
      const ReadId id = bare_id(store.info(), item->id);
      if (id.name.empty()) {
        words_[i] = static_cast<Word>(id.integer);
      } else {
        words_[i + 1] = static_cast<Word>(words_[i] + id.name.copy(&text_[words_[i]], id.name.size()));
      }
      ++i;
    }
  }

  void add_source(Ordinal source, std::size_t count, CellColumn& column) override {
    const auto i = static_cast<Node>(source);
    add_id(text_.empty() ? ReadId{words_[i]} : ReadId{0, name(i)}, count, column);
  }

  void add_targets(std::span<const Node> targets, CellColumn& column) override {
    if (text_.empty()) {
      // Without a check for space at each step, many of the table's misses are under way at once.
      column.words.resize(column.words.size() + targets.size());
      std::ranges::transform(targets, column.words.end() - std::ssize(targets), [this](const Node& target) {
        __builtin_prefetch(words_.data() + (&target)[kBlockPadding / 2]);
        return words_[target];
      });
    } else {
      for (const Node target : targets) column.add_text(name(target));
    }
  }

 private:
  [[nodiscard]] std::string_view name(Node i) const { return {&text_[words_[i]], words_[i + 1] - words_[i]}; }

  Buffer<Word> words_;
  Buffer<char> text_;
};

class JoinedIds final : public EndIds {
 public:
  JoinedIds(Context& context, const Store& store, const Adjacency& view, std::size_t memory)
      : graph_(store.info()),
        ids_(context, store),
        join_(context, store, memory - std::min(memory, context.threads() * IdCache::fixed_bytes(graph_) / 2)) {
    ArcScan scan(context, view);
    while (const ArcBlock* block = scan.next()) {
      for (std::uint32_t i = 0; i < block->nodes; ++i) {
        for (const Node target : block->of(i)) {
          if (graph_.directed || target >= block->first_node + i) join_.probe(NodeText::id, Ordinal{target});
        }
      }
    }
    join_.join();
  }

  void add_source(Ordinal source, std::size_t count, CellColumn& column) override {
    add_id(bare_id(graph_, ids_.id(source)), count, column);
  }
  void add_targets(std::span<const Node> targets, CellColumn& column) override {
    for (std::size_t i = 0; i < targets.size(); ++i, join_.pop()) {
      const char* packed = join_.front().data();
      add_id(bare_id(graph_, PackedValues::unpack(packed)), 1, column);
    }
  }

 private:
  const GraphInfo& graph_;
  IdLookup ids_;
  IdJoin join_;
};

class NumberedEnds final : public EndIds {
 public:
  explicit NumberedEnds(std::uint64_t left_nodes) : left_nodes_(left_nodes) {}

  void add_source(Ordinal source, std::size_t count, CellColumn& column) override {
    add_id({number(static_cast<Node>(source))}, count, column);
  }
  void add_targets(std::span<const Node> targets, CellColumn& column) override {
    for (const Node target : targets) column.words.push_back(number(target));
  }

 private:
  [[nodiscard]] std::uint64_t number(Node node) const { return (node < left_nodes_ ? node : node - left_nodes_) + 1; }

  std::uint64_t left_nodes_;
};

}  // namespace

std::unique_ptr<EndIds> look_up_ends(Context& context, const Store& store, const Adjacency& view, std::size_t memory) {
  std::uint64_t text_bytes = 0;
  std::uint64_t greatest = 0;
  for (IdScan scan(context, store);;) {
    const IdScan::Item* const item = scan.next();
    if (item == nullptr) break;
    const ReadId id = bare_id(store.info(), item->id);
    text_bytes += id.name.size();
    greatest = std::max(greatest, id.integer);
  }
  const bool narrow = std::max(text_bytes, greatest) <= std::numeric_limits<std::uint32_t>::max();
  if (store.info().nodes * (narrow ? 4 : 8) + text_bytes > memory) {
    return std::make_unique<JoinedIds>(context, store, view, memory);
  }
  if (narrow) return std::make_unique<TabledIds<std::uint32_t>>(context, store, text_bytes);
  return std::make_unique<TabledIds<std::uint64_t>>(context, store, text_bytes);
}

std::unique_ptr<EndIds> number_ends(const Store& store) {
  return std::make_unique<NumberedEnds>(store.ids().record.left_nodes);
}

}  // namespace graphmill
