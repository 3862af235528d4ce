#include "output/graph_writer.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "formats/directives.hpp"
#include "io/slice_order.hpp"
#include "output/unwritten_formats.hpp"

namespace graphmill {
namespace {

// Filling a piece takes about a tenth as long as compressing it, so more would only wait.
constexpr unsigned kMostExportWorkers = 12;

}  // namespace

std::string graph_directive(const ExportedGraph& graph) {
  std::string line(directive::kGraph);
  const auto say = [&line](bool holds, std::string_view word) {
    if (holds) line.append(" ").append(word);
  };
  say(graph.info.named, directive::kNames);
  say(graph.info.bipartite, directive::kBipartite);
  say(graph.info.weighted, directive::kWeights);
  say(graph.info.timed, directive::kTimes);
  say(graph.repeats, directive::kRepeats);
  return line + '\n';
}

GraphWriter::GraphWriter(Context& context, const std::filesystem::path& path, ExportedGraph graph)
    : context_(context),
      graph_(std::move(graph)),
      numbers_nodes_(format_ending(path) == ".mtx"),
      workers_(std::min(context.threads(), kMostExportWorkers)),
      file_((format_ending(path) == ".parquet" ? open_parquet_export : open_text_export)(context, path, graph_)) {
  if (const auto doubt = doubt_about_ending(path, "an edge list with tabs", kExportEndings)) context.warn(*doubt);
  if (graph_.info.labelled && !takes_nodes()) {
    context.warn(fmt::format("{}: the labels are left out; .tsv and .graphml keep them", printable(path.string())));
  }
}

void GraphWriter::write(const std::function<void(EdgePiece& piece)>& fill) {
  const Claim claim(context_.budget(), bytes());
  std::mutex filling;
  std::uint64_t pieces = 0;
  bool ended = false;
  SliceOrder order(context_);
  context_.parallel([&](unsigned worker) {
    if (worker >= workers_) return;
    EdgePiece piece;
    piece.sources.type = piece.targets.type = graph_.info.named && !numbers_nodes_ ? CellType::text : CellType::whole;
    piece.weights.type = piece.times.type = CellType::real;
    for (std::unique_ptr<ExportFile::Encoder> encoder;; piece.clear()) {
      std::unique_lock lock(filling);
      context_.check();
      if (std::exchange(ended, true)) return;  // and so it stays if `fill` throws
      fill(piece);
      if (piece.sources.rows() == 0) return;
      ended = false;
      const std::uint64_t number = pieces++;
      lock.unlock();
      if (!encoder) encoder = file_->make_encoder();
      encoder->encode(piece);
      order.run(number, [&] { encoder->write(); });
    }
  });
}

void GraphWriter::finish() {
  context_.check();
  file_->finish();
}

}  // namespace graphmill
