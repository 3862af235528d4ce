// Ids, ordinals and node numbers, and rows that hold them.
#include "store/ids.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "external/page_io.hpp"
#include "graphmill/column.hpp"
#include "graphmill/error.hpp"
#include "results/node_rows.hpp"
#include "results/row_translator.hpp"
#include "store/model.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

struct TextRows final : RowSink {
  void begin(std::span<const std::string_view> names) override { columns.assign(names.begin(), names.end()); }
  void row(std::span<const Value> cells) override {
    rows.emplace_back();
    for (const Value& cell : cells) rows.back().push_back(text_of_value(cell));
  }
  void end() override { ended = true; }

  std::vector<std::string> columns;
  std::vector<std::vector<std::string>> rows;
  bool ended = false;
};

// Names of the greatest length, among others.
Model model_with_long_names(std::string_view kind) {
  Model model = Model::random(1, graph_kind(kind), 600, 0);
  for (const std::size_t i : {100, 101, 400}) model.nodes[i].name.resize(kMaxNameBytes, ' ');
  return model;
}

TEST_CASE("every id leads to its ordinal and node, and back") {
  const std::string kind = GENERATE("", "n", "b", "nb");
  const bool cramped = GENERATE(false, true);
  CAPTURE(kind, cramped);
  const Sandbox sandbox;
  const Settings settings = cramped ? sandbox.cramped() : sandbox.roomy();
  const Model model = Model::random(2, graph_kind(kind), 5000, 0);
  const Graph graph = model.write(sandbox.path("g"), settings);
  const std::vector<Node> numbers = model.numbers();
  Context context(settings);

  IdScan scan(context, graph.store());
  IdLookup ids(context, graph.store(), cramped ? 0 : kMiB);
  OrdinalLookup ordinals(context, graph.store(), cramped ? 0 : kMiB);
  std::vector<Ordinal> by_node(numbers.size());
  ordinals.read(0, by_node);
  for (std::uint32_t step = 0; step < numbers.size(); ++step) {
    const IdScan::Item* item = scan.next();
    REQUIRE((item != nullptr && item->ordinal == Ordinal{step} && item->node == numbers[step] &&
             item->node_class == model.nodes[step].node_class && text_of_value(item->id) == model.shown_id(step)));
    const std::uint32_t i = step * 2003 % 5000;
    REQUIRE((ids.find(model.shown_id(i)) == Ordinal{i} && ids.node(Ordinal{i}) == numbers[i] &&
             text_of_value(ids.id(Ordinal{i})) == model.shown_id(i) && ordinals(numbers[i]) == Ordinal{i} &&
             by_node[numbers[i]] == Ordinal{i}));
  }
  CHECK(scan.next() == nullptr);
  for (const char* absent : {"", "2", "n", "left:2", "right:2", "left:", "right:zz", "18446744073709551616", "\xff"}) {
    CHECK_FALSE(ids.find(absent));
  }
  CHECK_NOTHROW(verify(graph, settings));
}

TEST_CASE("ids are found as users type them") {
  const Sandbox sandbox;
  const Graph graph = Model::random(3, graph_kind(""), 10, 0).write(sandbox.path("g"), sandbox.roomy());
  Context context(sandbox.roomy());
  IdLookup ids(context, graph.store());
  CHECK(ids.find("3.0") == Ordinal{1});
  CHECK(ids.find("18446744073709551615") == Ordinal{9});
  CHECK_FALSE(ids.find("4"));
}

TEST_CASE("rows keep their order, whether ids come from the cache or from a join") {
  const std::string kind = GENERATE("", "n", "b", "nb");
  const bool cramped = GENERATE(false, true);
  CAPTURE(kind, cramped);
  const Sandbox sandbox;
  const Model model = model_with_long_names(kind);
  const Graph graph = model.write(sandbox.path("g"), sandbox.cramped());
  Context context(cramped ? sandbox.cramped() : sandbox.roomy());

  TextRows sink;
  std::vector<std::vector<std::string>> expected;
  RowTranslator translator(context, graph.store(), context.spare(), {"a", "b", "c", "d", "e"}, sink);
  std::mt19937 random(4);
  for (std::uint32_t i = 0; i < 900; ++i) {
    const std::uint32_t first = i % 5 == 0 ? random() % (i % 600 + 1) : i % 600;
    const std::uint32_t other = random() % 600;
    const Ordinal last = i % 3 == 0 ? kNoOrdinal : Ordinal{599 - other};
    translator.add(std::array<Cell, 5>{Ordinal{first}, Ordinal{other}, std::uint64_t{i}, 0.5, last});
    expected.push_back({model.shown_id(first), model.shown_id(other), "#" + std::to_string(i), "~0.5",
                        i % 3 == 0 ? "" : model.shown_id(599 - other)});
  }
  translator.finish();
  const bool same = sink.rows == expected;
  CHECK(same);
  CHECK(sink.ended);
}

TEST_CASE("a node file becomes rows in id order, or the top rows") {
  const bool cramped = GENERATE(false, true);
  const auto top = GENERATE(as<std::optional<std::uint64_t>>(), std::nullopt, 0, 7, 300, ~std::uint64_t{0});
  CAPTURE(cramped, top.value_or(1));
  const Sandbox sandbox;
  const Model model = Model::random(5, graph_kind("n"), 1000, 0);
  const Graph graph = model.write(sandbox.path("g"), sandbox.cramped());
  Context context(cramped ? sandbox.cramped() : sandbox.roomy());
  NodeFile states(context, 1000, sizeof(std::uint32_t));
  NodeEditor<std::uint32_t> editor(states);
  const std::vector<Node> numbers = model.numbers();
  for (std::uint32_t i = 0; i < 1000; ++i) editor[numbers[i]] = i;
  editor.finish();

  // Counts too large for a double to tell apart, with ties; every ninth is infinite and every seventh is left out.
  const auto count = [](std::uint32_t i) { return (i % 2 == 0 ? ~std::uint64_t{0} : 50) - i * 37 % 50; };
  const auto fill = [&](const void* state, Cell* cells) {
    const std::uint32_t i = *static_cast<const std::uint32_t*>(state);
    cells[0] = i % 9 == 0 ? Cell(HUGE_VAL) : Cell(count(i));
    cells[1] = Ordinal{i * 31 % 1000};
    return i % 7 != 0;
  };
  TextRows sink;
  write_node_rows(context, graph.store(), states, {{"value", "other"}, 0, fill}, RowPlan({.top = top}), sink);

  std::vector<std::uint32_t> order;
  for (std::uint32_t i = 0; i < 1000; ++i) {
    if (i % 7 != 0 && !(top && i % 9 == 0)) order.push_back(i);
  }
  if (top) {
    std::sort(order.begin(), order.end(),
              [&](auto a, auto b) { return std::pair(count(b), a) < std::pair(count(a), b); });
    order.resize(std::min<std::uint64_t>(order.size(), *top));
  }
  std::vector<std::vector<std::string>> expected;
  expected.reserve(order.size());
  for (const std::uint32_t i : order) {
    expected.push_back(
        {model.shown_id(i), i % 9 == 0 ? "~inf" : "#" + std::to_string(count(i)), model.shown_id(i * 31 % 1000)});
  }
  CHECK(sink.columns == std::vector<std::string>{"node", "value", "other"});
  CHECK(sink.rows == expected);
  CHECK(sink.ended);
}

}  // namespace
}  // namespace graphmill::test
