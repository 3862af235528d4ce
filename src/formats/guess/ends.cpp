#include "formats/guess/ends.hpp"

#include <algorithm>
#include <tuple>

#include "formats/faults.hpp"
#include "formats/guess/end_pairs.hpp"
#include "formats/guess/objections.hpp"
#include "formats/ids_text.hpp"

namespace graphmill {
namespace {

// Pairs are tried among this many columns.
constexpr std::size_t kMostWeighedColumns = 64;
class EndJudge {
 public:
  EndJudge(const TableProfile& table, const EndRequest& request) : table_(table), request_(request) {
    for (std::size_t column = 0; column < table.width(); ++column) {
      const bool taken = std::ranges::find(request.taken, column) != request.taken.end();
      objections_.push_back(taken ? Objection{Objection::settled, {}} : objection_to(table, column));
      const bool open = objections_.back().force <= Objection::slight && table[column].kind != CellKind::empty;
      if (open && open_.size() < kMostWeighedColumns) open_.push_back(column);
    }
  }

  EndVerdict judge() {
    if (request_.asked.source || request_.asked.target) return complete_request();
    const std::optional<EndPair> usual = usual_pair();
    if (usual && usual->is_named() && worst(*usual).force < Objection::by_name) return accept_named(*usual);
    const std::optional<EndPair> rival = best_rival(usual);
    if (!usual) {
      if (rival && rival->is_named()) return accept_named(*rival);
      if (!rival || rival->overlap == 0) refuse("cannot tell the source and target");
      return overturn(*rival, "no two columns are called source and target");
    }
    if (rival && rival->is_named()) return weigh_against_names(*usual, *rival);
    if (is_ruled_out(*usual)) return replace(*usual, rival);
    return weigh_against_values(*usual, rival);
  }

 private:
  [[nodiscard]] std::vector<std::size_t> unsettled_besides(const EndColumns& ends) const {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < table_.width(); ++column) {
      if (column != ends.source && column != ends.target && objections_[column].force != Objection::settled) {
        columns.push_back(column);
      }
    }
    return columns;
  }

  // Empty where one end is called so and several columns could be the other.
  [[nodiscard]] std::optional<EndPair> usual_pair() const {
    const EndColumns called = find_end_columns(table_.names());
    std::vector<std::size_t> free = unsettled_besides(called);
    if (!called.source && !called.target)
      return free.size() < 2 ? std::nullopt : std::optional(pair_of(table_, free[0], free[1]));
    if (free.size() > 1)
      std::erase_if(free, [this](auto column) { return objections_[column].force >= Objection::by_name; });
    if (!(called.source && called.target) && free.size() != 1) return std::nullopt;
    const std::size_t source = called.source ? *called.source : free[0];
    const std::size_t target = called.target ? *called.target : free[0];
    EndPair pair = pair_of(table_, source, target);
    std::tie(pair.source, pair.target) = std::pair(source, target);
    if (called.source && called.target) pair.pairing = Pairing::directed;
    return pair;
  }

  [[nodiscard]] std::size_t worse_end(const EndPair& pair) const {
    return objections_[pair.source].force >= objections_[pair.target].force ? pair.source : pair.target;
  }
  [[nodiscard]] const Objection& worst(const EndPair& pair) const { return objections_[worse_end(pair)]; }
  [[nodiscard]] std::string complaint(const EndPair& pair) const {
    return fmt::format("{} {}", table_.in_words(worse_end(pair)), worst(pair).cause);
  }

  [[nodiscard]] bool is_ruled_out(const EndPair& pair) const {
    if (worst(pair).force < Objection::by_name || pair.is_named()) return false;
    return worst(pair).force == Objection::by_name || !(request_.any_ids || pair.overlap > 0);
  }

  template <class Visit>
  void for_each_pair(const Visit& visit) const {
    for (std::size_t i = 0; i < open_.size(); ++i) {
      for (std::size_t j = i + 1; j < open_.size(); ++j) {
        const EndPair pair = pair_of(table_, open_[i], open_[j]);
        if ((pair.alike || pair.is_named()) && (pair.overlap == 0 || !table_.mirror(open_[i], open_[j]))) visit(pair);
      }
    }
  }

  // Among pairs that are named alike, the first whose values overlap.
  [[nodiscard]] std::optional<EndPair> best_rival(const std::optional<EndPair>& usual) const {
    const auto merit = [this](const EndPair& pair) {
      return std::tuple(pair.is_named() ? pair.pairing : Pairing::none, worst(pair).force == Objection::none,
                        pair.overlap > 0, pair.pairing, table_[pair.source].kind == CellKind::text && !pair.is_named(),
                        pair.is_named() ? 0 : pair.overlap);
    };
    std::optional<EndPair> best;
    for_each_pair([&](const EndPair& pair) {
      const bool is_usual = usual && usual->has(pair.source) && usual->has(pair.target);
      if (!is_usual && (!best || merit(pair) > merit(*best))) best = pair;
    });
    return best;
  }

  EndVerdict complete_request() {
    EndColumns ends = request_.asked;
    const EndColumns called = find_end_columns(table_.names());
    const std::size_t given = ends.source ? *ends.source : *ends.target;
    std::optional<std::size_t>& other = ends.source ? ends.target : ends.source;
    if (const std::optional<std::size_t> named = ends.source ? called.target : called.source;
        !other && named != given) {
      other = named;
    }
    if (!other) {
      const std::vector<std::size_t> free = unsettled_besides(ends);
      if (free.empty()) refuse("cannot tell the other end");
      other = *std::ranges::max_element(free, {}, [&](std::size_t column) {
        return std::pair(pair_of(table_, given, column).is_named(), objections_[column].force <= Objection::slight);
      });
    }
    if (ends.source == ends.target) throw UsageError("--source-column and --target-column are the same column");
    return accept({*ends.source, *ends.target}, "an option says so");
  }

  // A second named pair is no rival if it only describes the same nodes again, as titles beside ids do.
  [[nodiscard]] EndVerdict accept_named(const EndPair& pair) const {
    std::optional<EndPair> finer;
    const auto is_finer = [this](std::size_t a, std::size_t b) {
      return table_.determines(a, b) && !table_.determines(b, a);
    };
    if (!names_both_ends(table_.names())) {
      for_each_pair([&](const EndPair& other) {
        if (!finer && other.pairing >= Pairing::twins && other.overlap > 0 && is_finer(other.source, pair.source) &&
            is_finer(other.target, pair.target)) {
          finer = other;
        }
      });
    }
    return finer ? doubt(pair, *finer) : accept(pair, "their names are a pair");
  }

  [[nodiscard]] EndVerdict weigh_against_names(const EndPair& usual, const EndPair& rival) const {
    const bool splits = rival.has(usual.source) || rival.has(usual.target);
    const bool stands = usual.pairing == Pairing::nodes || (usual.overlap > 0 && 2 * usual.overlap >= rival.overlap);
    if (worst(usual).force >= Objection::by_name) return accept_named(rival);
    if (stands && !splits && rival.pairing != Pairing::directed && worst(usual).force == Objection::none)
      return accept_usual(usual);
    const bool numbered = worst(usual).force == Objection::slight && !rival.has(worse_end(usual)) &&
                          (!stands || table_[worse_end(usual)].counts_up);
    const std::string& word = table_[rival.source].words[0];
    const bool own_words = word.size() > 1 && word != table_[rival.target].words[0];  // winner and loser
    const bool of_nodes =
        rival.pairing == Pairing::directed || own_words || is_node_word(name_stem(table_[rival.source].name));
    if (numbered || (!stands && (splits || of_nodes))) return accept_named(rival);
    return splits || of_nodes || rival.overlap > 0 ? doubt(usual, rival) : accept_usual(usual);
  }

  [[nodiscard]] EndVerdict replace(const EndPair& usual, std::optional<EndPair> rival) const {
    const bool by_name = worst(usual).force == Objection::by_name;
    const bool only_two = open_.size() == 2;
    if (only_two && (rival || table_[worse_end(usual)].topic != NameTopic::relation)) {
      rival = pair_of(table_, open_[0], open_[1]);
    } else if (rival && rival->overlap == 0 && rival->pairing == Pairing::none) {
      rival.reset();
    }
    if (rival) {
      const bool named =
          rival->pairing == Pairing::nodes || (only_two && table_[worse_end(usual)].topic != NameTopic::other);
      return named ? accept(*rival, "no others could be") : overturn(*rival, complaint(usual));
    }
    if (!by_name) {
      const auto is_list = [](std::string_view cell) { return is_integer_list(cell); };
      const bool lists = std::ranges::any_of(table_[worse_end(usual)].values, is_list);
      refuse(complaint(usual) + (lists ? " (if they are lists of neighbours, use --format adjacency)" : "") +
             ", so it is no end, and the others do not show which are");
    }
    EndVerdict verdict = accept_usual(usual);
    verdict.warning = fmt::format("{}, but was read as an end; give --source-column and --target-column, from {}",
                                  complaint(usual), table_.listing());
    return verdict;
  }

  [[nodiscard]] EndVerdict weigh_against_values(const EndPair& usual, const std::optional<EndPair>& rival) const {
    if (is_triple(usual, rival)) return weigh_triples(usual);
    if (!rival || (usual.pairing == Pairing::nodes && rival->pairing == Pairing::none)) return accept_usual(usual);
    const std::size_t odd = odd_end(usual, *rival);
    const ColumnProfile& column = table_[odd];
    if (objections_[odd].force == Objection::slight && name_stem(column.name) == "id") {
      return rival->pairing == Pairing::nodes ? accept(*rival, "both are called nodes") : doubt(usual, *rival);
    }
    if (table_[rival->source].kind == CellKind::integer) {
      return suggests_integers(table_, usual, *rival, odd) ? doubt(usual, *rival) : accept_usual(usual);
    }
    const bool is_number = !usual.alike && table_[odd].is_serial();
    if (usual.overlap > 0 || (rival->overlap == 0 && !is_number) || are_categories_beside(table_, *rival, usual)) {
      return accept_usual(usual);
    }
    if (!is_number || rival->overlap == 0 || (!rival->has(usual.source) && !rival->has(usual.target)))
      return doubt(usual, *rival);
    return overturn(*rival, table_.in_words(odd) + (column.counts_up ? " numbers the rows" : " holds times"));
  }

  // The usual end that the rival does without; of two, the one that looks less like ids.
  [[nodiscard]] std::size_t odd_end(const EndPair& usual, const EndPair& rival) const {
    if (rival.has(usual.source)) return usual.target;
    const bool suspect = table_[usual.source].is_serial() || objections_[usual.source].force != Objection::none;
    return !rival.has(usual.target) && !suspect && table_[usual.target].is_serial() ? usual.target : usual.source;
  }

  // Unless two other columns have far more in common than its subjects and objects.
  [[nodiscard]] bool is_triple(const EndPair& usual, const std::optional<EndPair>& rival) const {
    if (usual.source != 0 || usual.target != 1 || !has_relation_between(table_) ||
        objections_[2].force != Objection::none)
      return false;
    return !rival || may_be_categories(table_, *rival) || rival->overlap <= 2 * pair_of(table_, 0, 2).overlap;
  }

  [[nodiscard]] EndVerdict weigh_triples(const EndPair& usual) const {
    const EndPair outer = pair_of(table_, 0, 2);
    if (!overlap_tells(table_, outer) || 2 * table_[1].values.size() > table_[1].filled) return doubt(usual, outer);
    EndVerdict verdict =
        overturn(outer, table_.in_words(1) + " has a few values that are no nodes, as a triple's relation has");
    verdict.skips_relation = true;
    return verdict;
  }

  [[nodiscard]] std::string options_for(const EndPair& pair) const {
    return fmt::format("--source-column {} --target-column {}", table_.as_option(pair.source),
                       table_.as_option(pair.target));
  }
  [[nodiscard]] std::string in_words(const EndPair& pair) const {
    return fmt::format("{} and {}", table_.in_words(pair.source), table_.in_words(pair.target));
  }

  [[nodiscard]] EndVerdict accept(const EndPair& pair, std::string_view why) const {
    EndVerdict verdict{
        pair.source, pair.target, {fmt::format("{} are source and target: {}", in_words(pair), why)}, {}};
    for (std::size_t column = 0; column < std::min(std::max(pair.source, pair.target), kMostWeighedColumns); ++column) {
      if (pair.has(column) || objections_[column].cause.empty()) continue;
      verdict.reasons.push_back(fmt::format("{} is no end: it {}", table_.in_words(column), objections_[column].cause));
    }
    return verdict;
  }
  [[nodiscard]] EndVerdict accept_usual(const EndPair& pair) const {
    if (pair.is_named()) return accept(pair, "their names are a pair");
    return accept(pair, pair.overlap > 0 ? "they come first, and share values" : "they come first");
  }
  [[nodiscard]] EndVerdict doubt(const EndPair& kept, const EndPair& rival) const {
    EndVerdict verdict = accept_usual(kept);
    verdict.warning = fmt::format("{} were read as the ends, but {} may be; {} reads those, and {} keeps these",
                                  in_words(kept), in_words(rival), options_for(rival), options_for(kept));
    return verdict;
  }
  [[nodiscard]] EndVerdict overturn(const EndPair& taken, const std::string& why) const {
    EndVerdict verdict = accept(taken, why);
    verdict.warning =
        fmt::format("{}, so {} were read as the ends; {} confirms that", why, in_words(taken), options_for(taken));
    return verdict;
  }
  [[noreturn]] void refuse(std::string_view why) const {
    throw BadLine(fmt::format("{}; give --source-column and --target-column, from {}", why, table_.listing()));
  }

  const TableProfile& table_;
  const EndRequest& request_;
  std::vector<Objection> objections_;
  std::vector<std::size_t> open_;  // the columns against which little or nothing speaks
};

}  // namespace

EndVerdict choose_ends(const TableProfile& table, const EndRequest& request) {
  return EndJudge(table, request).judge();
}

}  // namespace graphmill
