// A graph as the arrays of a compressed sparse row matrix, in NumPy's format.
#include <fmt/format.h>

#include <fcntl.h>

#include <cerrno>
#include <cstring>
#include <limits>

#include "formats/printable.hpp"
#include "graphmill/error.hpp"
#include "graphmill/learning.hpp"
#include "io/file_system.hpp"
#include "io/publish.hpp"
#include "results/export/ordered_arcs.hpp"
#include "results/export/output_folder.hpp"
#include "store/arc_scan.hpp"
#include "store/ids.hpp"
#include "store/labels.hpp"

namespace graphmill {
namespace {

// One array of version 1.0 of the format, in this machine's byte order.
class NpyFile {
 public:
  NpyFile(Context& context, const std::filesystem::path& path)
      : context_(&context), file_(path, context.settings().cancel), buffer_(context.budget(), 256 * kKiB) {}

  // `type` is as NumPy spells it.
  void begin(std::string_view type, std::uint64_t count) {
    static_assert(std::endian::native == std::endian::little);
    using namespace std::string_view_literals;
    // The magic, the version and the size of the rest, which is padded so that the items begin at byte 128.
    constexpr std::string_view kPreamble = "\x93NUMPY\x01\x00\x76\x00"sv;
    const std::string about = fmt::format("{{'descr': '<{}', 'fortran_order': False, 'shape': ({},), }}", type, count);
    const std::string header = fmt::format("{}{:<117}\n", kPreamble, about);
    append(std::span(header));
  }

  template <class Item>
  void append(std::span<Item> items) {
    if (items.size_bytes() > buffer_.size() - size_) flush();
    std::memcpy(buffer_.data() + size_, items.data(), items.size_bytes());
    size_ += items.size_bytes();
  }
  void push(std::int64_t item) { append(std::span(&item, 1)); }

  void flush() {
    context_->note_written(size_);
    file_.write(buffer_.span().first(std::exchange(size_, 0)));
  }
  void commit() { file_.commit(); }

 private:
  static_assert(kMaxBlockArcs * sizeof(double) <= 256 * kKiB, "a block's column must fit in the buffer");

  Context* context_;
  OutputFile file_;
  Buffer<std::byte> buffer_;
  std::size_t size_ = 0;
};

void remove_array(const std::filesystem::path& path) {
  if (file_system().remove(AT_FDCWD, path.c_str(), 0) == 0 || errno == ENOENT) return;
  throw IoError(fmt::format("cannot remove {}: {}", printable(path.string()), std::generic_category().message(errno)));
}

void list_ids(Context& context, const Store& store, RowSink& rows) {
  IdScan scan(context, store);
  std::optional<LabelLookup> labels;
  if (store.info().labelled) labels.emplace(context, store);
  const std::size_t columns = labels ? 2 : 1;
  rows.begin(std::span<const std::string_view>(std::array<std::string_view, 2>{"node", "label"}).first(columns));
  while (const IdScan::Item* item = scan.next()) {
    const std::array<Value, 2> cells{item->id, labels ? labels->label(item->ordinal) : std::string_view()};
    rows.row(std::span(cells).first(columns));
  }
}

void fill_arrays(Context& context, const Adjacency& view, NpyFile& indptr, NpyFile& indices, NpyFile* weights) {
  context.phase("write", "edges", view.arcs());
  const bool narrow = view.nodes() <= std::numeric_limits<std::int32_t>::max();
  indptr.begin("i8", view.nodes() + 1);
  indices.begin(narrow ? "i4" : "i8", view.arcs());
  if (weights != nullptr) weights->begin("f8", view.arcs());

  std::int64_t arcs = 0;
  Node begun = 0;
  ArcScan scan(context, view, {.weights = true});
  while (const ArcBlock* block = scan.next()) {
    for (; begun < block->first_node + block->nodes; ++begun)
      indptr.push(arcs + block->starts[begun - block->first_node]);
    const std::span targets(block->targets, block->arcs());
    if (narrow) {
      indices.append(targets);
    } else {
      for (const Node target : targets) indices.push(target);
    }
    if (weights != nullptr) weights->append(std::span(block->weights, block->arcs()));
    arcs += block->arcs();
    context.advance(block->arcs());
  }
  indptr.push(arcs);
  for (NpyFile* file : {&indptr, &indices, weights}) {
    if (file != nullptr) file->flush();
  }
}

}  // namespace

Stats export_csr(const Graph& graph, const std::filesystem::path& folder, const Settings& settings) {
  const Store& store = graph.store();
  Context context(settings, store.path(), store.info().bytes);
  const OutputFolder made(folder);
  NpyFile indptr(context, folder / "indptr.npy");
  NpyFile indices(context, folder / "indices.npy");
  std::optional<NpyFile> weights;
  if (store.info().weighted) weights.emplace(context, folder / "weights.npy");
  const std::unique_ptr<RowSink> ids =
      open_result(folder / "ids.tsv", OutputFormat::tsv, Distances::real, settings.cancel);
  if (store.info().timed) context.warn("--csr leaves out the edges' times; a .parquet or text export keeps them");

  fill_arrays(context, *order_arcs(context, store, UndirectedEdges::twice).view, indptr, indices,
              weights ? &*weights : nullptr);
  list_ids(context, store, *ids);

  // The folder may hold the user's other files, so it cannot be replaced in one step. Instead indptr.npy goes first and
  // comes last, and so never lies beside the arrays of another graph.
  context.check();
  remove_array(folder / "indptr.npy");
  weights ? weights->commit() : remove_array(folder / "weights.npy");
  indices.commit();
  ids->end();
  indptr.commit();
  return context.finish();
}

}  // namespace graphmill
