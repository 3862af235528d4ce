#include "formats/guess/name_pairs.hpp"

#include <algorithm>
#include <array>

#include "formats/guess/column_names.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

constexpr std::string_view kSourceMarkers = "from source src origin orig org start sender citing tx";
constexpr std::string_view kTargetMarkers = "to target dst dest destination tgt trg end receiver recipient cited rx";
constexpr std::string_view kIdWords = "id ids idx no nr num number key code name node vertex";

// The words by which two names may differ.
struct MarkerPair {
  std::string_view first;
  std::string_view second;
  Pairing pairing;
};

constexpr std::array kMarkerPairs = {
    MarkerPair{kSourceMarkers, kTargetMarkers, Pairing::directed},
    MarkerPair{"subject subj", "object obj", Pairing::directed},
    MarkerPair{"departure dep", "arrival arr", Pairing::directed},
    MarkerPair{"pickup pu", "dropoff do", Pairing::directed},
    MarkerPair{"follower", "followed following", Pairing::directed},
    MarkerPair{"attacker", "victim defender", Pairing::directed},
    MarkerPair{"forward", "backward", Pairing::twins},
    MarkerPair{"employee", "employer manager", Pairing::twins},
    MarkerPair{"0", "1", Pairing::twins},
    MarkerPair{"1", "2", Pairing::twins},
    MarkerPair{"a", "b", Pairing::twins},
    MarkerPair{"i", "j", Pairing::twins},
    MarkerPair{"u", "v", Pairing::twins},
    MarkerPair{"x", "y", Pairing::twins},
    MarkerPair{"s", "t o", Pairing::twins},
    MarkerPair{"h", "t", Pairing::twins},
    MarkerPair{"row", "col column", Pairing::twins},
    MarkerPair{"one first", "two second", Pairing::twins},
    MarkerPair{"left ltable", "right rtable", Pairing::twins},
    MarkerPair{"l", "r", Pairing::twins},
    MarkerPair{"head", "tail", Pairing::twins},
    MarkerPair{"parent", "child", Pairing::twins},
    MarkerPair{"ego", "alter", Pairing::twins},
    MarkerPair{"home", "away visitor", Pairing::twins},
    MarkerPair{"winner", "loser", Pairing::twins},
    MarkerPair{"white", "black", Pairing::twins},
    MarkerPair{"buyer", "seller", Pairing::twins},
    MarkerPair{"lender creditor", "borrower debtor", Pairing::twins},
    MarkerPair{"exporter", "importer", Pairing::twins},
    MarkerPair{"predator", "prey", Pairing::twins},
    MarkerPair{"consumer", "resource", Pairing::twins},
    MarkerPair{"bait", "prey", Pairing::twins},
    MarkerPair{"pre", "post", Pairing::twins},
    MarkerPair{"prev previous", "curr next", Pairing::twins},
};

// Of the one word in which two names differ.
Pairing pairing_of_words(std::string_view first, std::string_view second) {
  for (const MarkerPair& pair : kMarkerPairs) {
    if (is_one_of(first, pair.first) && is_one_of(second, pair.second)) return pair.pairing;
    const bool either_way = pair.pairing == Pairing::twins && first.size() > 1;
    if (either_way && is_one_of(second, pair.first) && is_one_of(first, pair.second)) return pair.pairing;
  }
  const std::string_view stem = first.substr(0, first.size() - std::min<std::size_t>(first.size(), 2));
  const bool acts = stem.size() >= 3 && (first.ends_with("er") || first.ends_with("or"));
  if (acts && second.starts_with(stem) && is_one_of(second.substr(stem.size()), "ee ed")) return Pairing::directed;

  // srcip and dstip: a marker that touches its word.
  const auto shared = static_cast<std::size_t>(
      std::mismatch(first.rbegin(), first.rend(), second.rbegin(), second.rend()).first - first.rbegin());
  for (std::size_t tail = 2; tail <= shared; ++tail) {
    if (is_one_of(first.substr(0, first.size() - tail), kSourceMarkers) &&
        is_one_of(second.substr(0, second.size() - tail), kTargetMarkers)) {
      return Pairing::directed;
    }
  }
  return Pairing::none;
}

// At either end of the name, so that time_to_live is no target.
bool has_marker(NameWords words, std::string_view markers) {
  while (words.size() > 1 && is_one_of(words.back(), kIdWords)) words.pop_back();
  return !words.empty() && (is_one_of(words.front(), markers) || is_one_of(words.back(), markers));
}

// What is left of a name without markers and words for an id.
NameWords kind_words(NameWords words) {
  std::erase_if(words, [](const std::string& word) {
    return word.size() == 1 || is_digits(word) || is_one_of(word, kIdWords) || is_one_of(word, kSourceMarkers) ||
           is_one_of(word, kTargetMarkers);
  });
  return words;
}

// These say how one node stands to another of its kind.
bool is_role(const std::string& word) {
  return is_one_of(word,
                   "friend friends neighbour neighbor neighbours neighbors parent child follower followee follows "
                   "following followed manager boss supervisor reports contact partner peer spouse mother father "
                   "other next prev previous successor predecessor reference references ref link links knows "
                   "referrer related similar dependency depends reply col column var");
}

bool is_key_name(const NameWords& name) { return !name.empty() && is_one_of(name.back(), "id code key no number"); }

// emp_id and manager_id, as a table that refers to itself has them.
bool names_key_and_role(const NameWords& key, const NameWords& role) {
  return is_key_name(key) && std::ranges::none_of(key, is_role) && is_role(role[0]) && kind_words(role).size() == 1;
}

// inbound_link_id and outbound_link_id: keys of one kind of thing, each in a part of its own.
bool names_keys_of_a_kind(const NameWords& a, const NameWords& b) {
  return a.size() > 2 && is_key_name(a) && std::equal(a.begin() + 1, a.end(), b.begin() + 1, b.end());
}

bool names_nodes(const NameWords& name) {
  const NameWords words = kind_words(name);
  return words.size() == 1 && is_node_word(words[0]);
}

}  // namespace

Pairing pairing_of(const NameWords& source, const NameWords& target) {
  if (source.empty() || target.empty()) return Pairing::none;
  const auto [mine, theirs] = std::ranges::mismatch(source, target);
  // pandas calls the second of two equal names NAME.1.
  if (mine == source.end() && (theirs == target.end() || (theirs + 1 == target.end() && is_one_of(*theirs, "1 2")))) {
    return Pairing::twins;
  }
  if (source.size() == target.size() && std::equal(mine + 1, source.end(), theirs + 1)) {
    if (const Pairing pairing = pairing_of_words(*mine, *theirs); pairing != Pairing::none) return pairing;
  }
  if (has_marker(source, kSourceMarkers) && has_marker(target, kTargetMarkers)) return Pairing::loose;
  const bool nodes = (names_nodes(source) && names_nodes(target)) || names_key_and_role(source, target) ||
                     names_keys_of_a_kind(source, target);
  return nodes ? Pairing::nodes : Pairing::none;
}

bool names_key_and_title(const NameWords& key, const NameWords& title) {
  const auto is_title = [](const std::string& word) { return is_one_of(word, "name title label symbol description"); };
  const auto [mine, theirs] = std::ranges::mismatch(key, title);
  if (theirs == title.end() || !is_title(*theirs)) return false;
  if (title.size() == 1) return is_key_name(key);
  return mine != key.end() && is_key_name({*mine}) && std::equal(mine + 1, key.end(), theirs + 1, title.end());
}

bool name_different_kinds(const NameWords& a, const NameWords& b) {
  if (std::max(pairing_of(a, b), pairing_of(b, a)) >= Pairing::twins) return false;
  const NameWords first = kind_words(a);
  const NameWords second = kind_words(b);
  const auto is_shared = [&](std::string_view word) {
    return std::ranges::any_of(second,
                               [&](std::string_view other) { return contains(word, other) || contains(other, word); });
  };
  // A bare id is the key of the table's own rows, of whatever kind they are.
  const auto is_id_beside = [](const NameWords& id, const NameWords& other) {
    return id == NameWords{"id"} && !other.empty() && is_one_of(other.back(), "id ids");
  };
  const bool have_kinds = first.empty() ? !second.empty() && is_id_beside(a, b) : !second.empty() || is_id_beside(b, a);
  return have_kinds && std::ranges::none_of(first, is_role) && std::ranges::none_of(second, is_role) &&
         std::ranges::none_of(first, is_shared);
}

NameTopic topic_of(const NameWords& name) {
  const NameWords words = kind_words(name);
  if (words.empty()) return NameTopic::other;
  const std::string& last = words.back();
  if (is_one_of(last, "relation relationship predicate rel property type kind interaction") &&
      (last != "interaction" || name.size() == 1)) {
    return NameTopic::relation;
  }
  if (name.back() == "id") return NameTopic::other;
  if (is_one_of(last, "time timestamp stamp ts date datetime epoch year month week day hour season round at since")) {
    return NameTopic::time;
  }
  const bool measure =
      is_one_of(last,
                "weight score count amount quantity price cost duration dur distance length size rating rank "
                "value total freq frequency prob probability age lat latitude lon lng long longitude "
                "bytes packets pkts port namespace goals points seed elo odds");
  return measure ? NameTopic::measure : NameTopic::other;
}

}  // namespace graphmill
