// Opens each input file in turn and hands it to its format's reader. The first file with data fixes the graph's schema,
// which the readers then find among the options, just as they find that of a stored graph.
#include "formats/edge_source.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include <map>
#include "formats/bytes/input_files.hpp"
#include "formats/bytes/open_files.hpp"
#include "formats/detection.hpp"
#include "formats/faults.hpp"
#include "formats/guess/look_alikes.hpp"
#include "formats/id_list.hpp"
#include "formats/ids_text.hpp"
#include "formats/jsonl/json_line.hpp"
#include "formats/jsonl/jsonl.hpp"
#include "formats/lent_input.hpp"
#include "formats/printable.hpp"
#include "formats/table/row_parser.hpp"
#include "formats/table/sample.hpp"
#include "formats/text.hpp"
#include "io/paths.hpp"

namespace graphmill {
namespace {

class FileEdgeSource final : public EdgeSource {
 public:
  FileEdgeSource(Context& context, const Inputs& inputs, ImportOptions options)
      : context_(context),
        options_(std::move(options)),
        nodes_(options_.nodes),
        labels_(options_.labels),
        files_(inputs.empty() && !(options_.nodes.empty() && options_.labels.empty())
                   ? InputFiles()
                   : list_input_files(context, inputs)) {
    if (!options_.nodes.empty()) files_.nodes = parts_of_list(nodes_.path);
    if (!options_.labels.empty()) take_labels();
    // The options have a stored graph's direction, which a file may contradict only if an option gave it.
    if (options_.schema && !options_.schema->direction_given)
      stored_direction_ = std::exchange(options_.directed, std::nullopt);
    const bool guesses_ids =
        options_.schema ? !options_.schema->ids_given
                        : options_.ids == IdKind::automatic && std::ranges::all_of(files_.edges, can_be_read_twice);
    open_.emplace(context);
    reserve_for_decoders();
    put_off_lone_headers();
    if (const std::optional<FileKind> kind = open_next_file()) {
      adopt(*kind);
    } else {
      adopt_node_lists();
    }
    open_->settle();
    intake_.emplace(context, reading_, options_.skip_bad_lines);
    if (guesses_ids) intake_->allow_restart();
    if (suits_batches()) open_->widen(std::min<std::size_t>(context.threads(), files_.edges.size()));
  }

  [[nodiscard]] const Reading& reading() const override { return reading_; }
  [[nodiscard]] Duplicates duplicates() const override {
    return options_.duplicates.value_or(repeats_ ? Duplicates::keep : Duplicates::min);
  }
  [[nodiscard]] std::uint64_t bad_lines_skipped() const override { return bad_lines_; }
  [[nodiscard]] std::uint64_t rows_filtered() const override { return rows_filtered_; }

  void read(EdgeSink& sink) override {
    context_.phase("read", "bytes", files_.bytes);
    intake_->send_to(sink);
    read_edge_files();
    read_lists(!reading_.named, false, [this](const ListedNode& node) {
      add_listed_node(intake_->batcher(), node.id, reading_.named, reading_.bipartite);
    });
    intake_->flush();
    intake_->report();
    bad_lines_ = intake_->bad_lines();
    rows_filtered_ = intake_->rows_filtered();
    release();
  }

  // Headers count lines or distinct edges, and some count an undirected edge twice.
  void check_claims(const FinalCounts& counts) override {
    const std::uint64_t edges = claimed_.edges.value_or(counts.edges);
    const bool edges_agree =
        edges == counts.edges || edges == edges_listed_ || (!reading_.directed && edges == 2 * counts.edges);
    const bool nodes_agree =
        claimed_.nodes.value_or(counts.nodes) == counts.nodes || !options_.nodes.empty() || !options_.labels.empty();
    const bool whole = files_with_data_ == 1 && options_.where.empty() && options_.missing.empty();
    if (!whole || (edges_agree && nodes_agree)) return;
    const std::string nodes = claimed_.nodes ? fmt::format("{} nodes and ", *claimed_.nodes) : "";
    context_.warn(fmt::format("{}: the header claims {}{} edges, but the graph has {} nodes and {} edges", first_name_,
                              nodes, edges, counts.nodes, counts.edges));
  }

 private:
  // One thread at a time can decompress a file. Pipes are opened only in their turn.
  bool suits_batches() {
    return open_->current() && reader_->puts_files_off() && !open_->current()->position() &&
           std::ranges::all_of(files_.edges, can_be_read_twice);
  }

  void read_edge_files() {
    if (!open_->current()) return;
    const auto read_batch = [&] {
      for (const auto& [format, reader] : readers_) edges_listed_ += reader->read_batch(*intake_);
      open_->rewind();
    };
    for (bool more = true; more;) {
      InputStream& stream = open_->current().value();
      stream.report_progress();
      edges_listed_ += reader_->read(stream, *intake_);
      if (!open_->keep()) read_batch();
      try {
        const std::optional<FileKind> kind = open_next_file();
        if (kind) check_alike(*kind);
        more = kind.has_value();
      } catch (const Error&) {
        read_batch();  // an earlier file's fault comes first
        throw;
      }
    }
    read_batch();
  }

  // A folder of edges may hold it too.
  std::vector<std::string> parts_of_list(const std::filesystem::path& path) {
    InputFiles parts = list_input_files(context_, {path});
    list_claims_.push_back(std::move(parts.claim));
    const auto in_full = [](const std::filesystem::path& file) { return absolute(file).lexically_normal(); };
    const auto is_list = [&](const std::string& file) {
      const std::filesystem::path within = in_full(file).lexically_relative(in_full(path));
      return !within.empty() && *within.begin() != "..";
    };
    if (!std::ranges::all_of(files_.edges, is_list)) std::erase_if(files_.edges, is_list);
    return std::move(parts.edges);
  }

  // Only their ids are read here.
  void take_labels() {
    label_files_ = parts_of_list(labels_.path);
    if (!std::ranges::all_of(label_files_, can_be_read_twice)) {
      throw UsageError("--labels is read twice, so it must be a file or a folder, not a pipe");
    }
  }

  // Opening a file sizes its decompressor, which must be known before the rest of the budget is given away.
  void reserve_for_decoders() {
    if (files_.edges.size() == 1 && files_.nodes.empty() && label_files_.empty()) return;
    for (const std::vector<std::string>* list : {&files_.edges, &files_.nodes, &label_files_}) {
      for (const std::string& path : *list) {
        if (can_be_read_twice(path) && open_->open(path).peek(1).starts_with('{') && list == &files_.edges) {
          json_claim_ = Claim(context_.budget(), context_.threads() * JsonLine::kBytes);
        }
      }
    }
  }

  // A header with no rows below it could be an edge, until a longer part shows what it is.
  void put_off_lone_headers() {
    std::vector<std::string> lone;
    for (auto file = files_.edges.begin();
         files_.edges.size() > 1 && file != files_.edges.end() && can_be_read_twice(*file); ++file) {
      const std::string_view head = open_->open(*file).peek(1);
      const std::vector<SampleRow> rows = sample_rows(head, guess_delimiter(head), 2);
      if (rows.empty()) continue;
      if (lone.empty()) lone = cells_of(rows[0]);
      if (!std::ranges::is_permutation(lone, cells_of(rows[0]))) return;
      if (rows.size() == 1) continue;
      std::rotate(files_.edges.begin(), file, files_.edges.end());
      return;
    }
  }

  void read_lists(bool integers, bool quiet, const ListedNodeTaker& take) {
    for (const ListValue value : {ListValue::none, ListValue::label}) {
      const ListHints hints{.value = value, .integers = integers, .encoding = options_.encoding, .quiet = quiet};
      ListReader reader((value == ListValue::label ? labels_ : nodes_).columns, hints, take);
      for (const std::string& path : value == ListValue::label ? label_files_ : files_.nodes)
        reader.read(open_->open(path));
    }
  }

  // Leaves the current stream at the data of the next file that has any, or closed.
  std::optional<FileKind> open_next_file() {
    while (next_file_ < files_.edges.size()) {
      const std::string& path = files_.edges[next_file_++];
      if (std::optional<FileKind> kind = open_file(path)) {
        if (!kind->directed) kind->directed = graphalytics_direction(context_, path);
        ++files_with_data_;
        if (kind->reading.schema && kind->reading.schema->has_labels && reading_.schema)
          reading_.schema->has_labels = true;
        return kind;
      }
    }
    open_->close();
    return std::nullopt;
  }

  std::optional<FileKind> open_file(const std::string& path) {
    preamble_ = {};
    InputStream& stream = open_->open(path);
    if (auto lent = files_.edges.size() == 1 ? LentInput::reader_at(path, options_) : nullptr)
      return start(stream, std::move(lent));
    if (stream.peek(1).empty() && (files_.edges.size() > 1 || options_.format == InputFormat::binary))
      return std::nullopt;
    if (is_result_to_remove(stream)) return start(stream, make_result_reader(options_));
    if (const InputFormat binary = detect_binary_format(stream, options_); binary != InputFormat::automatic)
      return start(stream, binary);
    stream.decode_text(options_.encoding);
    while (stream.line() <= options_.skip_lines && stream.skip_line()) {
    }
    preamble_ = read_preamble(stream);
    if (stream.peek(1).empty() && !preamble_.exported && preamble_.matrix_banner.empty()) return std::nullopt;
    if (files_.edges.size() > 1 && options_.format == InputFormat::automatic) refuse_node_table(stream);

    return start(stream, reader_ == nullptr ? detect_format(stream, preamble_, options_) : later_text_format(stream));
  }

  // A part may look like anything by itself, so it is like those before it unless it plainly names its own columns.
  InputFormat later_text_format(InputStream& stream) const {
    if (options_.format != InputFormat::automatic) return is_binary(format_) ? options_.format : format_;
    if (!preamble_.matrix_banner.empty()) return InputFormat::mtx;
    if (!is_table_format(format_)) return is_binary(format_) ? InputFormat::edges : format_;
    const bool splits_text = !options_.delimiter.empty() || options_.header;
    const bool is_json =
        format_ == InputFormat::jsonl
            ? stream.peek_line().find_first_of(",\t") == std::string_view::npos || contains(stream.peek_line(), '{')
            : looks_like_jsonl(stream.peek()) && !splits_text;
    return is_json ? InputFormat::jsonl : InputFormat::edges;
  }

  static bool is_binary(InputFormat format) {
    using enum InputFormat;
    return format == binary || format == bvgraph || format == parquet || format == npy;
  }

  bool is_result_to_remove(InputStream& stream) const {
    std::string_view head = stream.peek(1);
    const bool plain = options_.format == InputFormat::automatic && options_.source_column.empty() &&
                       options_.target_column.empty() && options_.where.empty() && options_.missing.empty() &&
                       !options_.skip_bad_lines && options_.skip_lines == 0;
    return plain && stream.path() == options_.remove && options_.weight_column == "none" &&
           (take_prefix(head, "source\ttarget") || take_prefix(head, "source,target")) && !head.empty() &&
           contains("\t,\n", head[0]);
  }

  std::optional<FileKind> start(InputStream& stream, InputFormat format) {
    if (reader_ != nullptr && format != format_ && !(is_table_format(format) && is_table_format(format_))) {
      throw file_error(stream.name(), format == InputFormat::mtx
                                          ? "this is a Matrix Market file, unlike those before it; import them apart"
                                          : "this file is in another format than those before it; import them apart");
    }
    if (format == InputFormat::jsonl) json_claim_ = Claim();
    std::unique_ptr<FormatReader>& reader = readers_[format_ = format];
    if (!reader) reader = make_format_reader(format, options_);
    reader_ = reader.get();
    try {
      return reader_->start(stream, preamble_);
    } catch (const UsageError& error) {
      if (files_with_data_ == 0) throw;
      throw file_error(stream.name(), error.what());  // the options suited the first file
    }
  }

  std::optional<FileKind> start(InputStream& stream, std::unique_ptr<FormatReader> reader) {
    readers_[format_ = InputFormat::automatic] = std::move(reader);
    return start(stream, format_);
  }

  void adopt(const FileKind& kind) {
    const InputStream& stream = open_->current().value();
    reading_ = kind.reading;
    reading_.compression = stream.compression();
    reading_.encoding = stream.encoding();
    reading_.directed = options_.directed.value_or(kind.directed.value_or(stored_direction_.value_or(true)));
    if (stored_direction_ && reading_.directed != stored_direction_) {
      const auto word = [](bool directed) { return directed ? "directed" : "undirected"; };
      throw file_error(stream.name(),
                       fmt::format("this file is {0}, and the graph is {1}; give --{1} to add it all the same",
                                   word(reading_.directed), word(*stored_direction_)));
    }
    reading_.bipartite = reading_.bipartite || options_.bipartite;
    repeats_ = kind.repeats || (preamble_.exported && preamble_.exported->repeats);
    claimed_ = preamble_.claimed;
    first_name_ = stream.name();
    settle_schema();
  }

  void settle_schema() {
    Schema& schema = reading_.schema ? *reading_.schema : reading_.schema.emplace();
    schema.no_weights = options_.weight_column == "none";
    schema.ids_given = options_.ids != IdKind::automatic;
    schema.direction_given = options_.directed.has_value();
    schema.duplicates_given = options_.duplicates.has_value();
    if (!options_.schema) options_.schema = schema;
    if (is_table_format(format_)) options_.ids = reading_.named ? IdKind::string : IdKind::integer;
  }

  // Without an edge, the first node tells what ids are.
  void adopt_node_lists() {
    if (files_.nodes.empty() && label_files_.empty()) {
      const std::string first = files_.edges[0] == "-" ? "standard input" : printable(files_.edges[0]);
      throw EmptyInput(fmt::format("{}{}: no edges or nodes: it is empty, or has only comments or a header", first,
                                   files_.edges.size() == 1 ? "" : " and the other inputs"));
    }
    reading_.format = "edges";
    reading_.directed = options_.directed.value_or(stored_direction_.value_or(true));
    reading_.bipartite = options_.bipartite;
    reading_.named = options_.ids == IdKind::string;
    if (options_.ids != IdKind::automatic || !std::ranges::all_of(files_.nodes, can_be_read_twice)) return;
    read_lists(false, true, [this](const ListedNode& node) {
      std::string_view id = node.id;
      if (options_.bipartite && !take_prefix(id, kLeftPrefix)) take_prefix(id, kRightPrefix);
      reading_.named = reading_.named || !parse_integer_id(id);
    });
    open_->close();
  }

  void check_alike(const FileKind& kind) {
    const InputStream& stream = open_->current().value();
    const auto require = [&](bool alike, std::string_view what, std::string_view remedy) {
      if (alike) return;
      throw file_error(stream.name(), fmt::format("this file and {} differ in {}; {}", first_name_, what, remedy));
    };
    require(kind.reading.weighted == reading_.weighted, "having weights", "--weight-column none ignores them");
    require(kind.reading.timed == reading_.timed, "having times", "import them apart");
    require(kind.reading.named == reading_.named, "their kind of id", "use --ids string");
    require(!kind.reading.bipartite || reading_.bipartite, "being bipartite", "use --bipartite");
    require(options_.directed || kind.directed.value_or(reading_.directed) == reading_.directed, "direction",
            "use --directed or --undirected");
  }

  void release() {
    reader_ = nullptr;
    readers_.clear();
    json_claim_ = Claim();
    intake_.reset();
    open_.reset();
    files_ = {};
    list_claims_.clear();
  }

  Context& context_;
  ImportOptions options_;
  TableName nodes_;
  TableName labels_;
  InputFiles files_;
  std::vector<std::string> label_files_;
  std::vector<Claim> list_claims_;
  std::size_t next_file_ = 0;
  std::size_t files_with_data_ = 0;

  std::optional<OpenFiles> open_;
  Preamble preamble_;
  InputFormat format_ = InputFormat::automatic;
  std::map<InputFormat, std::unique_ptr<FormatReader>> readers_;
  FormatReader* reader_ = nullptr;  // of the current file
  Claim json_claim_;                // for a reader that may be made after the budget is given away
  std::optional<bool> stored_direction_;
  std::optional<Intake> intake_;

  Reading reading_;
  bool repeats_ = false;
  std::string first_name_;
  ClaimedCounts claimed_;
  std::uint64_t edges_listed_ = 0;
  std::uint64_t bad_lines_ = 0;
  std::uint64_t rows_filtered_ = 0;
};

}  // namespace

std::unique_ptr<EdgeSource> EdgeSource::open(Context& context, const Inputs& inputs, const ImportOptions& options) {
  return std::make_unique<FileEdgeSource>(context, inputs, options);
}

}  // namespace graphmill
