// A program's edges enter as one more input format, so that every option of an import applies to them.
#include <fmt/format.h>

#include <cmath>

#include "formats/faults.hpp"
#include "formats/ids_text.hpp"
#include "formats/lent_input.hpp"
#include "formats/text.hpp"
#include "formats/times.hpp"
#include "graphmill/edge_list.hpp"

namespace graphmill {
namespace {

class EdgeListReader final : public FormatReader, EdgeWriter {
 public:
  EdgeListReader(const EdgeList& edges, const ImportOptions& options) : edges_(edges) {
    reading_.format = "memory";
    reading_.named = options.ids == IdKind::automatic ? edges.named : options.ids == IdKind::string;
    reading_.bipartite = options.bipartite;
    reading_.weighted = edges.weighted;
    reading_.timed = edges.timed;
    if (edges.timed && options.time_unit) reading_.time_unit = name_of(*options.time_unit);
  }

  std::optional<FileKind> start(InputStream& /*stream*/, const Preamble& /*preamble*/) override {
    return FileKind{reading_, {}};
  }

  std::uint64_t read(InputStream& /*stream*/, Intake& intake) override {
    intake_ = &intake;
    edges_.list(*this);
    if (count_ == 0 && nodes_ == 0) throw EmptyInput("the list of edges is empty");
    return count_;
  }

 private:
  static constexpr std::uint64_t kEdgesPerCheck = 4096;

  void add_integers(std::uint64_t source, std::uint64_t target, double weight, double time) override {
    add({source}, {target}, weight, time);
  }
  void add_names(std::string_view source, std::string_view target, double weight, double time) override {
    add(id_of(source, "edge", count_), id_of(target, "edge", count_), weight, time);
  }
  void add_node(std::uint64_t id) override {
    intake_->batcher().add_node({id});
    ++nodes_;
  }
  void add_node(std::string_view id) override {
    const bool right = reading_.bipartite && take_prefix(id, kRightPrefix);
    if (reading_.bipartite && !right) take_prefix(id, kLeftPrefix);
    intake_->batcher().add_node(id_of(id, "node", nodes_), right ? Side::right : Side::left);
    ++nodes_;
  }

  [[nodiscard]] ReadId id_of(std::string_view text, std::string_view kind, std::uint64_t earlier) const {
    try {
      return read_id(text, reading_.named);
    } catch (const BadLine& bad) {
      throw InputError(fmt::format("{} {} of the list: {}", kind, earlier + 1, bad.what()));
    }
  }

  void add(const ReadId& source, const ReadId& target, double weight, double time) {
    if (++count_ % kEdgesPerCheck == 0) intake_->context().check();
    if ((reading_.weighted && !std::isfinite(weight)) || (reading_.timed && !std::isfinite(time))) {
      throw InputError(fmt::format("edge {} of the list: its weight or time is not a finite number", count_));
    }
    intake_->batcher().add_edge(source, target, weight + 0.0, time + 0.0);  // which turns -0 into 0
  }

  const EdgeList& edges_;
  Reading reading_;
  Intake* intake_ = nullptr;
  std::uint64_t count_ = 0;
  std::uint64_t nodes_ = 0;
};

}  // namespace

Imported import_edges(const EdgeList& edges, const std::filesystem::path& folder, const ImportOptions& options,
                      const Settings& settings) {
  if (!edges.list) throw UsageError("an EdgeList needs a function that lists its edges");
  if (!options.where.empty()) throw UsageError("ImportOptions::where is for files and stored graphs");
  const LentInput input([&](const ImportOptions& settled) { return std::make_unique<EdgeListReader>(edges, settled); });
  return folder.empty() ? import_temporary({input.path()}, options, settings)
                        : import_graph({input.path()}, folder, options, settings);
}

}  // namespace graphmill
