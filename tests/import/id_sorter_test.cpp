// The sorts of ids against std::sort.
#include "import/id_sorter.hpp"

#include <algorithm>
#include <random>
#include <string>
#include <tuple>

#include "support/catch.hpp"
#include "support/sandbox.hpp"

namespace graphmill::test {
namespace {

// Kept is the type that holds a copy of an Id.
template <class Id, class Kept>
void check_id_sort(const Settings& settings, const std::vector<Kept>& ids) {
  Context context(settings);
  IdSorter<Id> sorter(context, context.spare());
  std::vector<std::tuple<Side, Kept, std::uint64_t>> expected;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const NotedId<Id> item{.side = i % 3 == 0 ? Side::right : Side::left, .id = ids[i], .note = (~0ULL >> 1) - i};
    sorter.add(i % context.threads(), item);
    expected.emplace_back(item.side, item.id, item.note);
  }
  decltype(expected) sorted;
  sorter.drain(context.spare(), [&](const NotedId<Id>& item) { sorted.emplace_back(item.side, item.id, item.note); });

  CHECK(std::ranges::is_sorted(sorted, {}, [](const auto& item) { return std::tie(get<0>(item), get<1>(item)); }));
  std::ranges::sort(sorted);
  std::ranges::sort(expected);
  CHECK((sorted == expected));
}

TEST_CASE("integer ids keep all 64 bits, their side and their note") {
  const Sandbox sandbox;
  std::mt19937_64 random(1);
  std::vector<std::uint64_t> ids{0, 1, ~0ULL, ~0ULL, ~0ULL - 1};
  while (ids.size() < 3000) ids.push_back(random() >> ids.size() % 64);
  check_id_sort<std::uint64_t>(sandbox.cramped(), ids);
}

TEST_CASE("names sort by unsigned bytes, with prefixes first, however long the part that they share") {
  const Sandbox sandbox;
  std::mt19937_64 random(2);
  const std::array<std::size_t, 6> shared{0, 6, 7, 15, 40, 700};
  const std::array letters{'\0', 'a', '\x7f', '\xff'};
  std::vector<std::string> names;
  while (names.size() < 5000) {
    std::string name(shared[random() % shared.size()], 'a');
    for (auto more = random() % 6; more > 0; --more) name += letters[random() % letters.size()];
    names.push_back(name);
  }
  check_id_sort<std::string_view>(sandbox.roomy(), names);
  check_id_sort<std::string_view>(sandbox.cramped(), names);
}

TEST_CASE("runs of names are merged early when there are very many") {
  const Sandbox sandbox;
  std::vector<std::string> names;
  while (names.size() < 1200) names.push_back(std::to_string(names.size() * 7919 % 1009) + std::string(2100, 'x'));
  check_id_sort<std::string_view>(sandbox.cramped(1), names);
}

}  // namespace
}  // namespace graphmill::test
