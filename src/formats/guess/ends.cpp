#include "formats/guess/ends.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/ranges.h>
#include "formats/faults.hpp"
#include "formats/guess/end_pairs.hpp"
#include "formats/guess/objections.hpp"
#include "formats/ids_text.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// Pairs are tried among this many columns.
constexpr std::size_t kMostWeighedColumns = 64;
constexpr std::size_t kWidestPlainRow = 4;

bool is_named_as_id(const ColumnProfile& column) {
  return std::ranges::any_of(column.words, [](const std::string& word) { return is_one_of(word, "id uid uuid key"); });
}

class EndJudge {
 public:
  EndJudge(const TableProfile& table, const EndRequest& request) : table_(table), request_(request) {
    for (std::size_t column = 0; column < table.width(); ++column) {
      objections_.push_back(is_taken(column) ? Objection{Objection::settled, {}} : objection_to(table, column));
      const bool open = objections_.back().force <= Objection::slight && table[column].kind != CellKind::empty;
      if (open && open_.size() < kMostWeighedColumns) open_.push_back(column);
    }
  }

  EndVerdict judge() {
    if (request_.asked.source || request_.asked.target) return complete_request();
    named_ = named_pairs(table_.own_width());
    if (named_.empty()) named_ = named_pairs(table_.width());
    const std::optional<EndPair> usual = usual_pair();
    if (!named_.empty()) return by_names(usual);

    const std::optional<EndPair> rival = best_rival(usual);
    if (!usual && (!rival || rival->overlap == 0)) refuse("cannot tell the source and target");
    if (!usual) return overturn(*rival, "no two columns are called source and target");
    return is_ruled_out(*usual) ? replace(*usual, rival) : by_values(*usual, rival);
  }

 private:
  [[nodiscard]] bool is_taken(std::size_t column) const { return std::ranges::count(request_.taken, column) > 0; }

  // Whether the first two columns need no names to be the ends.
  [[nodiscard]] bool is_narrow() const {
    if (table_.names().empty()) return table_.own_width() <= kWidestPlainRow;
    std::size_t columns = 0;
    for (std::size_t column = 0; column < table_.own_width(); ++column) {
      if (!is_taken(column) && !is_index_name(table_[column].name)) ++columns;
    }
    return columns <= 2;
  }

  // Those among the first `width` columns that the values do not rule out; first any that is called from and to.
  [[nodiscard]] std::vector<EndPair> named_pairs(std::size_t width) const {
    if (table_.names().size() < width) return {};
    // A type that is not read is no reason to take another column.
    const auto may_be_end = [this](std::size_t column) {
      const bool is_special =
          table_[column].is_nested() || (column >= table_.own_width() && table_[column].kind != CellKind::date);
      return !is_taken(column) && !is_index_name(table_[column].name) &&
             (is_special || objections_[column].force < Objection::by_name);
    };
    std::vector<EndPair> pairs;
    const EndColumns called = find_end_columns(table_.names().first(width));
    if (called.source && called.target && may_be_end(*called.source) && may_be_end(*called.target)) {
      pairs.push_back(called_pair(*called.source, *called.target));
    }
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < width && columns.size() < kMostWeighedColumns; ++column) {
      if (may_be_end(column)) columns.push_back(column);
    }
    // Columns that are paired already make no loose pairs with others, and pandas' 0, 1, 2 are one pair.
    for (const bool loose : {false, true}) {
      const std::vector<EndPair> closer = pairs;
      for_each_pair(columns, [&](const EndPair& pair) {
        const auto is_same = [&](const EndPair& other) { return other.has(pair.source) && other.has(pair.target); };
        const auto meets = [&](const EndPair& other) { return other.has(pair.source) || other.has(pair.target); };
        if (!pair.is_named() || (pair.pairing == Pairing::loose) != loose || std::ranges::any_of(pairs, is_same))
          return;
        if (loose ? std::ranges::any_of(closer, meets) : is_digits(table_[pair.source].name) && !pairs.empty()) return;
        pairs.push_back(pair);
      });
    }
    return pairs;
  }

  [[nodiscard]] EndPair called_pair(std::size_t source, std::size_t target) const {
    EndPair pair = pair_of(table_, source, target);
    std::tie(pair.source, pair.target, pair.pairing) = std::tuple(source, target, Pairing::directed);
    return pair;
  }

  [[nodiscard]] int plainness(const EndPair& pair) const {
    return std::min(plainness_of_end(table_[pair.source].name), plainness_of_end(table_[pair.target].name));
  }

  [[nodiscard]] EndVerdict by_names(const std::optional<EndPair>& usual) const {
    const auto is_usual = [&](const EndPair& pair) {
      return usual && usual->has(pair.source) && usual->has(pair.target);
    };
    const auto is_ids = [this](const EndPair& pair) {
      return is_named_as_id(table_[pair.source]) && is_named_as_id(table_[pair.target]);
    };
    const auto merit = [&](const EndPair& pair) {
      return std::tuple(is_usual(pair), pair.pairing, worst(pair).force == Objection::none, pair.overlap > 0);
    };
    EndPair best = *std::ranges::max_element(named_, {}, merit);
    const auto ids = std::ranges::find_if(named_, is_ids);
    if (best.pairing == Pairing::twins && !is_ids(best) && ids != named_.end()) best = *ids;

    const auto is_as_plain = [&](const EndPair& pair) { return plainness(pair) >= plainness(best); };
    const bool is_plain = plainness(best) > 0 && std::ranges::count_if(named_, is_as_plain) == 1;
    const bool has_key = std::max(best.source, best.target) >= table_.own_width();
    if (is_plain && !has_key) return accept(best, "their names are a pair");
    if (usual && !usual->is_named() && !is_usual(best) && rivals_names(*usual, best)) {
      return best.pairing == Pairing::twins && !is_ids(best) && !has_key ? doubt(*usual, best) : doubt(best, usual);
    }
    if (is_plain || (named_.size() == 1 && !values_object(best) && !starts_at_row_id(best)))
      return accept(best, "their names are a pair");
    return doubt(best, std::nullopt);
  }

  // tx_id and to_account: tx marks a sender, but far more often a transaction.
  [[nodiscard]] bool starts_at_row_id(const EndPair& pair) const {
    return pair.pairing == Pairing::loose && objections_[pair.source].force == Objection::slight &&
           table_[pair.source].words[0] == "tx";
  }

  // Whether the first two columns, whose names are no pair, are as likely as `named`, which may only describe them.
  [[nodiscard]] bool rivals_names(const EndPair& usual, const EndPair& named) const {
    if (worst(usual).force >= Objection::by_name || table_[worse_end(usual)].counts_up) return false;
    if (usual.pairing == Pairing::nodes || (usual.overlap > 0 && 2 * usual.overlap >= named.overlap)) return true;
    if (named.has(usual.source) || named.has(usual.target) || worst(usual).force != Objection::none) return false;
    const std::string& word = table_[named.source].words[0];
    const bool has_own_words = word.size() > 1 && word != table_[named.target].words[0];  // winner and loser
    if (named.pairing != Pairing::twins || has_own_words || is_node_word(name_stem(table_[named.source].name)))
      return false;
    return named.overlap == 0 || table_[named.source].kind != CellKind::text ||
           are_categories_beside(table_, named, usual);
  }

  // Whether two other columns look more like ends or just as much, or there are too many others to weigh.
  [[nodiscard]] bool values_object(const EndPair& pair) const {
    bool objects =
        open_.size() == kMostWeighedColumns || (!pair.alike && pair.pairing == Pairing::twins && !is_narrow() &&
                                                table_[pair.source].filled > 0 && table_[pair.target].filled > 0);
    for_each_pair(open_, [&](const EndPair& other) {
      if (other.has(pair.source) || other.has(pair.target)) return;
      objects = objects || are_categories_beside(table_, pair, other) ||
                (overlap_tells(table_, other) && !may_be_categories(table_, other));
    });
    return objects;
  }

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
    if (called.source && called.target) {
      const bool typed_times = is_time(table_[*called.source].type.type) || is_time(table_[*called.target].type.type);
      return typed_times ? std::nullopt : std::optional(called_pair(*called.source, *called.target));
    }
    if (free.size() != 1) return std::nullopt;
    EndPair pair = called_pair(called.source.value_or(free[0]), called.target.value_or(free[0]));
    pair.pairing = Pairing::nodes;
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
  void for_each_pair(std::span<const std::size_t> columns, const Visit& visit) const {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      for (std::size_t j = i + 1; j < columns.size(); ++j) {
        const EndPair pair = pair_of(table_, columns[i], columns[j]);
        if (pair.overlap == 0 || !table_.mirror(columns[i], columns[j])) visit(pair);
      }
    }
  }

  [[nodiscard]] std::optional<EndPair> best_rival(const std::optional<EndPair>& usual) const {
    const auto merit = [this](const EndPair& pair) {
      return std::tuple(worst(pair).force == Objection::none, pair.overlap > 0, pair.pairing,
                        table_[pair.source].kind == CellKind::text, pair.overlap);
    };
    std::optional<EndPair> best;
    for_each_pair(open_, [&](const EndPair& pair) {
      const bool is_usual = usual && usual->has(pair.source) && usual->has(pair.target);
      if (pair.alike && !is_usual && (!best || merit(pair) > merit(*best))) best = pair;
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
    bool is_guess = false;
    if (!other) {
      const std::vector<std::size_t> free = unsettled_besides(ends);
      if (free.empty()) refuse("cannot tell the other end");
      other = *std::ranges::max_element(free, {}, [&](std::size_t column) {
        return std::pair(pair_of(table_, given, column).is_named(), objections_[column].force <= Objection::slight);
      });
      is_guess = !is_narrow() && !pair_of(table_, given, *other).is_named() &&
                 std::ranges::count_if(open_, [&](std::size_t column) { return column != given; }) > 1 &&
                 !table_.names().empty();
    }
    if (ends.source == ends.target) throw UsageError("--source-column and --target-column are the same column");
    const EndPair pair{*ends.source, *ends.target};
    return is_guess ? doubt(pair, std::nullopt) : accept(pair, "an option says so");
  }

  [[nodiscard]] EndVerdict replace(const EndPair& usual, std::optional<EndPair> rival) const {
    const bool by_name = worst(usual).force == Objection::by_name;
    const bool only_two = open_.size() == 2;
    if (only_two && (rival || table_[worse_end(usual)].topic != NameTopic::relation)) {
      rival = pair_of(table_, open_[0], open_[1]);
    } else if (rival && rival->overlap == 0 && rival->pairing == Pairing::none) {
      rival.reset();
    }
    if (rival)
      return is_only_choice(*rival) ? accept(*rival, "no others could be") : overturn(*rival, complaint(usual));
    if (!by_name) {
      const auto is_list = [](std::string_view cell) { return is_integer_list(cell); };
      const bool lists = std::ranges::any_of(table_[worse_end(usual)].values, is_list);
      refuse(complaint(usual) + (lists ? " (if they are lists of neighbours, use --format adjacency or --split)" : "") +
             ", so it is no end, and the others do not show which are");
    }
    EndVerdict verdict = accept(usual, "they come first");
    verdict.warning = fmt::format("{}, but was read as an end; give --source-column and --target-column, from {}",
                                  complaint(usual), table_.listing());
    return verdict;
  }

  // user, friend and year: both are called nodes, and something speaks against each other column. One that may
  // number the rows must share values with the other.
  [[nodiscard]] bool is_only_choice(const EndPair& pair) const {
    return pair.pairing == Pairing::nodes && open_.size() == 2 && pair.has(open_[0]) && pair.has(open_[1]) &&
           (worst(pair).force == Objection::none || pair.overlap > 0);
  }

  [[nodiscard]] EndVerdict by_values(const EndPair& usual, const std::optional<EndPair>& rival) const {
    if (is_triple(usual, rival)) return weigh_triples(usual);
    const auto keep = [&] {
      const bool is_row_id =
          objections_[usual.source].force == Objection::slight && name_stem(table_[usual.source].name) == "id";
      if (!is_narrow() && !is_only_choice(usual))
        return doubt(usual, is_row_id && rival && !rival->has(usual.source) ? rival : std::nullopt);
      return accept(usual, usual.overlap > 0 ? "they come first, and share values" : "they come first");
    };
    if (!rival || (usual.pairing == Pairing::nodes && rival->pairing == Pairing::none)) return keep();
    const std::size_t odd = odd_end(usual, *rival);
    const bool moves_over = name_stem(table_[odd].name) == "id" || (rival->has(usual.target) && usual.overlap == 0);
    if (objections_[odd].force == Objection::slight && moves_over && rival->pairing == Pairing::nodes &&
        usual.pairing != Pairing::nodes) {
      return overturn(*rival, table_.in_words(odd) + " may number the rows");
    }
    if (table_[rival->source].kind == CellKind::integer)
      return suggests_integers(table_, usual, *rival, odd) ? doubt(usual, rival) : keep();
    const bool is_number = !usual.alike && table_[odd].is_serial();
    if (usual.overlap > 0 || (rival->overlap == 0 && !is_number) || are_categories_beside(table_, *rival, usual))
      return keep();
    if (!is_number || rival->overlap == 0 || (!rival->has(usual.source) && !rival->has(usual.target)))
      return doubt(usual, rival);
    return overturn(*rival, table_.in_words(odd) + (table_[odd].counts_up ? " numbers the rows" : " holds times"));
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
  // The other pairs of names, and then the columns that are in none.
  [[nodiscard]] std::string other_candidates(const EndPair& taken, const EndPair& shown) const {
    std::vector<std::string> others;
    const auto is_new = [&](std::size_t column) { return !taken.has(column) && !shown.has(column); };
    for (const EndPair& pair : named_) {
      if (is_new(pair.source) || is_new(pair.target)) others.push_back(in_words(pair));
    }
    for (const std::size_t column : open_) {
      const auto has = [column](const EndPair& pair) { return pair.has(column); };
      if (is_new(column) && std::ranges::none_of(named_, has)) others.push_back(table_.in_words(column));
    }
    return others.empty() ? "" : fmt::format("; the other candidates are {}", fmt::join(others, ", "));
  }

  [[nodiscard]] EndVerdict doubt(const EndPair& kept, std::optional<EndPair> rival) const {
    const auto named = std::ranges::find_if(
        named_, [&](const EndPair& pair) { return !kept.has(pair.source) || !kept.has(pair.target); });
    if (!rival && named != named_.end()) rival = *named;
    const std::string why = kept.is_named() ? "their names are a pair" : "they come first";
    if (!rival) return overturn(kept, kept.is_named() ? "their names are a pair" : "the names do not tell the ends");
    EndVerdict verdict = accept(kept, why);
    verdict.warning =
        fmt::format("{} were read as the ends, but {} may be; {} reads those, and {} keeps these{}", in_words(kept),
                    in_words(*rival), options_for(*rival), options_for(kept), other_candidates(kept, *rival));
    return verdict;
  }

  [[nodiscard]] EndVerdict overturn(const EndPair& taken, const std::string& why) const {
    EndVerdict verdict = accept(taken, why);
    verdict.warning = fmt::format("{}, so {} were read as the ends; {} confirms that{}", why, in_words(taken),
                                  options_for(taken), other_candidates(taken, taken));
    return verdict;
  }
  [[noreturn]] void refuse(std::string_view why) const {
    throw BadLine(fmt::format("{}; give --source-column and --target-column, from {}", why, table_.listing()));
  }

  const TableProfile& table_;
  const EndRequest& request_;
  std::vector<Objection> objections_;
  std::vector<std::size_t> open_;  // the columns with little or nothing against them
  std::vector<EndPair> named_;
};

}  // namespace

EndVerdict choose_ends(const TableProfile& table, const EndRequest& request) {
  return EndJudge(table, request).judge();
}

}  // namespace graphmill
