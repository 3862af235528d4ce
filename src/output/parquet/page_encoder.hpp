// Makes a data page of version 1 from a column's cells: whole numbers by their differences, the rest plain; then zstd.
#pragma once

#include <zstd.h>

#include <cstdint>
#include <memory>
#include <string>

#include "output/cell_column.hpp"

namespace graphmill::parquet {

struct EncodedPage {
  std::string bytes;          // with the header
  std::size_t raw_bytes = 0;  // what they would be without compression
  std::size_t rows = 0;
  std::size_t items = 0;  // of all the rows, if they are lists
  CellType type = CellType::none;
  bool needs_unsigned = false;
};

// For one thread.
class PageEncoder {
 public:
  PageEncoder();
  void encode(const CellColumn& cells, EncodedPage& page);

 private:
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> zstd_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  std::string body_;
  std::string compressed_;
};

}  // namespace graphmill::parquet
