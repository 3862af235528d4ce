// The first edges of an input, read just as an import would read them.
#include <string>
#include <vector>

#include "formats/edge_source.hpp"
#include "formats/ids_text.hpp"
#include "graphmill/graph.hpp"

namespace graphmill {
namespace {

// Ends the reading.
struct PreviewFull : std::exception {};

class PreviewSink final : public EdgeSink {
 public:
  PreviewSink(const Reading& reading, RowSink& rows, std::uint64_t edges)
      : bipartite_(reading.bipartite), rows_(rows), left_(edges) {}

  void add_edges(unsigned /*worker*/, const EdgeBatch& edges) override {
    for (std::size_t i = 0; i < edges.sources.size() && left_ > 0; ++i, --left_) {
      std::string source;
      std::string target;
      std::vector<Value> cells = {id(edges.sources, i, kLeftPrefix, source),
                                  id(edges.targets, i, kRightPrefix, target)};
      if (!edges.weights.empty()) cells.emplace_back(edges.weights[i]);
      if (!edges.times.empty()) cells.emplace_back(edges.times[i]);
      rows_.row(cells);
    }
    if (left_ == 0) throw PreviewFull();
  }
  void add_nodes(unsigned /*worker*/, const IdSpan& /*nodes*/, Side /*side*/) override {}

 private:
  Value id(const IdSpan& ids, std::size_t i, std::string_view side, std::string& buffer) const {
    if (!bipartite_) return ids.names.empty() ? Value(IntegerId{ids.integers[i]}) : Value(ids.names[i]);
    buffer = side;
    buffer += ids.names.empty() ? std::to_string(ids.integers[i]) : std::string(ids.names[i]);
    return std::string_view(buffer);
  }

  bool bipartite_;
  RowSink& rows_;
  std::uint64_t left_;
};

}  // namespace

Reading preview_import(const Inputs& inputs, RowSink& rows, std::uint64_t edges, const ImportOptions& options,
                       const Settings& settings) {
  Settings in_order = settings;
  in_order.threads = 1;
  Context context(in_order);
  const std::unique_ptr<EdgeSource> source = EdgeSource::open(context, inputs, options);
  const Reading& reading = source->reading();

  std::vector<std::string_view> columns = {"source", "target"};
  if (reading.weighted) columns.emplace_back("weight");
  if (reading.timed) columns.emplace_back("time");
  rows.begin(columns);
  PreviewSink sink(reading, rows, edges);
  try {
    source->read(sink);
  } catch (const PreviewFull&) {  // the rest of the input is not wanted
  }
  rows.end();
  return reading;
}

}  // namespace graphmill
