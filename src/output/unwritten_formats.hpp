// Other programs go by a file's ending, so a name that promises a format which is not written deserves a warning.
#pragma once

#include <fmt/format.h>

#include <filesystem>
#include <optional>
#include <string>

#include "formats/endings.hpp"
#include "formats/printable.hpp"

namespace graphmill {

inline constexpr std::string_view kResultEndings = ".csv .jsonl .ndjson .parquet";
inline constexpr std::string_view kExportEndings = ".csv .mtx .parquet .graphml";

// `written` are the endings that are honoured, and `fallback` is what any other file holds.
inline std::optional<std::string> doubt_about_ending(const std::filesystem::path& path, std::string_view fallback,
                                                     std::string_view written) {
  constexpr std::string_view kFormatEndings =
      ".csv .jsonl .ndjson .parquet .mtx .json .xlsx .xls .ods .arrow .arrows .feather .ipc .orc .avro .pq .parq .h5 "
      ".hdf5 .npy .npz .mat .pkl .pickle .rds .sqlite .db .duckdb .xml .html .pdf .yaml .graphml .gexf .gml .dot .gv "
      ".nt .ttl .metis .tar .7z .lz4 .br";
  const std::string ending = format_ending(path);
  if (!is_one_of(ending, kFormatEndings) || is_one_of(ending, written)) return std::nullopt;
  return fmt::format("{} holds {}, since {} files are not written; end the name in {}", printable(path.string()),
                     fallback, ending, written.empty() ? ".txt" : fmt::format("one of .tsv {}", written));
}

}  // namespace graphmill
