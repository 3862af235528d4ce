#include "formats/adjacency/style.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "formats/adjacency/node_state.hpp"
#include "formats/ids_text.hpp"
#include "formats/numbers.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kSampleLines = 200;
constexpr std::size_t kSampledLineBytes = 4096;

// A sampled line, split where its style says that the node ends.
struct NodeLine {
  std::string_view head;
  std::string_view list;
};
using NodeLines = std::vector<NodeLine>;

NodeLine split_at_word(std::string_view line) {
  const std::string_view head = take_word(line);
  return {head, trimmed(line)};
}

NodeLine split_at(std::string_view line, std::size_t mark) {
  if (mark == std::string_view::npos) return {line, {}};
  return {trimmed(line.substr(0, mark)), trimmed(line.substr(mark + 1))};
}

NodeLine split_at_tab(std::string_view line) { return split_at(line, line.find('\t')); }

NodeLine split_at_colon(std::string_view line) { return split_at(line, find_head_colon(line)); }

NodeLine split_at_arrow(std::string_view line) {
  const auto [start, end] = find_head_arrow(line);
  if (start == std::string_view::npos) return {line, {}};
  return {trimmed(line.substr(0, start)), trimmed(line.substr(end))};
}

bool has_head_arrow(std::string_view line) {
  const NodeLine node = split_at_arrow(line);
  return node.head.size() < line.size() && !node.head.empty() &&
         node.head.find_first_of("\t,;<") == std::string_view::npos && !node.head.ends_with('-');
}

std::string_view between_quotes(std::string_view text) {
  return text.size() >= 2 && text.starts_with('"') && text.ends_with('"') ? text.substr(1, text.size() - 2)
                                                                          : std::string_view();
}

bool has_head_colon(std::string_view line) {
  const std::size_t colon = find_head_colon(line);
  if (colon == std::string_view::npos || line.substr(0, colon).find_first_of("\t,;{") != std::string_view::npos) {
    return false;
  }
  // "1 0 2:3:" has a colon after each neighbour.
  std::string_view head = line.substr(0, colon);
  const bool number_first = is_digits(take_word(head));
  const std::string_view second = take_word(head);
  if (number_first && !second.empty() && (is_digit(second[0]) || is_infinity_word(second))) return false;
  const std::string_view rest = line.substr(colon + 1);
  // "Re: hello<TAB>Bob" is a row of a table, and "1:2 1:3" a pair of names.
  return !contains(trimmed(rest), '\t') && (rest.empty() || is_blank(rest[0]) || !contains(rest, ':'));
}

class StyleGuesser {
 public:
  explicit StyleGuesser(std::string_view text) {
    while (!text.empty() && lines_.size() < kSampleLines) {
      std::string_view line = take_line(text);
      if (line.size() > kSampledLineBytes) line = line.substr(0, line.find_last_of(" \t,", kSampledLineBytes));
      if (!trimmed(line).empty() && !is_comment(line)) lines_.push_back(line);
    }
  }

  AdjacencyStyle guess() {
    choose_head();
    if (style_.head == AdjacencyStyle::Head::giraph) return style_;
    choose_quoting();
    choose_rank();
    const bool state_is_plain = style_.rank == AdjacencyStyle::Rank::none && choose_list_field();
    style_.wrapped = nearly_all(nodes_, [](const NodeLine& node) { return is_state_record(node.list); });
    style_.bracketed =
        style_.wrapped || nearly_all(nodes_, [](const NodeLine& node) { return starts_collection(node.list); });
    style_.bar_ends = style_.head == AdjacencyStyle::Head::tab && nearly_all(nodes_, [](const NodeLine& n) {
                        return contains(n.list, '|') && !contains(n.head, '|');
                      });
    if (style_.bar_ends) {
      for (NodeLine& node : nodes_) node.list = node.list.substr(0, node.list.find('|'));
    }
    if (!style_.bracketed) choose_separators();
    if (style_.weight_mark == 0 && lists_with([this](std::string_view list) { return is_colon_list(list); }) > 0)
      style_.separators += ':';
    const bool ranked = style_.rank != AdjacencyStyle::Rank::none;
    if (ranked && !contains(style_.separators, '\t')) style_.separators += '\t';
    style_.unmistakable =
        style_.head == AdjacencyStyle::Head::colon || state_is_plain ||
        (style_.head == AdjacencyStyle::Head::arrow && (style_.bracketed || has_lists_after_arrows())) ||
        (style_.head == AdjacencyStyle::Head::tab && style_.field_marks.empty() &&
         (ranked ? are_ranked_records() : style_.bracketed || are_node_records()));
    return style_;
  }

 private:
  template <class Items, class Test>
  static bool nearly_all(const Items& items, Test test) {
    return !items.empty() && std::ranges::count_if(items, test) * 10 >= std::ssize(items) * 9;
  }

  template <class Test>
  [[nodiscard]] std::ptrdiff_t lists_with(Test test) const {
    return std::ranges::count_if(nodes_, test, &NodeLine::list);
  }

  static bool starts_collection(std::string_view list) {
    const std::string_view collection = trimmed(list.substr(0, list.rfind(list.starts_with('{') ? '}' : ']') + 1));
    const std::string_view rest = list.substr(collection.size());
    return (list.starts_with('{') || list.starts_with('[')) &&
           (rest.empty() || rest.starts_with('|') || list.size() > kSampledLineBytes / 2);
  }

  void choose_head() {
    const auto is_giraph = [](std::string_view line) {
      return line.starts_with('[') && !contains(line, '\t') && (contains(line.substr(1), "[[") || contains(line, "[]"));
    };
    const auto has_tab_or_one_word = [](std::string_view line) {
      return contains(line, '\t') || !contains(trimmed(line), ' ');
    };
    auto* split = split_at_word;
    if (nearly_all(lines_, is_giraph)) {
      style_.head = AdjacencyStyle::Head::giraph;
      style_.bracketed = style_.unmistakable = true;
    } else if (std::ranges::any_of(lines_, has_head_arrow) && nearly_all(lines_, [](std::string_view line) {
                 return has_head_arrow(line) || trimmed(line).find_first_of(" \t,;") == std::string_view::npos;
               })) {
      style_.head = AdjacencyStyle::Head::arrow;
      split = split_at_arrow;
    } else if (nearly_all(lines_, has_head_colon)) {
      style_.head = AdjacencyStyle::Head::colon;
      split = split_at_colon;
    } else if (std::ranges::any_of(lines_, [](std::string_view line) { return contains(line, '\t'); }) &&
               nearly_all(lines_, has_tab_or_one_word)) {
      style_.head = AdjacencyStyle::Head::tab;
      split = split_at_tab;
    }
    for (const std::string_view line : lines_) nodes_.push_back(split(line));
  }

  // mrjob writes a record that is a string between quotes.
  void choose_quoting() {
    style_.quoted = style_.head == AdjacencyStyle::Head::tab && nearly_all(nodes_, [](const NodeLine& node) {
                      const std::string_view inside = between_quotes(node.list);
                      return !contains(inside, '"') &&
                             (contains(inside, '|') || inside.starts_with('{') || inside.starts_with('['));
                    });
    if (!style_.quoted) return;
    for (NodeLine& node : nodes_) {
      node.list = between_quotes(node.list);
      if (!between_quotes(node.head).empty()) node.head = between_quotes(node.head);
    }
  }

  // Cuts the sampled lists down to the field that has the neighbours. Returns whether no table looks like that.
  bool choose_list_field() {
    using Head = AdjacencyStyle::Head;
    if (style_.quoted || (style_.head != Head::tab && style_.head != Head::word)) return false;
    const std::string_view marks = style_.head == Head::tab ? "\t" : " \t";
    const std::optional<ListField> field = find_list_field(lines_, marks);
    if (!field) return false;
    style_.field_marks = marks;
    style_.fields_before = field->index - 1;
    style_.fields_after = field->state_follows;
    for (std::size_t line = 0; line < lines_.size(); ++line)
      nodes_[line].list = record_field(lines_[line], marks, field->index);
    return field->unmistakable && !heads_repeat();
  }

  // "1 -> 2 0,5" is a weighted edge.
  [[nodiscard]] bool has_lists_after_arrows() const {
    return lists_with([](std::string_view list) {
             const std::string_view first = take_while(list, [](char c) { return !contains(" \t,;", c); });
             return first.empty() || list.starts_with(',');
           }) > 0;
  }

  // Takes ranks off the sampled lists, if one end of them has a number and no node is written like it.
  void choose_rank() {
    using Rank = AdjacencyStyle::Rank;
    for (const auto& [rank, take] :
         {std::pair(Rank::first, &take_leading_rank), std::pair(Rank::last, &take_trailing_rank)}) {
      NodeLines rest = nodes_;
      std::size_t ranks = 0;
      bool neighbours = false;
      bool alike = false;
      for (NodeLine& node : rest) {
        if (is_rank(take(node.list))) ++ranks;
        std::string_view list = node.list;
        neighbours = neighbours || !list.empty();
        alike = alike || is_rank(node.head) || is_rank(take_leading_rank(list));
      }
      if (2 * ranks <= rest.size() || !neighbours || alike) continue;
      style_.rank = rank;
      nodes_ = rest;
      return;
    }
  }

  // Whether each of the list's items is a node, `mark` and a number.
  static bool is_weighted_list(std::string_view list, char mark, std::string_view separators) {
    const auto separates = [separators](char c) { return contains(separators, c); };
    for (take_while(list, separates); !list.empty(); take_while(list, separates)) {
      const std::string_view item = take_while(list, [&](char c) { return !separates(c); });
      const std::size_t at = item.find(mark);
      if (at == 0 || at == std::string_view::npos || at != item.rfind(mark)) return false;
      if (!looks_numeric(item.substr(at + 1))) return false;
    }
    return true;
  }

  [[nodiscard]] bool has_weights_after(char mark, std::string_view separators) const {
    // "2,3" alone is two neighbours, but "2,3 4,5" is two with weights.
    const auto shows_it = [&](std::string_view list) {
      return mark == ',' ? list.find_first_of(separators) != std::string_view::npos : !list.empty();
    };
    return lists_with(shows_it) > 0 && std::ranges::all_of(nodes_, [&](const NodeLine& node) {
             return !contains(node.head, mark) && is_weighted_list(node.list, mark, separators);
           });
  }

  [[nodiscard]] bool is_colon_list(std::string_view list) const {
    if (!is_integer_list(list)) return list.ends_with(':') && is_head(list.substr(0, list.find(':')));
    return list.ends_with(':') || (style_.fields_before > 0 && contains(list, ':') && !contains(list, ','));
  }

  void choose_separators() {
    for (const auto& [mark, separators] : {std::pair(':', " \t,;"), std::pair(',', " \t;"), std::pair(',', " \t;:")}) {
      if (!has_weights_after(mark, separators)) continue;
      style_.weight_mark = mark;
      style_.separators = separators;
      return;
    }
    const auto has = [](char c) { return [c](std::string_view text) { return contains(text, c); }; };
    const auto has_node_by_semicolon = [this](std::string_view list) {
      return contains(list, ';') &&
             (is_head(list.substr(0, list.find(';'))) || is_head(list.substr(list.rfind(';') + 1)));
    };
    if (nearly_all(lines_, [](std::string_view line) { return is_digits(take_while(line, is_word_part)); })) {
      style_.separators = " \t,;";
    } else if (lists_with(has(',')) == 0 && lists_with(has_node_by_semicolon) > 0) {
      style_.separators = style_.head == AdjacencyStyle::Head::word ? " \t;" : "\t;";
    } else if (style_.head == AdjacencyStyle::Head::word) {
      // Names may hold commas, as URLs do.
      const auto commas = std::ranges::count_if(lines_, has(','));
      if (2 * commas > std::ranges::count_if(lines_, has(' '))) style_.separators = " \t,";
    } else if (lists_with(has('\t')) > 0) {
      style_.separators = "\t";
    } else if (lists_with(has(',')) > 0) {
      style_.separators = ",";
    }
  }

  static bool is_word_part(char c) { return !contains(" \t,;:", c); }

  static bool is_comma_list(std::string_view list) {
    return contains(list, ',') && !contains(list, ", ") && !list.starts_with('"');
  }

  [[nodiscard]] bool is_head(std::string_view id) const { return std::ranges::count(nodes_, id, &NodeLine::head) > 0; }

  [[nodiscard]] bool heads_repeat() const {
    return std::ranges::any_of(
        nodes_, [this](const NodeLine& node) { return std::ranges::count(nodes_, node.head, &NodeLine::head) > 1; });
  }

  // Whether what stands beside the ranks is lists, rather than the targets of a weighted table or its labels.
  [[nodiscard]] bool are_ranked_records() const {
    if (heads_repeat()) return false;
    const bool first = style_.rank == AdjacencyStyle::Rank::first;
    const bool barred = first && nearly_all(lines_, [](std::string_view line) { return contains(line, '|'); });
    return std::ranges::any_of(nodes_, [&](const NodeLine& node) {
      if (style_.bracketed) return first || contains(node.list, ',');
      if (!(barred || is_comma_list(node.list)) || contains(node.list, '\t')) return false;
      const auto is_node = [&](std::string_view id) {
        return is_digits(node.head) ? !take_digits(id).empty() : first || is_head(id);
      };
      return is_node(node.list.substr(0, node.list.find(','))) && is_node(node.list.substr(node.list.rfind(',') + 1));
    });
  }

  // Whether lines of two tab-separated cells hold lists in the second, rather than names with commas or bars in them.
  [[nodiscard]] bool are_node_records() const {
    if (lists_with([](std::string_view list) { return contains(list, '\t'); }) > 0) return false;
    if (std::ranges::any_of(nodes_, [](const NodeLine& node) { return contains(node.head, ','); })) return false;
    // A search writes a node again, without its list, for each path that reaches it.
    const auto is_null = [](std::string_view list) { return is_one_of(list, "null NULL None") || list.empty(); };
    if (heads_repeat() && !(style_.bar_ends && lists_with(is_null) > 0)) return false;
    if (2 * lists_with(is_comma_list) > std::ssize(nodes_)) return true;
    return std::ranges::any_of(nodes_, [&](const NodeLine& node) {
      std::string_view list = node.list;
      const std::string_view first = take_while(list, is_word_part);
      const bool is_node = is_head(first) || (is_digits(node.head) && is_digits(first));
      return is_node && (style_.bar_ends || list.starts_with(',') || (style_.weight_mark != 0 && is_head(first)));
    });
  }

  std::vector<std::string_view> lines_;
  NodeLines nodes_;
  AdjacencyStyle style_;
};

}  // namespace

std::pair<std::size_t, std::size_t> find_head_arrow(std::string_view text) {
  const std::string_view line = take_line(text);
  std::pair found(std::string_view::npos, std::string_view::npos);
  for (const std::string_view arrow : {"-->", "->", "=>", "\u2192"}) {
    const std::size_t at = line.find(arrow);
    if (at < found.first) found = {at, at + arrow.size()};
  }
  return found;
}

std::size_t find_head_colon(std::string_view text) {
  std::string_view rest = text;
  if (!take_digits(rest).empty() && rest.starts_with(':')) return text.size() - rest.size();
  for (std::size_t i = 0; i < text.size() && !is_line_end(text[i]); ++i) {
    if (text[i] == ':' && (i + 1 == text.size() || is_blank(text[i + 1]) || is_line_end(text[i + 1]))) return i;
  }
  return std::string_view::npos;
}

std::string AdjacencyStyle::describe() const {
  if (bracketed) return "brackets";
  if (separators == "\t") return "tab";
  if (separators == ",") return "comma";
  return contains(separators, ',') ? "spaces, tabs or commas" : "spaces or tabs";
}

AdjacencyStyle guess_adjacency_style(std::string_view text) { return StyleGuesser(text).guess(); }

}  // namespace graphmill
