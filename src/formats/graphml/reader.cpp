// GraphML's edges are the rows of a table, whose further columns are their keys.
#include <fmt/format.h>

#include <algorithm>

#include "formats/directives.hpp"
#include "formats/faults.hpp"
#include "formats/graphml/document.hpp"
#include "formats/graphml/graphml.hpp"
#include "formats/ids_text.hpp"
#include "formats/table/cell_table.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

class GraphmlReader final : public FormatReader {
 public:
  explicit GraphmlReader(const ImportOptions& options) : given_(options), table_(options_) {}

  std::optional<FileKind> start(InputStream& stream, const Preamble& /*preamble*/) override {
    claim_ = Claim(stream.context().budget(), XmlParser::kBytes);
    GraphmlDocument document(stream);
    std::vector<std::vector<std::string>> sample;
    bool names = false;
    std::optional<bool> directed;
    document.on_node = [&](std::string_view id) { names = names || !is_plain_integer(id); };
    document.on_edge = [&](std::span<const std::string> cells, bool is_directed) {
      directed = directed.value_or(is_directed);
      if (sample.size() < kProfiledRows && sample.size() * cells.size() < kProfiledCells)
        sample.emplace_back(cells.begin(), cells.end());
    };
    document.parse_window();
    if (!document.directed()) throw file_error(stream.name(), "no <graph> starts near the top of this GraphML");
    // Nodes come first, and may fill the window. Numbers must show all the same, since they could be the weights.
    if (sample.empty()) {
      std::vector<std::string>& row = sample.emplace_back();
      for (const TypedColumn& column : document.columns())
        row.emplace_back(column.type == ColumnType::real || row.size() < 2 ? "1" : "");
    }
    choose_options(document.exported(), names);
    FileKind kind = table_.start(stream.name(), stream.path(), document.columns(), sample);
    kind.directed = directed_ = directed.value_or(*document.directed());
    kind.repeats = contains(document.exported().value_or(""), directive::kRepeats);
    kind.reading.format = "graphml";
    kind.reading.header = false;
    kind.reading.schema.emplace().has_labels = document.has_labels() && (!options_.bipartite || sided_);
    return kind;
  }

  std::uint64_t read(InputStream& stream, Intake& intake) override {
    table_.warn(intake.context());
    const TableLayout& layout = table_.layout();
    EdgeMaker maker(layout, intake.batcher());
    GraphmlDocument document(stream);
    document.used = table_.used_columns();
    RowTally tally;
    const auto as_row = [&](const auto& add) {
      tally.lines = document.line();
      try {
        add();
      } catch (const BadLine& bad) {
        tally.bad.add(tally.lines, bad.what());
        if (!intake.skips_bad_lines()) intake.note_rows(stream.name(), tally);
      }
    };
    // Only its edges could tell a node's side.
    document.on_node = [&](std::string_view id) {
      if (layout.bipartite && !sided_) return;
      as_row([&] {
        maker.add_node({.text = without_side(id), .exact = true},
                       sided_ && id.starts_with(kRightPrefix) ? Side::right : Side::left, tally);
      });
    };
    std::vector<Field> fields;
    document.on_edge = [&](std::span<const std::string> cells, bool directed) {
      fields.resize(cells.size());
      for (const std::size_t column : document.used)
        fields[column] = {.text = column < 2 ? without_side(cells[column]) : cells[column], .exact = true};
      if (layout.weight && *layout.weight < cells.size() && cells[*layout.weight].empty())
        fields[*layout.weight].text = "1";  // as in NetworkX
      if (directed != directed_ && !options_.directed) {
        throw BadLine("it mixes directed and undirected edges; use --directed or --undirected for them all");
      }
      as_row([&] { maker.add_row(fields, tally); });
    };
    document.parse_all();
    intake.note_rows(stream.name(), tally);
    return tally.edges;
  }

 private:
  void choose_options(const std::optional<std::string>& exported, bool names) {
    options_ = with_fixed_ends(given_);
    options_.format = InputFormat::edges;  // no id is a list
    if (options_.missing.empty()) options_.missing = {"none"};
    sided_ = exported && contains(*exported, directive::kBipartite);
    options_.bipartite = options_.bipartite || sided_;
    if (exported) names = contains(*exported, directive::kNames);
    if (options_.ids == IdKind::automatic && (names || exported))
      options_.ids = names ? IdKind::string : IdKind::integer;
    if (exported && options_.weight_column.empty())
      options_.weight_column = contains(*exported, directive::kWeights) ? "weight" : "none";
    if (exported && options_.time_column.empty() && contains(*exported, directive::kTimes))
      options_.time_column = "time";
  }

  [[nodiscard]] std::string_view without_side(std::string_view id) const {
    if (sided_ && !take_prefix(id, kLeftPrefix)) take_prefix(id, kRightPrefix);
    return id;
  }

  const ImportOptions& given_;
  ImportOptions options_;
  CellTable table_;
  Claim claim_;
  bool directed_ = true;
  bool sided_ = false;
};

}  // namespace

std::unique_ptr<FormatReader> make_graphml_reader(const ImportOptions& options) {
  return std::make_unique<GraphmlReader>(options);
}

void read_graphml_labels(InputStream& stream, const OwnLabelTaker& take) {
  const Claim claim(stream.context().budget(), XmlParser::kBytes);
  GraphmlDocument document(stream);
  document.on_label = [&](std::string_view id, std::string_view label) { take(id, label, document.line()); };
  document.parse_all();
}

}  // namespace graphmill
