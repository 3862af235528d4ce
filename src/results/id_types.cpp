#include "results/id_types.hpp"

#include "output/signed_ids.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

bool came_signed(const GraphInfo& graph) {
  return graph.named && !graph.bipartite && graph.reading.schema && graph.reading.schema->signed_ids;
}

}  // namespace

bool has_signed_ids(Context& context, const Store& store) {
  if (!came_signed(store.info())) return false;
  IdScan ids(context, store);
  while (const IdScan::Item* item = ids.next()) {
    if (!signed_id(std::get<std::string_view>(item->id))) return false;
  }
  return true;
}

void keep_type_of_ids(const Graph& graph, const Settings& settings, RowSink& rows) {
  auto* const typed = dynamic_cast<TypedSink*>(&rows);
  if (typed == nullptr || !came_signed(graph.info())) return;
  Context context(settings, graph.store().path());
  if (has_signed_ids(context, graph.store())) typed->use_signed_ids();
}

}  // namespace graphmill
