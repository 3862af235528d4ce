// Checks each file against the manifest, which finds any damage, and then decodes everything and checks that it makes
// sense, which finds a graph that was written wrongly.
#include <algorithm>
#include <atomic>
#include <string>
#include <vector>

#include "graphmill/graph.hpp"
#include "io/checksum.hpp"
#include "store/arc_scan.hpp"
#include "store/derived_views.hpp"
#include "store/ids.hpp"
#include "store/labels.hpp"

namespace graphmill {
namespace {

bool all_within(const double* values, std::uint32_t count, Range range) {
  const auto within = [&](double value) { return value >= range.least && value <= range.greatest; };
  return values == nullptr || std::all_of(values, values + count, within);
}

void verify_arcs(Context& context, const Adjacency& view) {
  const ViewRecord& record = view.record();
  std::atomic<std::uint64_t> self_loops = 0;
  for_each_block(context, view, {.weights = true, .times = true}, [&](unsigned /*worker*/, const ArcBlock& block) {
    std::uint64_t loops = 0;
    for (std::uint32_t i = 0; i < block.nodes; ++i) {
      const std::span<const Node> targets = block.of(i);
      if (!std::is_sorted(targets.begin(), targets.end())) view.stored(kArcs).fail("a node's arcs are out of order");
      loops += static_cast<std::uint64_t>(std::count(targets.begin(), targets.end(), block.first_node + i));
    }
    if (!all_within(block.weights, block.arcs(), record.weights))
      view.stored(kWeights).fail("a weight is out of range");
    if (!all_within(block.times, block.arcs(), record.times)) view.stored(kTimes).fail("a time is out of range");
    self_loops += loops;
    context.advance(block.arcs());
  });
  if (self_loops != record.self_loops) view.stored(kArcs).fail("its self-loops are not as many as the manifest says");
}

// Sums of these are equal if two files pair nodes with ordinals alike, in whatever order they list the pairs.
std::uint64_t pair_digest(Node node, Ordinal ordinal) {
  return checksum(row_bytes(std::array{node, static_cast<std::uint32_t>(ordinal)}));
}

void verify_ids(Context& context, const Store& store) {
  const IdFiles& files = store.ids();
  IdBlockReader reader(context, files);
  TableReader<IdRow> rows(context, files.ids.index, 0);
  const Buffer<std::byte> buffer(context.budget(), IdBlock::bytes(files.named));
  IdBlock& block = *IdBlock::make(buffer.data());

  std::uint64_t digest = 0;
  std::uint64_t seen = 0;
  std::uint64_t previous_id = 0;
  std::string previous_name;
  for (std::uint64_t number = 0; number < files.record.blocks; ++number) {
    reader.read(number, rows[number], block);
    if (block.first != seen) files.ids.index.fail_row(number);
    for (std::uint32_t i = 0; i < block.count; ++i, ++seen) {
      const bool ascends = files.named ? block.name(i) > previous_name : block.words[i] > previous_id;
      if (!ascends && seen != 0 && seen != files.record.left_nodes) files.ids.blocks.fail("its ids are out of order");
      if (files.named) previous_name = block.name(i);
      previous_id = block.words[i];
      digest += pair_digest(block.nodes[i], Ordinal{block.first + i});
    }
  }
  OrdinalLookup ordinals(context, store);
  for (Node node = 0; node < files.record.nodes; ++node) digest -= pair_digest(node, ordinals(node));
  if (digest != 0) files.ordinals.blocks.fail("it numbers the nodes otherwise than the ids do");
}

void verify_labels(Context& context, const Store& store) {
  LabelLookup labels(context, store);
  for (std::uint32_t ordinal = 0; ordinal < store.info().nodes; ++ordinal) labels.label(Ordinal{ordinal});
}

std::vector<const StoredFile*> files_of(const Store& store, const std::vector<const Adjacency*>& views) {
  const IdFiles& ids = store.ids();
  std::vector files{&ids.ids.blocks, &ids.ids.index.file(), &ids.ordinals.blocks, &ids.ordinals.index.file()};
  if (const LabelFiles* labels = store.labels()) files.insert(files.end(), {&labels->blocks, &labels->index.file()});
  if (ids.sketches) files.push_back(&*ids.sketches);
  for (const Adjacency* view : views) {
    files.push_back(&view->index().file());
    for (const Column column : {kArcs, kWeights, kTimes}) {
      if (view->has(column)) files.push_back(&view->stored(column));
    }
  }
  return files;
}

}  // namespace

Stats verify(const Graph& graph, const Settings& settings) {
  const Store& store = graph.store();
  Context context(settings, store.path(), store.info().bytes);
  std::array<std::shared_ptr<const Adjacency>, kDerivedViews> derived;
  std::vector views{&store.out()};
  for (std::size_t i = 0; i < kDerivedViews; ++i) {
    derived[i] = open_published_view(store, static_cast<Derived>(i));
    if (derived[i]) views.push_back(derived[i].get());
  }

  const std::uint64_t derived_views = views.size() - 1;
  if (store.remainders() != nullptr) views.push_back(store.remainders());

  const std::vector<const StoredFile*> files = files_of(store, views);
  std::uint64_t bytes = 0;
  for (const StoredFile* file : files) bytes += file->size();
  context.phase("checksums", "bytes", bytes);
  context.for_each(files.size(), [&](unsigned /*worker*/, std::uint64_t i) { files[i]->check_whole(context); });

  std::uint64_t arcs = 0;
  for (const Adjacency* view : views) arcs += view->arcs();
  context.phase("verify", "edges", arcs);
  for (const Adjacency* view : views) verify_arcs(context, *view);
  verify_ids(context, store);
  if (store.info().labelled) verify_labels(context, store);

  context.summarise("bytes", bytes);
  context.summarise("derived_views", derived_views);
  return context.finish();
}

}  // namespace graphmill
