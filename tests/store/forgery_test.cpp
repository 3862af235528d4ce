// Files whose checksums are right and whose contents are nonsense. A reader may refuse them, but must stay in bounds.
#include <cstring>
#include <map>
#include <random>

#include "graphmill/error.hpp"
#include "io/checksum.hpp"
#include "store/ids.hpp"
#include "store/model.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

// A graph in memory, free to be changed. Its indexes are one page each, kept here without that page's checksum.
class Forgery {
 public:
  explicit Forgery(const Graph& graph) : manifest_(read_manifest(graph.store().folder())) {
    for (const auto& file : files_under(graph.store().path())) {
      std::string contents = read_file(file);
      if (file.extension() == ".index") contents.resize(contents.size() - sizeof(std::uint64_t));
      if (file.filename() != kManifestName) files_[file.filename()] = contents;
    }
  }

  void mutate(std::mt19937_64& random) {
    const auto change = [&](auto value) {
      return static_cast<decltype(value)>(
          std::array<std::uint64_t, 5>{0, ~0ULL, random(), value + 1ULL, value - 1ULL}[random() % 5]);
    };
    if (random() % 8 == 0) {
      IdRecord& ids = manifest_.ids;
      ViewRecord& out = manifest_.out;
      const std::array counts{&ids.nodes,          &ids.left_nodes, &ids.class_sizes[1], &ids.blocks,
                              &ids.ordinal_blocks, &out.arcs,       &out.blocks,         &out.self_loops};
      std::uint64_t& count = *counts[random() % counts.size()];
      count = change(count);
    } else {
      std::string& bytes = std::next(files_.begin(), static_cast<int>(random() % files_.size()))->second;
      char& byte = bytes[random() % bytes.size()];
      byte = change(byte);
    }
  }

  Graph seal(Context& context) {
    edit_rows<IdRow>(kIdsIndexName, [&](IdRow& row) { row.checksum = sum(kIdsName, row.offset, row.size); });
    edit_rows<IdRow>(kOrdinalsIndexName, [&](IdRow& row) { row.checksum = sum(kOrdinalsName, row.offset, row.size); });
    BlockRow after;
    edit_rows<BlockRow>("out.index", [&](BlockRow& row) {
      for (const Column column : {kArcs, kWeights}) {
        auto& start = row.columns[column];
        start.checksum =
            sum(column_file_name(View::out, column), start.offset, after.columns[column].offset - start.offset);
      }
      after = row;
    });

    StagedFolder folder(context);
    manifest_.ids.id_seal = write(folder, kIdsIndexName, {kIdsName}, sizeof(IdRow));
    manifest_.ids.ordinal_seal = write(folder, kOrdinalsIndexName, {kOrdinalsName}, sizeof(IdRow));
    manifest_.out.seal = write(folder, "out.index", {"out.arcs", "out.weights"}, sizeof(BlockRow));
    manifest_.ids.files = manifest_.out.files = records_;
    write_manifest(folder, manifest_);
    // Given a home, the store takes damage to be the graph's and not the scratch disk's.
    return Graph(Store::open(folder.open(), folder.open().path()));
  }

 private:
  std::span<std::byte> bytes(std::string_view name) {
    return std::as_writable_bytes(std::span(files_.at(std::string(name))));
  }

  std::uint64_t sum(std::string_view name, std::uint64_t offset, std::uint64_t size) {
    const Bytes all = bytes(name);
    return offset <= all.size() && size <= all.size() - offset ? checksum(all.subspan(offset, size)) : 0;
  }

  // From the last row to the first.
  template <class Row, class Edit>
  void edit_rows(std::string_view name, const Edit& edit) {
    for (auto rows = bytes(name); !rows.empty(); rows = rows.first(rows.size() - sizeof(Row))) {
      Row row;
      std::memcpy(&row, rows.last(sizeof row).data(), sizeof row);
      edit(row);
      std::memcpy(rows.last(sizeof row).data(), &row, sizeof row);
    }
  }

  // Writes an index and the files that it covers, and returns its seal.
  std::uint64_t write(StagedFolder& folder, std::string_view index, std::initializer_list<std::string_view> names,
                      std::size_t row_size) {
    for (const std::string_view name : names) {
      RecordedFile file(folder, name);
      file.write(bytes(name));
      records_.push_back(file.close());
    }
    const TableRecord table = write_table(folder, index, [&](const RowTaker& take) {
      for (Bytes rows = bytes(index); !rows.empty(); rows = rows.subspan(row_size)) take(rows.first(row_size));
    });
    records_.push_back(table.file);
    return table.seal;
  }

  Manifest manifest_;
  std::map<std::string, std::string> files_;
  std::vector<FileRecord> records_;
};

bool arcs_stay_in_bounds(Context& context, const Adjacency& view) {
  bool within = true;
  BlockIndex index(context, view);
  for (Node node = 0; node < view.nodes(); ++node) {
    const BlockEntry entry = index.entry(index.find(node));
    within &= node - entry.first_node < entry.nodes && (!entry.hub || index.hub_degree(entry) <= view.arcs());
  }
  for (const ModelArc& arc : scan_arcs(context, view)) within &= std::max(arc.source, arc.target) < view.nodes();
  return within;
}

bool ids_stay_in_bounds(Context& context, const Store& store) {
  bool within = true;
  IdLookup ids(context, store, kMiB);
  OrdinalLookup ordinals(context, store, kMiB);
  IdScan scan(context, store);
  while (const IdScan::Item* item = scan.next()) {
    const Ordinal found = ids.find(text_of_value(item->id)).value_or(Ordinal{0});
    within &= item->node < store.info().nodes && item->node_class < kClasses && ids.node(found) < store.info().nodes &&
              static_cast<std::uint32_t>(ordinals(item->node)) < store.info().nodes;
  }
  return within;
}

TEST_CASE("forged graphs are refused, or read within bounds") {
  const Sandbox sandbox;
  const Settings settings = sandbox.cramped(1);
  const Model model = Model::random(1, graph_kind(GENERATE("w", "wnb")), 50, 400);
  const Forgery original(model.write(sandbox.path("g"), settings));
  Context context(settings);
  REQUIRE_NOTHROW(verify(Forgery(original).seal(context), settings));

  std::mt19937_64 random(2);
  int refused = 0;
  constexpr int kTrials = 300;
  for (int trial = 0; trial < kTrials; ++trial) {
    CAPTURE(trial);
    Forgery forgery = original;
    forgery.mutate(random);
    try {
      const Graph graph = forgery.seal(context);
      const bool within =
          arcs_stay_in_bounds(context, graph.store().out()) && ids_stay_in_bounds(context, graph.store());
      REQUIRE(within);
      verify(graph, settings);
    } catch (const DamagedError&) {
      ++refused;
    }
  }
  CHECK(refused > kTrials / 4);
  CHECK(refused < kTrials);
}

}  // namespace
}  // namespace graphmill::test
