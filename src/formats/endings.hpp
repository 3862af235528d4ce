// What the endings of a file's name say, in lower case.
#pragma once

#include <filesystem>
#include <string>

#include "formats/text.hpp"

namespace graphmill {

// ".gz" for a.csv.gz; empty for a.csv.
inline std::string compression_ending(const std::filesystem::path& path) {
  std::string ending = lower_case(path.extension().string());
  return is_one_of(ending, ".gz .zst .bz2 .xz .zip") ? ending : std::string();
}

// ".csv" for both a.CSV and a.csv.gz.
inline std::string format_ending(const std::filesystem::path& path) {
  return lower_case((compression_ending(path).empty() ? path : path.stem()).extension().string());
}

}  // namespace graphmill
