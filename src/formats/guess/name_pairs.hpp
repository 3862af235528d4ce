// What two columns' names say of them as the ends of an edge, and what one name says against its column.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace graphmill {

// As words_of_name() gives them.
using NameWords = std::vector<std::string>;

// From the weakest evidence to the strongest.
enum class Pairing {
  none,
  nodes,     // user, friend
  loose,     // pl_from, pl_target_id
  twins,     // author1, author2; parent, child: the columns' order gives the direction
  directed,  // src_ip, dst_ip; caller, callee
};

// With the first as the source.
Pairing pairing_of(const NameWords& source, const NameWords& target);

// Whether the names are of two kinds of thing, as userId and movieId are, and employee and manager are not.
bool name_different_kinds(const NameWords& a, const NameWords& b);

// Whether the second would describe the things that the first identifies, as gene_name does for gene_id.
bool names_key_and_title(const NameWords& key, const NameWords& title);

enum class NameTopic { other, time, measure, relation };
NameTopic topic_of(const NameWords& name);

}  // namespace graphmill
