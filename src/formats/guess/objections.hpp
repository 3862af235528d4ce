// What sends against a column as an end of the edges.
#pragma once

#include <cstddef>
#include <string_view>

#include "formats/guess/profile.hpp"

namespace graphmill {

struct Objection {
  enum Force {
    none,
    slight,    // a source might look so too
    by_name,   // the header says that it is something else, and the values allow that
    by_value,  // no ids look so, unless the other end's do as well
    settled,   // it has another part, or numbers the rows: the usual reading passes over it too
  };

  Force force = none;
  std::string_view cause;  // ends a sentence that starts with the column
};

Objection objection_to(const TableProfile& table, std::size_t column);

// Whether the second column is a triple's relation: a few values, which occur in no other column.
bool has_relation_between(const TableProfile& table);

}  // namespace graphmill
