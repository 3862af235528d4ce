#include "formats/detection.hpp"

#include "formats/bytes/input_files.hpp"
#include "formats/bytes/signatures.hpp"
#include "formats/endings.hpp"
#include "formats/faults.hpp"
#include "formats/graphml/graphml.hpp"
#include "formats/guess/look_alikes.hpp"
#include "formats/jsonl/jsonl.hpp"
#include "formats/parquet/parquet.hpp"
#include "formats/properties.hpp"

namespace graphmill {
namespace {

// A format that names its own columns, or `automatic`. Options for splitting a table ask for a table.
InputFormat detect_line_format(InputStream& stream, const ImportOptions& options) {
  const std::string_view text = stream.peek();
  const std::string ending = format_ending(stream.path());
  const bool triples = looks_like_triples(text) || (is_one_of(ending, ".nt .nq") && text.starts_with('<'));
  if (options.format == InputFormat::triples) return triples ? InputFormat::triples : InputFormat::edges;
  if (!options.delimiter.empty() || options.header) return InputFormat::automatic;
  if (looks_like_jsonl(text) || (is_one_of(ending, ".jsonl .ndjson") && text.starts_with('{')))
    return InputFormat::jsonl;
  // RDF whose ends are given by number has always been read as a table, with the brackets in its names.
  return triples && !(is_digits(options.source_column) && is_digits(options.target_column)) ? InputFormat::triples
                                                                                            : InputFormat::automatic;
}

}  // namespace

InputFormat detect_binary_format(InputStream& stream, const ImportOptions& options) {
  for (const InputFormat binary : {InputFormat::binary, InputFormat::bvgraph, InputFormat::parquet, InputFormat::npy}) {
    if (options.format == binary) return binary;
  }
  if (is_parquet(stream.peek(1))) return InputFormat::parquet;
  if (is_npy(stream.peek(1))) return InputFormat::npy;
  if (options.format == InputFormat::automatic && looks_like_bvgraph(stream)) return InputFormat::bvgraph;
  return InputFormat::automatic;
}

InputFormat detect_format(InputStream& stream, const Preamble& preamble, const ImportOptions& options) {
  if (const auto cause = options.format == InputFormat::adjacency ? foreign_rows(stream.peek()) : std::nullopt) {
    throw file_error(stream.name(), *cause);
  }
  if (options.format != InputFormat::automatic && options.format != InputFormat::triples) return options.format;
  if (is_graphml(stream.peek())) return InputFormat::graphml;
  if (const InputFormat own = detect_line_format(stream, options); own != InputFormat::automatic) return own;
  if (!preamble.matrix_banner.empty()) return InputFormat::mtx;
  const bool says_table =
      preamble.exported || preamble.claimed.nodes || !preamble.konect_weights.empty() || !preamble.separator.empty();
  const bool asks_for_table = !options.source_column.empty() || !options.target_column.empty() ||
                              !options.time_column.empty() || !options.delimiter.empty() || options.header ||
                              !options.where.empty() || !options.split.empty() ||
                              (options.schema && !options.schema->split.empty());
  if (preamble.exported) return InputFormat::edges;
  const std::string_view text = stream.peek();
  const bool may_be_jsonl = asks_for_table && looks_like_jsonl(text);
  if (const auto cause = may_be_jsonl ? std::nullopt : foreign_language(text)) throw file_error(stream.name(), *cause);
  if (asks_for_table) return InputFormat::edges;
  if (const std::optional<std::string> cause = foreign_rows(text)) throw file_error(stream.name(), *cause);
  if (format_ending(stream.path()) == ".ttl")
    throw file_error(stream.name(), "this is RDF in Turtle, which is not read; convert it to N-Triples");
  if (format_ending(stream.path()) == ".sif") return InputFormat::edges;
  if (looks_like_ligra(text)) return InputFormat::ligra;
  if (looks_like_adjacency(text)) return InputFormat::adjacency;
  if (says_table) return InputFormat::edges;
  if (looks_like_matrix(text)) return InputFormat::matrix;
  if (looks_like_dimacs(text)) return InputFormat::dimacs;
  const std::string ending = format_ending(stream.path());
  if (looks_like_metis(text, stream.ended(), is_one_of(ending, ".graph .metis"))) return InputFormat::metis;
  // Without its banner, such a file's line of sizes would pass for an edge.
  return ending == ".mtx" && options.skip_lines == 0 ? InputFormat::mtx : InputFormat::edges;
}

bool is_table_format(InputFormat format) {
  using enum InputFormat;
  return format == edges || format == csv || format == tsv || format == jsonl || format == parquet || format == npy;
}

std::unique_ptr<FormatReader> make_format_reader(InputFormat format, const ImportOptions& options) {
  switch (format) {
    case InputFormat::adjacency:
      return make_adjacency_reader(options);
    case InputFormat::mtx:
      return make_matrix_market_reader(options);
    case InputFormat::matrix:
      return make_matrix_reader(options);
    case InputFormat::dimacs:
      return make_dimacs_reader(options);
    case InputFormat::metis:
      return make_metis_reader(options);
    case InputFormat::binary:
      return make_binary_reader(options);
    case InputFormat::bvgraph:
      return make_bvgraph_reader(options);
    case InputFormat::ligra:
      return make_ligra_reader(options);
    case InputFormat::graphml:
      return make_graphml_reader(options);
    case InputFormat::npy:
      return make_npy_reader(options);
    case InputFormat::parquet:
      return make_parquet_reader(options);
    case InputFormat::jsonl:
      return make_jsonl_reader(options);
    case InputFormat::triples:
      return make_triples_reader(options);
    default:
      return make_edge_list_reader(options);
  }
}

std::optional<bool> graphalytics_direction(Context& context, const std::filesystem::path& edges) {
  const std::filesystem::path path = graphalytics_companion(edges, ".properties");
  if (path.empty()) return std::nullopt;
  for (const auto& [key, value] : read_properties(context, path)) {
    if (key == "directed" || key.ends_with(".directed")) return !is_one_of(lower_case(value), "false no 0");
  }
  return std::nullopt;
}

}  // namespace graphmill
