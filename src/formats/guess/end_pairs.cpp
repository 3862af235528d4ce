#include "formats/guess/end_pairs.hpp"

#include <algorithm>

namespace graphmill {
namespace {

// With fewer rows, the shape of a column of integers says nothing.
constexpr std::size_t kFewestShapedRows = 20;
// Two columns with fewer values than this may be grades or categories.
constexpr std::size_t kFewestShapedValues = 10;
constexpr std::size_t kFarFewer = 4;
// The share of their values that two columns of integers must have in common, since small ones meet by chance.
constexpr double kTellingOverlap = 0.3;

std::size_t fewest_values(const TableProfile& table, const EndPair& pair) {
  return std::min(table[pair.source].values.size(), table[pair.target].values.size());
}

}  // namespace

EndPair pair_of(const TableProfile& table, std::size_t source, std::size_t target) {
  EndPair pair{source, target, pairing_of(table[source].words, table[target].words)};
  const Pairing reversed = pairing_of(table[target].words, table[source].words);
  if (reversed > pair.pairing && (reversed == Pairing::directed || reversed == Pairing::loose)) pair = {target, source};
  pair.pairing = std::max(pair.pairing, reversed);
  pair.alike = table[source].kind == table[target].kind;
  if (const std::size_t shared = pair.alike ? table.shared(source, target) : 0; shared > 0) {
    pair.overlap = static_cast<double>(shared) /
                   static_cast<double>(table[source].values.size() + table[target].values.size() - shared);
  }
  return pair;
}

bool may_be_categories(const TableProfile& table, const EndPair& pair) {
  return fewest_values(table, pair) < kFewestShapedValues;
}

bool are_categories_beside(const TableProfile& table, const EndPair& pair, const EndPair& usual) {
  return may_be_categories(table, pair) && fewest_values(table, pair) * kFarFewer < fewest_values(table, usual);
}

bool overlap_tells(const TableProfile& table, const EndPair& pair) {
  return table[pair.source].kind == CellKind::integer ? pair.overlap >= kTellingOverlap : pair.overlap > 0;
}

bool suggests_integers(const TableProfile& table, const EndPair& usual, const EndPair& rival, std::size_t odd) {
  const ColumnProfile& column = table[odd];
  const ColumnProfile& first = table[rival.source];
  const ColumnProfile& second = table[rival.target];
  const bool many_rows = table.rows().size() >= kFewestShapedRows;
  constexpr double kLikeRange = 2;
  const bool like_range =
      std::max(first.greatest, second.greatest) <= kLikeRange * std::min(first.greatest, second.greatest);
  const bool meets =
      rival.overlap >= kTellingOverlap && rival.overlap > usual.overlap && (many_rows || usual.overlap == 0);
  // Numbers of rows overlap with any small ids, and that sends for nothing.
  if (rival.pairing > usual.pairing && rival.overlap > (column.counts_up ? 0 : usual.overlap)) return true;
  if (!usual.alike) return meets && fewest_values(table, rival) > 2;
  if (first.holds_stamps() || second.holds_stamps()) return false;
  // In a tree or a path one end counts up, and two weights may follow.
  if (usual.overlap >= kTellingOverlap && !rival.has(usual.source) && !rival.has(usual.target)) return false;
  const bool has_relation =
      column.kind == CellKind::text && fewest_values(table, usual) * kFarFewer <= fewest_values(table, rival);
  if (meets && many_rows && (has_relation || column.counts_up)) return true;
  if (column.holds_stamps() || column.holds_years())
    return usual.overlap == 0 && (rival.overlap > 0 || (many_rows && like_range));
  if (column.counts_up && odd == 0) {
    return meets || (many_rows && usual.overlap < kTellingOverlap && 2 * second.values.size() > second.filled &&
                     kLikeRange * second.greatest >= first.greatest);
  }
  // Relations that are numbered from 0, between ids that are far more.
  return many_rows && like_range && rival.overlap > 0 &&
         column.values.size() * kFarFewer <= fewest_values(table, rival) &&
         column.greatest * kFarFewer <= second.greatest;
}

}  // namespace graphmill
