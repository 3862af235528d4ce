#include "arrow_input.hpp"

#include <algorithm>
#include <deque>
#include <limits>

#include "formats/faults.hpp"
#include "formats/ids_text.hpp"
#include "formats/table/chunk_ledger.hpp"
#include "formats/typed/typed_table.hpp"
#include "graphmill/rows.hpp"

namespace graphmill::python {
namespace {

class ArrowReader final : public FormatReader {
 public:
  ArrowReader(ArrowTable arrow, const ImportOptions& options)
      : arrow_(std::move(arrow)), options_(options), table_(options_) {
    if (options.format != InputFormat::automatic || !options.delimiter.empty() || options.skip_lines != 0 ||
        options.header == false) {
      throw UsageError("--format, --delimiter, --skip-lines and --no-header are for files, and this input is a table");
    }
  }

  std::optional<FileKind> start(InputStream& /*stream*/, const Preamble& /*preamble*/) override {
    TypedSample sample(arrow_.columns(), std::numeric_limits<std::uint64_t>::max());
    const std::size_t columns = sample.columns().size();
    if (columns < 2) throw file_error(arrow_.name(), "edges need two columns, and it has fewer");
    ValueBuffers buffers;
    for (std::optional<ArrowSlice> slice; sample.wanted(0) > 0 && (slice = arrow_.next());) {
      for (std::size_t i = 0; i < columns; ++i) add_to(sample, *slice, i, buffers);
      sampled_.push_back(std::move(*slice));
    }
    if (sampled_.empty() && options_.nodes.empty()) throw file_error(arrow_.name(), "it has no rows");
    if (sampled_.empty()) return std::nullopt;
    FileKind kind = table_.start(arrow_.name(), {}, sample);
    if (!kind.reading.named && options_.ids == IdKind::automatic && first_batch_has_names()) {
      options_.ids = IdKind::string;
      kind = table_.start(arrow_.name(), {}, sample);
    }
    kind.reading.format = "arrow";
    return kind;
  }

  std::uint64_t read(InputStream& /*stream*/, Intake& intake) override {
    table_.warn(intake.context());
    intake.context().parallel([&](unsigned worker) { work(intake, worker); });
    ChunkStretch all;
    all.report.lines = 1;
    all.append(ledger_.total());
    intake.note_rows(arrow_.name(), all.report, "row");
    return all.report.edges;
  }

 private:
  void add_to(TypedSample& sample, const ArrowSlice& slice, std::size_t column, ValueBuffers& buffers) const {
    const TypedColumn& typed = sample.columns()[column];
    if (!typed.list || typed.type == ColumnType::unread)
      return sample.add(column, arrow_.values(slice, column, buffers), slice.rows);
    for (std::size_t row = 0; row < slice.rows; ++row) {
      arrow_.for_items(slice, column, row, buffers, [&](const ColumnValues& items, std::size_t) {
        sample.add(column, items, 1);
        return false;
      });
    }
  }

  // A stream cannot be read again, but its first batch is in memory, and is often the whole frame.
  bool first_batch_has_names() {
    while (sampled_.back().batch == sampled_.front().batch) {
      std::optional<ArrowSlice> slice = arrow_.next();
      if (!slice) break;
      sampled_.push_back(std::move(*slice));
    }
    const TableLayout& layout = table_.layout();
    ValueBuffers buffers;
    std::string buffer;
    for (const ArrowSlice& slice : sampled_) {
      for (const std::size_t end : {layout.source, layout.target}) {
        const TypedColumn& column = table_.columns()[end];
        const ColumnValues values = arrow_.values(slice, end, buffers);
        for (std::size_t row = 0; row < slice.rows && is_exact(column.type) && !column.list; ++row) {
          if (is_numeric(column.type) && static_cast<std::int64_t>(values.words[row]) >= 0) continue;
          const std::string_view id = cell_text(column, values, row, buffer);
          if (!id.empty() && !is_plain_integer(id) && std::ranges::count(layout.missing, id) == 0) return true;
        }
      }
    }
    return false;
  }

  // `values` has those of the flat columns.
  bool add_lists(TypedEdges& edges, const ArrowSlice& slice, std::span<const ColumnValues> values,
                 ValueBuffers& buffers, RowTally& tally) const {
    const std::size_t target = table_.layout().target;
    std::vector<ColumnValues> cells(values.size());
    bool goes_on = true;
    for (std::size_t row = 0; row < slice.rows && goes_on; ++row) {
      arrow_.for_items(slice, target, row, buffers, [&](const ColumnValues& items, std::size_t count) {
        for (std::size_t i = 0; i < cells.size(); ++i)
          cells[i] = table_.used()[i] == target ? items : values[i].from(row);
        return goes_on = edges.add(cells, count, tally);
      });
    }
    return goes_on;
  }

  void work(Intake& intake, unsigned worker) {
    TypedEdges edges(table_, intake.batcher(worker), intake.skips_bad_lines());
    const std::vector<std::size_t>& used = table_.used();
    std::vector<ValueBuffers> buffers(used.size());
    std::vector<ColumnValues> values(used.size());
    ValueBuffers items;
    const bool lists = table_.columns()[table_.layout().target].list;
    while (!ledger_.stopped()) {
      intake.context().check();
      const auto [index, slice] = next_slice();
      if (!slice) return;
      for (std::size_t i = 0; i < used.size(); ++i) values[i] = arrow_.values(*slice, used[i], buffers[i]);
      ChunkStretch stretch;
      stretch.stopped = lists ? !add_lists(edges, *slice, values, items, stretch.report)
                              : !edges.add(values, slice->rows, stretch.report);
      ledger_.add(index, std::move(stretch));
    }
  }

  std::pair<std::uint64_t, std::optional<ArrowSlice>> next_slice() {
    const std::scoped_lock lock(taking_);
    if (sampled_.empty()) return {slices_++, arrow_.next()};
    ArrowSlice slice = std::move(sampled_.front());
    sampled_.pop_front();
    return {slices_++, std::move(slice)};
  }

  ArrowTable arrow_;
  ImportOptions options_;
  TypedTable table_;
  std::mutex taking_;
  std::deque<ArrowSlice> sampled_;
  std::uint64_t slices_ = 0;
  ChunkLedger ledger_;
};

std::vector<TypedColumn> columns_to_copy(ArrowTable& table) {
  std::vector<TypedColumn> columns = table.columns();
  for (TypedColumn& column : columns) {
    if (column.list) column.type = ColumnType::unread;
  }
  if (columns.empty() || columns[0].type == ColumnType::unread) {
    throw file_error(table.name(), "its first column is missing, nested, or of a type that is not read");
  }
  return columns;
}

}  // namespace

std::unique_ptr<FormatReader> make_arrow_reader(ArrowTable table, const ImportOptions& options) {
  return std::make_unique<ArrowReader>(std::move(table), options);
}

// As Parquet, in which nobody has to guess whether the first row is a header.
void copy_to_file(ArrowTable table, const std::filesystem::path& path, const std::atomic<bool>& cancel) {
  std::vector<TypedColumn> columns = columns_to_copy(table);

  std::vector<std::size_t> kept;
  std::vector<std::string_view> names;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].name.starts_with(kPandasIndexPrefix)) continue;
    kept.push_back(i);
    names.push_back(columns[i].name.empty() ? "node" : std::string_view(columns[i].name));
  }
  const std::unique_ptr<RowSink> file = open_result(path, OutputFormat::parquet);
  file->begin(names);
  std::vector<ValueBuffers> buffers(kept.size());
  std::vector<ColumnValues> values(kept.size());
  std::vector<std::string> texts(kept.size());
  std::vector<Value> cells(kept.size());
  while (const std::optional<ArrowSlice> slice = table.next()) {
    if (cancel) throw Cancelled();
    for (std::size_t i = 0; i < kept.size(); ++i) values[i] = table.values(*slice, kept[i], buffers[i]);
    for (std::size_t i = 0; i < kept.size() && slice->row_in_table == 0; ++i) {
      TypedColumn& column = columns[kept[i]];
      if (column.type == ColumnType::bytes && holds_binary(values[i], slice->rows)) column.type = ColumnType::hex;
    }
    for (std::size_t row = 0; row < slice->rows; ++row) {
      try {
        for (std::size_t i = 0; i < kept.size(); ++i)
          cells[i] = (i == 0 ? id_text : cell_text)(columns[kept[i]], values[i], row, texts[i]);
      } catch (const BadLine& bad) {
        throw file_error(table.name(), bad.what());
      }
      file->row(cells);
    }
  }
  file->end();
}

}  // namespace graphmill::python
