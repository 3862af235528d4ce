// Whatever happens to a stored file, verify says so, and a reader is right or says so.
#include <fmt/format.h>

#include <random>

#include "graphmill/error.hpp"
#include "io/checksum.hpp"
#include "store/ids.hpp"
#include "store/model.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

// All that readers can see of a graph.
std::string read_everything(const std::filesystem::path& path, const Settings& settings) {
  const Graph graph = Graph::open(path);
  Context context(settings);
  std::string seen = fmt::format("{} {}", graph.info().edges, graph.info().fingerprint);
  for (const View view : {View::out, View::in, View::simple}) {
    for (const ModelArc& arc : scan_arcs(context, *graph.store().view(context, view))) {
      seen += fmt::format(" {} {} {} {}", arc.source, arc.target, arc.time, arc.weight);
    }
  }
  IdScan scan(context, graph.store());
  OrdinalLookup ordinals(context, graph.store());
  while (const IdScan::Item* item = scan.next()) {
    seen += fmt::format(" {} {}", text_of_value(item->id), static_cast<std::uint32_t>(ordinals(item->node)));
  }
  return seen;
}

// A graph with every kind of file.
class Victim {
 public:
  explicit Victim(std::uint64_t seed = 1, std::size_t nodes = 60) {
    Model::random(seed, graph_kind("wtn"), nodes, 200).write(path, settings);
    read_everything(path, settings);
  }

  // Every stored byte is read, so any change must be noticed both ways.
  void expect_damage() const {
    REQUIRE_THROWS_AS(verify(Graph::open(path), settings), DamagedError);
    REQUIRE_THROWS_AS(read_everything(path, settings), DamagedError);
  }

  void expect_damage_from(const std::filesystem::path& file, const std::string& contents) const {
    const std::string original = read_file(file);
    if (contents == original) return;
    overwrite(file, contents);
    expect_damage();
    overwrite(file, original);
  }

  Sandbox sandbox;
  std::filesystem::path path = sandbox.path("g");
  Settings settings = sandbox.cramped(1);
};

TEST_CASE("a flipped bit in any file is found") {
  const Victim victim;
  std::mt19937 random(2);
  REQUIRE(files_under(victim.path).size() == 18);
  for (const auto& file : files_under(victim.path)) {
    const std::string original = read_file(file);
    std::vector<std::size_t> places{0, original.size() - 1};
    while (places.size() < 8) places.push_back(random() % original.size());
    for (const std::size_t place : places) {
      CAPTURE(file, place);
      std::string changed = original;
      changed[place] = static_cast<char>(changed[place] ^ 1 << random() % 8);
      victim.expect_damage_from(file, changed);
    }
  }
  CHECK_NOTHROW(verify(Graph::open(victim.path), victim.settings));
}

TEST_CASE("every bit of a manifest's first line counts") {
  const Victim victim;
  const auto file = victim.path / kManifestName;
  const std::string original = read_file(file);
  for (std::size_t bit = 0; bit < 8 * (original.find('\n') + 1); ++bit) {
    std::string changed = original;
    changed[bit / 8] = static_cast<char>(changed[bit / 8] ^ 1 << bit % 8);
    overwrite(file, changed);
    REQUIRE_THROWS_AS(Graph::open(victim.path), DamagedError);
  }
}

TEST_CASE("a cut, extended, missing or swapped file is found") {
  const Victim victim;
  const Victim other(2);
  const auto files = files_under(victim.path);
  const auto foreign = files_under(other.path);
  for (std::size_t i = 0; i < files.size(); ++i) {
    CAPTURE(files[i]);
    const std::string original = read_file(files[i]);
    victim.expect_damage_from(files[i], "");
    victim.expect_damage_from(files[i], original.substr(0, original.size() - 1));
    victim.expect_damage_from(files[i], original + '\n');
    victim.expect_damage_from(files[i], read_file(files[(i + 1) % files.size()]));
    victim.expect_damage_from(files[i], read_file(foreign[i]));
    remove(files[i]);
    CHECK(Graph::is_at(victim.path));
    victim.expect_damage();
    overwrite(files[i], original);
  }
}

TEST_CASE("pages of an index are bound to their places") {
  const Victim victim(3, 9000);
  const std::size_t page = Graph::open(victim.path).store().out().index().page_bytes();
  const std::string index = read_file(victim.path / "out.index");
  victim.expect_damage_from(victim.path / "out.index",
                            index.substr(page, page) + index.substr(0, page) + index.substr(2 * page));
}

TEST_CASE("a damaged view says that it can be deleted, and then is derived again") {
  const Victim victim;
  const std::string before = read_everything(victim.path, victim.settings);
  const auto view = victim.path / fmt::format("in-{}", Graph::open(victim.path).info().fingerprint);
  overwrite(view / "in.arcs", std::string(file_size(view / "in.arcs"), 'x'));
  CHECK_THROWS_WITH(read_everything(victim.path, victim.settings),
                    fmt::format("{0}/in.arcs is damaged: the data at byte 0 fails its checksum; the folder {0} can be "
                                "deleted, and is derived again when needed",
                                view.string()));
  remove_all(view);
  CHECK(read_everything(victim.path, victim.settings) == before);
}

TEST_CASE("a newer format is refused by name") {
  const Victim victim;
  const std::string rest = "anything\n";
  overwrite(victim.path / kManifestName,
            fmt::format("{{\"graphmill_format\":3,\"checksum\":\"{:016x}\",\"contents\":\n{}",
                        checksum(std::as_bytes(std::span(rest)), 3), rest));
  CHECK_THROWS_AS(Graph::open(victim.path), DamagedError);
  CHECK_THROWS_WITH(Graph::open(victim.path),
                    victim.path.string() +
                        " has format version 3, from a newer release of graphmill; this one reads up to version 2, so "
                        "upgrade it or import the graph again");
}

TEST_CASE("other folders are not graphs") {
  const Sandbox sandbox;
  sandbox.write("notes/graphmill.json", "{\"rounds\": []}");
  sandbox.write("notes/out.index", "");
  for (const auto& path : {sandbox.path("notes"), sandbox.path("absent"), sandbox.path("notes/out.index"), {}}) {
    CHECK_FALSE(Graph::is_at(path));
    CHECK_THROWS_AS(Graph::open(path), InputError);
  }
}

}  // namespace
}  // namespace graphmill::test
