// What the names in a header mean. Case, spaces and punctuation are ignored.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace graphmill {

using HeaderNames = std::span<const std::string>;

struct EndColumns {
  std::optional<std::size_t> source;
  std::optional<std::size_t> target;
};

// The columns called source and target, from and to, and the like. Either may be missing.
EndColumns find_end_columns(HeaderNames names);
// Whether both are called exactly so, which rows of data hardly ever are.
bool names_both_ends(HeaderNames names);
// 2 for source, to and their plain synonyms; 1 for those with a word for an id, as in FromNodeId; else 0.
int plainness_of_end(std::string_view name);

std::optional<std::size_t> find_weight_column(HeaderNames names);
// The column that an option names: as typed if there is one, else loosely.
std::optional<std::size_t> find_named_column(HeaderNames names, std::string_view wanted);

// The same, or by its number from 1 among `width` columns.
std::optional<std::size_t> find_asked_column(HeaderNames names, std::size_t width, std::string_view asked);
// In lower case, without punctuation or Neo4j's type.
std::string plain_name(std::string_view name);

// The Person of Neo4j's :START_ID(Person); empty if there is none.
std::string_view id_space(std::string_view name);

// What pandas and R call a column of row numbers that has no name.
bool is_index_name(std::string_view name);
bool is_time_name(std::string_view name);
// A name's words and numbers, in lower case: Person1Id is person, 1 and id.
std::vector<std::string> words_of_name(std::string_view name);
// The letters of a name, without the 1, 2, _a, _b or id that sets one end apart from the other.
std::string name_stem(std::string_view name);
// Whether a stem is a word that people call columns of nodes by.
bool is_node_word(std::string_view stem);

}  // namespace graphmill
