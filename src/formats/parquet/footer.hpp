// The metadata at a Parquet file's end. That of its row groups may be larger than memory, so it is read as it is
// needed.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/parquet/schema.hpp"

namespace graphmill::parquet {

// Everything here throws DecodeError.
struct Footer {
  explicit Footer(const InputFile& input);

  const InputFile& file;
  std::vector<Column> columns;
  std::uint64_t rows = 0;
  std::uint64_t groups = 0;
  std::string exported;  // the value of kExportKey

  std::uint64_t pages_end = 0;
  std::uint64_t groups_start = 0;
  std::uint64_t groups_end = 0;
};

// A column's part of a row group.
struct ColumnChunk {
  Codec codec = Codec::none;
  std::uint64_t offset = 0;
  std::uint64_t values = 0;  // as many as the group has rows, unless it is a list
};

struct RowGroup {
  std::uint64_t first_row = 0;
  std::uint64_t rows = 0;
  std::vector<ColumnChunk> chunks;  // of the wanted columns
};

class RowGroups {
 public:
  // `wanted` holds no column that is ColumnType::unread.
  RowGroups(const Footer& footer, std::span<const std::size_t> wanted);
  // Passes over empty groups.
  std::optional<RowGroup> next();

 private:
  RowGroup read_group();

  const Footer& footer_;
  std::span<const std::size_t> wanted_;
  Budget buffer_budget_{kMiB};  // a stream's filters, which Parquet never has, leave space for it
  FileRange in_;
  std::uint64_t groups_read_ = 0;
  std::uint64_t rows_read_ = 0;
};

}  // namespace graphmill::parquet
