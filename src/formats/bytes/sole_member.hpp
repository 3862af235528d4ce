// zip and tar archives that hold one data file, beside any read-me, licence or metadata. They are read from front to
// back, so they may come through a pipe, and a second data file is found only on reaching it.
#pragma once

#include <string>
#include <string_view>

#include "formats/bytes/filters.hpp"

namespace graphmill {

// "zip" or "tar" by a file's first bytes; else empty.
std::string_view archive_kind_of(std::string_view head);

struct ArchiveMember {
  std::string name;
  ByteSource bytes;
};

// This and the member's reads throw DecodeError. They end only once the rest of the archive has been checked.
ArchiveMember sole_member(std::string head, ByteSource rest);

}  // namespace graphmill
