#include "held_rows.hpp"

#include <algorithm>
#include <bit>

#include "formats/printable.hpp"
#include "graphmill/error.hpp"
#include "io/scratch_space.hpp"

namespace graphmill::python {
namespace {

// A result up to the first size never reaches the disk. Both are well within what the cap leaves for a RowSink.
constexpr std::size_t kResidentRowBytes = 64 * kKiB;
constexpr std::size_t kRowFrameBytes = 128 * kKiB;

// In the order of Value's alternatives.
enum class CellKind : std::uint8_t { id, text, count, real };

// Text follows it, and its word is then the length.
struct [[gnu::packed]] HeldCell {
  CellKind kind;
  std::uint64_t word;
};

Settings settings_for_holding(const Settings& call, const std::filesystem::path& graph) {
  Settings settings;
  settings.threads = 1;
  settings.scratch = scratch_folders_for(call, graph);
  settings.direct_io = false;
  return settings;
}

}  // namespace

HeldRows::HeldRows(const Settings& settings, const std::filesystem::path& graph, std::unique_ptr<RowSink> copy)
    : context_(settings_for_holding(settings, graph)),
      stream_(context_, kResidentRowBytes),
      writer_(context_.budget(), stream_, kRowFrameBytes),
      copy_(std::move(copy)) {}

void HeldRows::begin(std::span<const std::string_view> columns) {
  if (copy_) copy_->begin(columns);
  for (const std::string_view name : columns)
    columns_.push_back({.name = std::string(name), .signed_ids = holds_signed_ids(name)});
}

void HeldRows::use_signed_ids() {
  TypedSink::use_signed_ids();
  if (auto* const typed = dynamic_cast<TypedSink*>(copy_.get())) typed->use_signed_ids();
}

void HeldRows::row(std::span<const Value> cells) {
  if (copy_) copy_->row(cells);
  for (std::size_t i = 0; i < cells.size(); ++i) hold(columns_[i], cells[i]);
  ++size_;
}

void HeldRows::list_row(std::span<const Value> cells, std::span<const Value> items) {
  if (copy_) copy_->list_row(cells, items);
  columns_.back().is_list = true;
  writer_.put(std::uint64_t{items.size()});
  for (std::size_t i = 0; i < cells.size(); ++i) hold(columns_[i], cells[i]);
  for (const Value& item : items) hold(columns_.back(), item);
  ++size_;
}

void HeldRows::hold(ColumnCensus& column, const Value& cell) {
  const auto kind = static_cast<CellKind>(cell.index());
  if (const auto* text = std::get_if<std::string_view>(&cell)) {
    column.has_text = column.has_text || !text->empty();
    column.all_utf8 = column.all_utf8 && is_utf8(*text);
    column.signed_ids = column.signed_ids && (text->empty() || signed_id(*text));
    writer_.put(HeldCell{kind, text->size()}, bytes_of(*text));
  } else if (const auto* real = std::get_if<double>(&cell)) {
    column.has_reals = true;
    writer_.put(HeldCell{kind, std::bit_cast<std::uint64_t>(*real)});
  } else {
    const auto whole =
        kind == CellKind::id ? static_cast<std::uint64_t>(std::get<IntegerId>(cell)) : std::get<std::uint64_t>(cell);
    column.has_wholes = true;
    column.largest_whole = std::max(column.largest_whole, whole);
    writer_.put(HeldCell{kind, whole});
  }
}

void HeldRows::end() {
  writer_.finish();
  if (copy_) std::exchange(copy_, nullptr)->end();
}

HeldRows::Reader::Reader(std::shared_ptr<HeldRows> rows)
    : rows_(std::move(rows)),
      records_(rows_->context_, rows_->stream_, Pass::keep),
      cells_(rows_->columns_.size()),
      texts_(cells_.size()) {}

std::span<const Value> HeldRows::Reader::next() {
  if (records_.empty()) return {};
  if (rows_->has_lists()) {
    cells_.resize(rows_->plain_columns() + records_.get<std::uint64_t>());
    texts_.resize(cells_.size());
  }
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const auto cell = records_.get<HeldCell>();
    const std::uint64_t word = cell.word;
    switch (cell.kind) {
      case CellKind::id:
        cells_[i] = IntegerId{word};
        break;
      case CellKind::text:
        // Copied, since the rest of the row may be in the next frame.
        cells_[i] = std::string_view(texts_[i].assign(text_of(records_.tail(word))));
        break;
      case CellKind::count:
        cells_[i] = word;
        break;
      case CellKind::real:
        cells_[i] = std::bit_cast<double>(word);
        break;
    }
  }
  return cells_;
}

void replay(const std::shared_ptr<HeldRows>& rows, RowSink& sink, const std::atomic<bool>& cancel) {
  std::vector<std::string_view> names;
  for (const ColumnCensus& column : rows->columns()) names.emplace_back(column.name);
  sink.begin(names);
  HeldRows::Reader reader(rows);
  for (auto cells = reader.next(); !cells.empty(); cells = reader.next()) {
    if (cancel.load(std::memory_order_relaxed)) throw Cancelled();
    if (rows->has_lists()) {
      sink.list_row(cells.first(rows->plain_columns()), reader.items());
    } else {
      sink.row(cells);
    }
  }
  sink.end();
}

}  // namespace graphmill::python
