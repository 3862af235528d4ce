// A result as Parquet.
#pragma once

#include "graphmill/rows.hpp"

namespace graphmill::parquet {

// A column's type is that of its cells. Empty text and infinity, which stand for no node and no path, are null.
std::unique_ptr<RowSink> open_result(const std::filesystem::path& path, const std::atomic<bool>* cancel);

}  // namespace graphmill::parquet
