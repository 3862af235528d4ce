// Opens each input file in turn and hands it to its format's reader. The first file with data fixes the graph's kind.
#include "formats/edge_source.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "formats/bytes/input_files.hpp"
#include "formats/bytes/open_files.hpp"
#include "formats/detection.hpp"
#include "formats/faults.hpp"
#include "formats/guess/look_alikes.hpp"
#include "formats/id_list.hpp"
#include "formats/ids_text.hpp"
#include "formats/lent_input.hpp"
#include "formats/printable.hpp"
#include "formats/table/row_parser.hpp"
#include "formats/text.hpp"
#include "io/paths.hpp"

namespace graphmill {
namespace {

class FileEdgeSource final : public EdgeSource {
 public:
  FileEdgeSource(Context& context, const Inputs& inputs, ImportOptions options)
      : context_(context),
        options_(std::move(options)),
        files_(inputs.empty() && !(options_.nodes.empty() && options_.labels.empty())
                   ? InputFiles()
                   : list_input_files(context, inputs)) {
    if (!options_.nodes.empty()) files_.nodes = parts_of_list(options_.nodes);
    if (!options_.labels.empty()) take_labels();
    open_.emplace(context);
    reserve_for_decoders();
    if (const std::optional<FileKind> kind = open_next_file()) {
      adopt(*kind);
    } else {
      adopt_node_lists();
    }
    open_->settle();
    intake_.emplace(context, reading_, options_.skip_bad_lines);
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
    read_lists(!reading_.named, [this](const ListedNode& node) {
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
      edges_listed_ += reader_->read_batch(*intake_);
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
    label_files_ = parts_of_list(options_.labels);
    if (!std::ranges::all_of(label_files_, can_be_read_twice)) {
      throw UsageError("--labels is read twice, so it must be a file or a folder, not a pipe");
    }
  }

  // Opening a file sizes its decompressor, which must be known before the rest of the budget is given away.
  void reserve_for_decoders() {
    if (files_.edges.size() == 1 && files_.nodes.empty() && label_files_.empty()) return;
    for (const std::vector<std::string>* list : {&files_.edges, &files_.nodes, &label_files_}) {
      for (const std::string& path : *list) {
        if (can_be_read_twice(path)) open_->open(path);
      }
    }
  }

  // A missing file passes, so that opening it says so before any work is done.
  static bool can_be_read_twice(const std::string& path) {
    return path != "-" && !descriptor_named(follow_links(path)) && path_status(path).kind != PathKind::other;
  }

  void read_lists(bool integers, const ListedNodeTaker& take) {
    for (const ListValue value : {ListValue::none, ListValue::label}) {
      const ListHints hints{.value = value, .integers = integers, .encoding = options_.encoding};
      for (const std::string& path : value == ListValue::label ? label_files_ : files_.nodes) {
        read_listed_nodes(open_->open(path), hints, take);
      }
    }
  }

  // Leaves the current stream at the data of the next file that has any, or closed.
  std::optional<FileKind> open_next_file() {
    while (next_file_ < files_.edges.size()) {
      const std::string& path = files_.edges[next_file_++];
      if (std::optional<FileKind> kind = open_file(path)) {
        if (!kind->directed) kind->directed = graphalytics_direction(context_, path);
        ++files_with_data_;
        return kind;
      }
    }
    open_->close();
    return std::nullopt;
  }

  std::optional<FileKind> open_file(const std::string& path) {
    preamble_ = {};
    InputStream& stream = open_->open(path);
    if (auto lent = files_.edges.size() == 1 ? LentInput::reader_at(path, options_) : nullptr) {
      reader_ = std::move(lent);
      return reader_->start(stream, preamble_);
    }
    const InputFormat binary = detect_binary_format(stream, options_);
    if (reader_ && binary != binary_format_) {
      throw file_error(stream.name(), "this file is in another format than those before it; import them apart");
    }
    binary_format_ = binary;
    if (binary != InputFormat::automatic) {
      if (binary == InputFormat::binary && stream.peek(1).empty()) return std::nullopt;
      if (!reader_) reader_ = make_format_reader(format_ = binary, options_);
      return reader_->start(stream, preamble_);
    }
    stream.decode_text(options_.encoding);
    while (stream.line() <= options_.skip_lines && stream.skip_line()) {
    }
    preamble_ = read_preamble(stream);
    if (stream.peek(1).empty() && !preamble_.exported && preamble_.matrix_banner.empty()) return std::nullopt;
    if (files_.edges.size() > 1 && options_.format == InputFormat::automatic) refuse_node_table(stream);

    if (!reader_) {
      format_ = detect_format(stream, preamble_, options_);
      reader_ = make_format_reader(format_, options_);
    } else if (options_.format == InputFormat::automatic && format_ != InputFormat::mtx &&
               !preamble_.matrix_banner.empty()) {
      throw file_error(stream.name(), "this is a Matrix Market file, unlike those before it; import them apart");
    }
    return reader_->start(stream, preamble_);
  }

  void adopt(const FileKind& kind) {
    const InputStream& stream = open_->current().value();
    reading_ = kind.reading;
    reading_.compression = stream.compression();
    reading_.encoding = stream.encoding();
    reading_.directed = options_.directed.value_or(kind.directed.value_or(true));
    reading_.bipartite = reading_.bipartite || options_.bipartite;
    repeats_ = kind.repeats || (preamble_.exported && preamble_.exported->repeats);
    claimed_ = preamble_.claimed;
    first_name_ = stream.name();
  }

  // Without an edge, the first node tells what ids are.
  void adopt_node_lists() {
    if (files_.nodes.empty() && label_files_.empty()) {
      const std::string first = files_.edges[0] == "-" ? "standard input" : printable(files_.edges[0]);
      throw EmptyInput(fmt::format("{}{}: no edges or nodes: it is empty, or has only comments or a header", first,
                                   files_.edges.size() == 1 ? "" : " and the other inputs"));
    }
    reading_.format = "edges";
    reading_.directed = options_.directed.value_or(true);
    reading_.bipartite = options_.bipartite;
    reading_.named = options_.ids == IdKind::string;
    if (options_.ids != IdKind::automatic || !std::ranges::all_of(files_.nodes, can_be_read_twice)) return;
    read_lists(false, [this](const ListedNode& node) {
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
    reader_.reset();
    intake_.reset();
    open_.reset();
    files_ = {};
    list_claims_.clear();
  }

  Context& context_;
  ImportOptions options_;
  InputFiles files_;
  std::vector<std::string> label_files_;
  std::vector<Claim> list_claims_;
  std::size_t next_file_ = 0;
  std::size_t files_with_data_ = 0;

  std::optional<OpenFiles> open_;
  Preamble preamble_;
  InputFormat format_ = InputFormat::automatic;
  InputFormat binary_format_ = InputFormat::automatic;
  std::unique_ptr<FormatReader> reader_;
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
