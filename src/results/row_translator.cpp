#include "results/row_translator.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string>

#include "results/cells.hpp"
#include "results/id_join.hpp"
#include "results/label_column.hpp"
#include "sort/spool.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kMaxRowCells = 1 + kMaxResultColumns;
// The spool, or the fixed part of the lookup that has the cache; and a copy of the longest name for each cell.
constexpr std::size_t kTranslatorFixedBytes = 1100 * kKiB + kMaxRowCells * kMaxBlockText;

// Labels, if there are any, get one part in so many of the memory.
constexpr std::size_t kLabelShare = 3;

struct WaitingRow {
  std::array<std::uint64_t, kMaxRowCells> words;
  std::uint64_t kinds;  // kCellKindBits for each cell, from the lowest
};

// Picks out the ordinals in a first column that do not fall: one pass over the ids serves them all.
class Ascent {
 public:
  bool includes(std::size_t column, Ordinal ordinal) {
    if (column != 0 || ordinal < highest_) return false;
    highest_ = ordinal;
    return true;
  }

 private:
  Ordinal highest_{};
};

}  // namespace

class RowTranslator::State {
 public:
  State(Context& context, const Store& store, std::size_t memory, std::vector<std::string_view> columns, RowSink& rows)
      : context_(&context), store_(&store), rows_(&rows), columns_(columns.size()), memory_(memory) {
    if (columns_ > kMaxRowCells) throw std::logic_error("a result with too many columns");
    const std::size_t before = context.budget().available();
    ascending_ = std::make_unique<IdLookup>(context, store);
    if (const auto node = std::ranges::find(columns, "node"); node != columns.end() && store.info().labelled) {
      labels_.emplace(context, store, node - columns.begin(), memory / kLabelShare);
      columns.insert(node + 1, "label");
    }
    memory_ -= std::min(memory_, before - context.budget().available() + kTranslatorFixedBytes);
    cached_ = std::make_unique<IdLookup>(context, store, memory_);
    rows.begin(columns);
  }

  void add(std::span<const Cell> cells, const Value* first_id) {
    if (join_) return hold(cells);
    const std::size_t known = first_id != nullptr ? 1 : 0;
    if (first_id != nullptr) values_[0] = *first_id;
    for (std::size_t i = known; i < columns_; ++i) {
      translate(i, cells[i], [&](Ordinal ordinal) {
        return ascent_.includes(i, ordinal) ? ascending_->id(ordinal) : cached_id(ordinal, texts_[i]);
      });
    }
    send([&](std::size_t column) { return cells[column]; });
    if (cache_fails_ || (labels_ && labels_->cache_fails())) [[unlikely]]
      begin_join();
  }

  void finish() {
    if (join_) send_waiting_rows();
    rows_->end();
  }

 private:
  template <class CellAt>
  void send(const CellAt& cell_at) {
    const std::span<const Value> values(values_.data(), columns_);
    rows_->row(labels_ ? labels_->with_label(values, std::get<Ordinal>(cell_at(labels_->node_column()))) : values);
  }

  template <class IdOf>
  void translate(std::size_t column, const Cell& cell, const IdOf& id_of) {
    Value& value = values_[column];
    if (const auto* count = std::get_if<std::uint64_t>(&cell)) {
      value.emplace<std::uint64_t>(*count);
    } else if (const auto* real = std::get_if<double>(&cell)) {
      value.emplace<double>(*real);
    } else if (std::get<Ordinal>(cell) == kNoOrdinal) {
      value.emplace<std::string_view>();
    } else {
      value = id_of(std::get<Ordinal>(cell));
    }
  }

  Value cached_id(Ordinal ordinal, std::string& text) {
    const Value id = cached_->id(ordinal);
    // Each block may be read twice for nothing: once to fill the cache, and once more by bad luck.
    cache_fails_ = cached_->blocks_read() > 2 * store_->ids().record.blocks + ++cached_cells_ / kCellsPerBlockRead;
    const auto* name = std::get_if<std::string_view>(&id);
    return name != nullptr ? Value(std::string_view(text = *name)) : id;
  }

  void begin_join() {
    cached_.reset();
    waiting_ = std::make_unique<Spool<WaitingRow>>(*context_);
    join_ = std::make_unique<IdJoin>(*context_, store_->info().named || store_->info().bipartite, memory_);
    if (labels_) labels_->begin_join();
    ascent_ = {};
  }

  void hold(std::span<const Cell> cells) {
    WaitingRow row{};
    for (std::size_t i = 0; i < columns_; ++i) {
      row.words[i] = word_of(cells[i]);
      row.kinds |= cells[i].index() << (i * kCellKindBits);
      const auto* ordinal = std::get_if<Ordinal>(&cells[i]);
      if (ordinal != nullptr && *ordinal != kNoOrdinal && !ascent_.includes(i, *ordinal)) join_->ask(*ordinal);
    }
    if (labels_) labels_->ask(std::get<Ordinal>(cells[labels_->node_column()]));
    waiting_->push(row);
  }

  void send_waiting_rows() {
    waiting_->finish();
    join_->answer([this](Ordinal ordinal) { return ascending_->id(ordinal); });
    if (labels_) labels_->answer();
    // This picks out the same cells as it did in hold().
    ascent_ = {};
    for (auto waiting = waiting_->read(); !waiting.empty(); waiting.pop()) {
      const WaitingRow& row = waiting.front();
      const auto cell_at = [&row](std::size_t i) { return cell_of(row.kinds >> (i * kCellKindBits), row.words[i]); };
      for (std::size_t i = 0; i < columns_; ++i) {
        translate(i, cell_at(i), [&](Ordinal ordinal) {
          return ascent_.includes(i, ordinal) ? ascending_->id(ordinal) : join_->next(texts_[i]);
        });
      }
      send(cell_at);
    }
  }

  Context* context_;
  const Store* store_;
  RowSink* rows_;
  std::size_t columns_;
  std::size_t memory_;  // for the cache, and then for the join
  std::array<Value, kMaxRowCells> values_;
  std::array<std::string, kMaxRowCells> texts_;
  Ascent ascent_;
  std::unique_ptr<IdLookup> ascending_;

  std::unique_ptr<IdLookup> cached_;
  std::uint64_t cached_cells_ = 0;
  bool cache_fails_ = false;

  std::unique_ptr<Spool<WaitingRow>> waiting_;
  std::unique_ptr<IdJoin> join_;

  std::optional<LabelColumn> labels_;
};

RowTranslator::RowTranslator(Context& context, const Store& store, std::size_t memory,
                             const std::vector<std::string_view>& columns, RowSink& rows)
    : state_(std::make_unique<State>(context, store, memory, columns, rows)) {}

RowTranslator::~RowTranslator() = default;

void RowTranslator::add(std::span<const Cell> cells) { state_->add(cells, nullptr); }

void RowTranslator::add(std::span<const Cell> cells, const Value& first_id) { state_->add(cells, &first_id); }

void RowTranslator::finish() { state_->finish(); }

}  // namespace graphmill
