#include "results/list_rows.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>

#include "graphmill/error.hpp"
#include "store/labels.hpp"

namespace graphmill {
namespace {

// Of the memory, one part in so many holds a list's names. As many again are for the copies that a sink makes.
constexpr std::size_t kListTextShare = 16;
constexpr std::size_t kListTextCopies = 8;
constexpr std::size_t kLeastListText = 256 * kKiB;

}  // namespace

ListRows::ListRows(Context& context, const Store& store, std::uint64_t longest, std::size_t memory)
    : context_(&context), store_(&store), position_bits_(std::bit_width(longest - 1)), memory_(memory) {
  while (lookups_.size() < context.threads()) lookups_.push_back({{context, store}});
  if (store.info().named || store.info().bipartite) {
    names_.emplace(context, memory, context.threads());
  } else {
    integers_.emplace(context, memory, context.threads());
  }
}

void ListRows::take_integers(std::vector<Value>& items) {
  while (!integers_->empty() && continues(integers_->front().key, items.size()))
    items.emplace_back(integers_->take().id);
}

void ListRows::take_names(std::vector<Value>& items, std::span<char> text) {
  for (; !names_->empty(); names_->pop()) {
    const TextRecord& item = names_->front();
    if (!continues(big_endian(number_in<std::uint64_t>(item.key)), items.size())) return;
    if (item.value.size() > text.size()) {
      throw UsageError(
          fmt::format("a row's first {} names are all that the cap has space for; raise --memory, or lower --length",
                      items.size()));
    }
    items.emplace_back(std::string_view(text.data(), item.value.copy(text.data(), text.size())));
    text = text.subspan(item.value.size());
  }
}

void ListRows::write(std::string_view column, std::uint64_t lists, RowSink& rows) {
  context_->phase("write", "rows", lists);
  lookups_.erase(lookups_.begin() + 1, lookups_.end());
  integers_ ? integers_->sort() : names_->sort(memory_ - memory_ / kListTextShare * kListTextCopies);
  const Buffer<char> text(context_->budget(), names_ ? std::max(memory_ / kListTextShare, kLeastListText) : 0);
  std::optional<LabelLookup> labels;
  if (store_->info().labelled) labels.emplace(*context_, *store_);
  std::vector<std::string_view> columns{"node", column};
  if (labels) columns.insert(columns.begin() + 1, "label");
  rows.begin(columns);
  std::vector<Value> items;
  for (std::uint64_t list = 0; list < lists; ++list, items.clear()) {
    integers_ ? take_integers(items) : take_names(items, text.span());
    std::array<Value, 2> cells{items.at(0)};
    if (labels) cells[1] = labels->label(Ordinal{static_cast<Node>(list / (lists / store_->info().nodes))});
    rows.list_row(std::span(cells).first(columns.size() - 1), items);
    if (constexpr std::uint64_t kReported = 1024; (list + 1) % kReported == 0) context_->advance(kReported);
  }
  rows.end();
}

}  // namespace graphmill
