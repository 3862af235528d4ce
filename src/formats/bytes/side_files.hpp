// The names of files that come with data but hold none, in archives and in folders.
#pragma once

#include <string>
#include <string_view>

#include "formats/text.hpp"

namespace graphmill {

// Read-mes, licences, pictures, hidden files, and what Hadoop and Spark write beside their parts.
inline bool is_side_file(std::string_view file_name) {
  const std::string name = lower_case(file_name);
  const std::string_view stem = std::string_view(name).substr(0, name.find('.'));
  const std::string_view ending = std::string_view(name).substr(name.rfind('.') + 1);
  return stem.empty() || stem.starts_with('_') || stem.starts_with("readme") ||
         is_one_of(stem, "license licence copying") ||
         (contains(name, '.') && is_one_of(ending, "md html htm pdf png jpg bib cff crc"));
}

// What Redshift, Athena and S3's tools leave beside the parts that they write.
inline bool is_unload_marker(std::string_view file_name) {
  const std::string name = lower_case(file_name);
  constexpr std::size_t kQueryIdLength = 36;
  return name.ends_with("$folder$") || name.ends_with("manifest") || name.ends_with("manifest.json") ||
         name.ends_with(".metadata") || is_one_of(name, "manifest.checksum success") ||
         name.find("-manifest.csv") == kQueryIdLength;
}

// KONECT's meta.*, ent.* and rel.*, and notes on citing. With no other sign of the data, these might be it.
inline bool is_metadata_file(std::string_view file_name) {
  return is_one_of(lower_case(file_name.substr(0, file_name.find('.'))), "citation citing meta ent rel");
}

}  // namespace graphmill
