// Edges as Parquet. The first rows of every flat column are sampled for the guesses, and then only the columns in use
// are read.
#include <algorithm>
#include <array>

#include "formats/directives.hpp"
#include "formats/faults.hpp"
#include "formats/parquet/group_readers.hpp"
#include "formats/parquet/parquet.hpp"
#include "formats/parquet/row_scan.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

void sample_column(const parquet::Footer& footer, std::size_t column, std::size_t memory, TypedSample& sample) {
  const std::array wanted = {column};
  parquet::RowGroups groups(footer, wanted);
  for (std::optional<parquet::RowGroup> group; sample.wanted(column) > 0 && (group = groups.next());) {
    std::uint64_t next = 0;
    parquet::scan_rows(footer, wanted, *group, next, std::min(group->rows, sample.wanted(column)), memory,
                       [&](std::span<const ColumnValues> batch, std::size_t rows) {
                         if (!batch[0].continues)
                           sample.add(column, batch[0], footer.columns[column].typed.list ? 1 : rows);
                         return sample.wanted(column) > 0;
                       });
  }
}

class ParquetReader final : public FormatReader {
 public:
  explicit ParquetReader(const ImportOptions& options) : given_(options), options_(options), table_(options_) {
    if (!options.delimiter.empty() || options.skip_lines != 0 || options.header == false) {
      throw UsageError("--delimiter, --skip-lines and --no-header are for text, and this input is Parquet");
    }
  }

  std::optional<FileKind> start(InputStream& stream, const Preamble& /*preamble*/) override {
    try {
      footer_.emplace(read_parquet_footer(stream));
      if (footer_->rows == 0) return std::nullopt;
      follow_export();
      FileKind kind = guess(stream);
      kind.reading.format = "parquet";
      if (footer_->exported.empty()) return kind;
      kind.directed = !contains(footer_->exported, "Undirected");
      kind.reading.bipartite = options_.bipartite;
      kind.repeats = contains(footer_->exported, directive::kRepeats);
      return kind;
    } catch (const DecodeError& error) {
      throw file_error(stream.name(), error.what());
    }
  }

  std::uint64_t read(InputStream& stream, Intake& intake) override {
    table_.warn(intake.context());
    try {
      return parquet::read_groups(stream, *footer_, table_, intake);
    } catch (const DecodeError& error) {
      throw file_error(stream.name(), error.what());
    }
  }

 private:
  // Nothing is guessed of our own export. There a row with one end is a node without edges.
  void follow_export() {
    options_ = given_;
    const std::string_view said = footer_->exported;
    if (said.empty()) return;
    options_ = with_fixed_ends(given_);
    const auto unless_given = [](std::string& option, std::string_view column) {
      if (option.empty()) option = column;
    };

    unless_given(options_.weight_column, contains(said, directive::kWeights) ? "weight" : "none");
    if (contains(said, directive::kTimes)) unless_given(options_.time_column, "time");
    if (options_.ids == IdKind::automatic)
      options_.ids = contains(said, directive::kNames) ? IdKind::string : IdKind::integer;
    options_.bipartite = options_.bipartite || contains(said, directive::kBipartite);
    options_.one_id_space = !options_.bipartite;
    std::erase(options_.missing, "none");
    options_.missing.emplace_back();
  }

  // A column that cannot be read does no harm, unless the guesses might have chosen it.
  FileKind guess(const InputStream& stream) {
    std::vector<TypedColumn> columns;
    for (const parquet::Column& column : footer_->columns) columns.push_back(column.typed);
    TypedSample sample(columns, footer_->rows);
    std::optional<std::pair<std::size_t, DecodeError>> failure;
    for (std::size_t column = 0; column < columns.size(); ++column) {
      if (columns[column].type == ColumnType::unread) continue;
      stream.context().check();
      try {
        sample_column(*footer_, column, stream.decoder_bytes(), sample);
      } catch (const parquet::OverBudget& need) {
        if (!failure) failure.emplace(column, parquet::too_large_for_cap(parquet::OverBudget(2 * need.bytes + kMiB)));
      } catch (const DecodeError& error) {
        if (!failure) failure.emplace(column, error);
      }
    }
    if (!failure) return table_.start(stream.name(), stream.path(), sample);
    const bool guesses = options_.source_column.empty() || options_.target_column.empty();
    try {
      FileKind kind = table_.start(stream.name(), stream.path(), sample);
      const bool may_be_weight =
          options_.weight_column.empty() && !table_.layout().weight && is_numeric(columns[failure->first].type);
      const bool may_be_end = guesses && failure->first < std::max(table_.layout().source, table_.layout().target);
      if (!may_be_end && !may_be_weight && !std::ranges::binary_search(table_.used(), failure->first)) return kind;
    } catch (const Error&) {  // the failure is the likelier cause
    }
    throw DecodeError(failure->second);
  }

  const ImportOptions& given_;
  ImportOptions options_;
  TypedTable table_;
  std::optional<parquet::Footer> footer_;
};

}  // namespace

parquet::Footer read_parquet_footer(const InputStream& stream) {
  if (stream.position()) return parquet::Footer(stream.file());
  throw file_error(stream.name(), "Parquet is read from its end, so it must be a plain file: unpack or save it first");
}

std::unique_ptr<FormatReader> make_parquet_reader(const ImportOptions& options) {
  return std::make_unique<ParquetReader>(options);
}

}  // namespace graphmill
