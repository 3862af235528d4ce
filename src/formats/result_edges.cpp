// A result whose rows are edges, as --remove takes it. Its ids have a result's escapes and sides, which no table has.
#include "formats/format_reader.hpp"
#include "formats/id_list.hpp"
#include "formats/ids_text.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

class ResultReader final : public FormatReader {
 public:
  explicit ResultReader(const ImportOptions& options) : options_(options) {}

  std::optional<FileKind> start(InputStream& /*stream*/, const Preamble& /*preamble*/) override {
    return FileKind{numbered_reading("edges", "source 1, target 2", options_), std::nullopt};
  }

  std::uint64_t read(InputStream& stream, Intake& intake) override {
    const bool named = options_.ids == IdKind::string;
    const auto id_of = [&](std::string_view id, std::string_view side) {
      if (options_.bipartite) take_prefix(id, side);
      return read_id(id, named);
    };
    std::uint64_t edges = 0;
    const ListedNodeTaker take = [&](const ListedNode& row) {
      std::string_view source = row.id;
      std::string_view target = row.value.value_or("");
      if (options_.bipartite && source.starts_with(kRightPrefix) && target.starts_with(kLeftPrefix))
        std::swap(source, target);
      intake.batcher().add_edge(id_of(source, kLeftPrefix), id_of(target, kRightPrefix));
      ++edges;
    };
    ListReader({}, {.value = ListValue::target, .integers = !named, .encoding = options_.encoding}, take).read(stream);
    return edges;
  }

 private:
  const ImportOptions& options_;
};

}  // namespace

std::unique_ptr<FormatReader> make_result_reader(const ImportOptions& options) {
  return std::make_unique<ResultReader>(options);
}

}  // namespace graphmill
