#include "import/file_import.hpp"

#include <algorithm>

#include "external/records.hpp"
#include "import/integer_edges.hpp"
#include "import/labelling.hpp"
#include "import/loop_filter.hpp"
#include "import/numbering.hpp"
#include "import/preflight.hpp"
#include "io/scratch_space.hpp"

namespace graphmill {
namespace {

// What a checkpoint holds besides the manifest so far.
enum class Stage : std::uint8_t {
  read = 1,  // the edges, with users' ids
  sorted,    // the files of the nodes, and sorted runs of arcs
};

constexpr std::size_t kCopiedBytes = 256 * kKiB;
// The arcs that are still in memory must be written out for a checkpoint, so they should be a small part of all.
constexpr std::uint64_t kArcsPerHeldArc = 4;

class FileImport {
 public:
  FileImport(Context& context, StagedFolder& folder, ScratchCheckpoints* checkpoints)
      : context_(context), folder_(folder), checkpoints_(checkpoints) {}

  Manifest run(const Inputs& inputs, const ImportOptions& options) {
    if (checkpoints_ == nullptr || !checkpoints_->resume([&](CheckpointReader& in) { load(in); })) {
      read(inputs, options);
      if (checkpoint_is_due() && checkpoints_->repays_keeping()) save(Stage::read);
    }
    const Claim margin = claim_margin(context_);
    if (!arcs_) {
      translate(number(inputs));
      if (checkpoint_is_due() && (checkpoints_->overdue() || most_arcs_spilled())) {
        arcs_->spill();
        save(Stage::sorted);
      }
    }
    context_.phase("sort", "arcs", arc_count_);
    manifest_.out = arcs_->write(folder_, View::out, manifest_.duplicates.value(), sorter_memory_);
    manifest_.remainders = arcs_->write_remainders(folder_);
    arcs_.reset();
    manifest_.labels = write_labels(context_, folder_, manifest_, options, {}, inputs);
    if (source_) source_->check_claims({.nodes = manifest_.ids.nodes, .edges = describe(manifest_).edges});
    return manifest_;
  }

 private:
  void read(const Inputs& inputs, const ImportOptions& options) {
    source_ = EdgeSource::open(context_, inputs, options);
    const Reading& reading = manifest_.reading = source_->reading();
    manifest_.duplicates = source_->duplicates();
    nodes_.emplace(context_, folder_, reading.named);
    const auto read_into = [&](auto& edges) {
      LoopFilter filter(edges);
      source_->read(options.drop_self_loops && !reading.bipartite ? static_cast<EdgeSink&>(filter) : edges);
      edges.finish();
      manifest_.self_loops_dropped = filter.dropped();
    };
    if (reading.named) {
      names_ = NamedEdges::make(context_, reading, inputs);
      read_into(*names_);
    } else {
      integers_ = std::make_unique<IntegerEdges>(context_, reading);
      read_into(*integers_);
    }
    manifest_.bad_lines_skipped = source_->bad_lines_skipped();
    manifest_.rows_filtered = source_->rows_filtered();
    manifest_.reading.schema = source_->reading().schema;
  }

  std::unique_ptr<Numbering> choose_numbering() {
    if (names_) return names_->take_numbering();
    if (suits_table(context_, *integers_)) return number_by_table(context_, std::move(integers_));
    if (suits_windows(context_, *integers_)) return number_by_windows(context_, std::move(integers_));
    if (suits_shuffle(*integers_)) return number_by_shuffle(context_, std::move(integers_));
    return number_by_hashing(context_, std::move(integers_));
  }

  std::unique_ptr<Numbering> number(const Inputs& inputs) {
    std::unique_ptr<Numbering> numbering = choose_numbering();
    numbering->number(nodes_.value());
    manifest_.ids = nodes_->finish();
    nodes_.reset();
    if (manifest_.ids.nodes == 0) refuse_empty_input(inputs, manifest_.bad_lines_skipped, manifest_.rows_filtered);
    return numbering;
  }

  // Edges without weights have weight 1, so their sums count the repeats.
  [[nodiscard]] ViewShape shape() const {
    return {.nodes = manifest_.ids.nodes,
            .weighted = manifest_.reading.weighted || manifest_.duplicates == Duplicates::sum,
            .timed = manifest_.reading.timed};
  }

  ArcSorter& start_sort() {
    sorter_memory_ = context_.spare();
    arcs_ = std::make_unique<ArcSorter>(context_, sorter_memory_, shape());
    return *arcs_;
  }

  void translate(std::unique_ptr<Numbering> numbering) {
    const bool directed = manifest_.reading.directed;
    arc_count_ = (directed ? 1 : 2) * numbering->edges();
    ArcSorter& arcs = start_sort();
    context_.phase("translate", "edges", numbering->edges());
    numbering->translate([&](unsigned worker, const ArcBatch& batch) {
      directed ? arcs.add(worker, batch) : arcs.add_both_ways(worker, batch);
    });
    const std::size_t spare_before = context_.spare();
    numbering.reset();
    sorter_memory_ += context_.spare() - spare_before;
  }

  [[nodiscard]] bool checkpoint_is_due() const { return checkpoints_ != nullptr && checkpoints_->due(); }
  [[nodiscard]] bool most_arcs_spilled() const {
    return arc_count_ / kArcsPerHeldArc > sorter_memory_ / sizeof(std::uint64_t);
  }

  void save(Stage stage) {
    checkpoints_->save(static_cast<std::uint64_t>(stage), [&](CheckpointWriter& out) {
      const std::string manifest = manifest_text(manifest_);
      out.put(stage);
      out.put(manifest.size());
      out.write(bytes_of(manifest));
      if (stage == Stage::read) return names_ ? names_->save(out) : integers_->save(out);
      for (const FileRecord& file : manifest_.ids.files) save_file(file, out);
      out.put(arc_count_);
      arcs_->save(out);
    });
  }

  void load(CheckpointReader& in) {
    const auto stage = in.get<Stage>();
    std::string manifest(in.get<std::size_t>(), '\0');
    in.read(std::as_writable_bytes(std::span(manifest)));
    manifest_ = parse_manifest(manifest);
    if (stage == Stage::sorted) {
      const Claim margin = claim_margin(context_);
      for (const FileRecord& file : manifest_.ids.files) load_file(file, in);
      arc_count_ = in.get<std::uint64_t>();
      return start_sort().load(in);
    }
    nodes_.emplace(context_, folder_, manifest_.reading.named);
    if (manifest_.reading.named) {
      names_ = NamedEdges::load(context_, manifest_.reading, in);
    } else {
      integers_ = std::make_unique<IntegerEdges>(context_, manifest_.reading);
      integers_->load(in);
    }
  }

  void save_file(const FileRecord& record, CheckpointWriter& out) {
    const StoredFile file(StoredFolder::of_scratch(folder_.open()), manifest_.ids.files, record.name);
    const Buffer<std::byte> buffer(context_.budget(), kCopiedBytes + kReadSlack);
    for (std::uint64_t at = 0; at < record.size; at += kCopiedBytes) {
      out.write(file.file().read(context_, at, std::min<std::uint64_t>(kCopiedBytes, record.size - at), buffer.span()));
    }
  }

  void load_file(const FileRecord& record, CheckpointReader& in) {
    RecordedFile file(folder_, record.name);
    const Buffer<std::byte> buffer(context_.budget(), kCopiedBytes);
    while (file.size() < record.size) {
      const auto piece = buffer.span().first(std::min<std::uint64_t>(kCopiedBytes, record.size - file.size()));
      in.read(piece);
      file.write(piece);
    }
    if (file.close().checksum != record.checksum) context_.scratch().fail_check();
  }

  Context& context_;
  StagedFolder& folder_;
  ScratchCheckpoints* checkpoints_;
  Manifest manifest_;
  std::unique_ptr<EdgeSource> source_;  // null in a run that has resumed
  std::optional<NodeWriter> nodes_;
  std::unique_ptr<IntegerEdges> integers_;  // one of these two, until the nodes are numbered
  std::unique_ptr<NamedEdges> names_;
  std::unique_ptr<ArcSorter> arcs_;
  std::size_t sorter_memory_ = 0;
  std::uint64_t arc_count_ = 0;
};

}  // namespace

Manifest import_files(Context& context, const Inputs& inputs, const ImportOptions& options, StagedFolder& folder,
                      ScratchCheckpoints* checkpoints) {
  return FileImport(context, folder, checkpoints).run(inputs, options);
}

}  // namespace graphmill
