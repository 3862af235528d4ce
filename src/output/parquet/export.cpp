// A graph as Parquet that imports to the same graph. Its metadata says what the columns cannot.
#include <fmt/format.h>

#include "output/edge_piece.hpp"
#include "output/parquet/file_writer.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kExportGroupBytes = 2 * kMiB;

class ParquetExport final : public ExportFile {
 public:
  ParquetExport(Context& context, const std::filesystem::path& path, const ExportedGraph& graph)
      : graph_(graph),
        file_(path, context.settings().cancel, kExportGroupBytes),
        claim_(context.budget(), kExportGroupBytes / 2) {  // the rest is what any result may take
    const CellType ids = graph.info.named && !graph.signed_ids ? CellType::text : CellType::whole;
    add_column("source", ids, &EdgePiece::sources);
    add_column("target", ids, &EdgePiece::targets);
    if (graph.info.weighted) add_column("weight", CellType::real, &EdgePiece::weights);
    if (graph.info.timed) add_column("time", CellType::real, &EdgePiece::times);
  }

  std::unique_ptr<Encoder> make_encoder() override { return std::make_unique<Pages>(*this); }

  void finish() override {
    file_.finish(
        fmt::format("# {} graph\n{}", graph_.info.directed ? "Directed" : "Undirected", graph_directive(graph_)));
  }

 private:
  class Pages final : public Encoder {
   public:
    explicit Pages(ParquetExport& owner) : owner_(owner), pages_(owner.columns_.size()) {}
    void encode(const EdgePiece& piece) override {
      for (std::size_t i = 0; i < pages_.size(); ++i) {
        const CellColumn* cells = &(piece.*owner_.columns_[i]);
        if (owner_.graph_.signed_ids && cells->type == CellType::text) {
          ids_ = *cells;
          ids_.turn_to_signed();
          cells = &ids_;
        }
        encoder_.encode(*cells, pages_[i]);
      }
    }
    void write() override { owner_.file_.add(pages_); }

   private:
    ParquetExport& owner_;
    parquet::PageEncoder encoder_;
    CellColumn ids_;
    std::vector<parquet::EncodedPage> pages_;
  };

  void add_column(std::string_view name, CellType type, CellColumn EdgePiece::*cells) {
    file_.add_column(name, type);
    columns_.push_back(cells);
  }

  const ExportedGraph& graph_;
  parquet::FileWriter file_;
  Claim claim_;
  std::vector<CellColumn EdgePiece::*> columns_;
};

}  // namespace

std::unique_ptr<ExportFile> open_parquet_export(Context& context, const std::filesystem::path& path,
                                                const ExportedGraph& graph) {
  return std::make_unique<ParquetExport>(context, path, graph);
}

}  // namespace graphmill
