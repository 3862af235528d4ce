// Gathers pages into row groups, and ends a Parquet file with its footer.
#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "io/publish.hpp"
#include "output/parquet/page_encoder.hpp"

namespace graphmill::parquet {

// The schema is written last, so a column's type may be settled by any of its pages. All but lists allow nulls.
class FileWriter {
 public:
  // It holds up to `group_bytes` of pages, or one page of each column, and 8 bytes for each column of a finished group.
  // Some readers stop at 32,768 groups, so those after the first `small_groups` are large, and are gathered on disk.
  // Throws UsageError if `path` is a terminal, or asks for compression.
  FileWriter(const std::filesystem::path& path, const std::atomic<bool>* cancel, std::size_t group_bytes,
             std::uint64_t small_groups = 1024);

  void add_column(std::string_view name, CellType type = CellType::none);
  // The same rows of each column.
  void add(std::span<const EncodedPage> pages);
  // Publishes the file. `exported`, if there is any, is the value of kExportKey.
  void finish(std::string_view exported = {});

 private:
  struct SpilledPage {
    std::uint64_t offset;
    std::size_t size;
    std::uint64_t checksum;
  };
  struct Column {
    std::string name;
    CellType type = CellType::none;
    bool needs_unsigned = false;
    std::vector<SpilledPage> spilled{};  // before `pages`
    std::vector<std::string> pages{};
    std::uint32_t raw_bytes = 0;
    bool is_list = false;
    std::uint32_t items = 0;
  };

  void write(std::string_view bytes);
  void spill();
  void write_spilled(Column& column);
  void end_group();
  void put_schema(std::string& out) const;
  void put_group(std::string& out, std::uint64_t& offset);

  OutputFile file_;
  std::size_t group_bytes_;
  std::uint64_t small_groups_;
  std::filesystem::path path_;
  Descriptor spill_;
  std::uint64_t spilled_bytes_ = 0;
  std::vector<Column> columns_;
  std::string pending_;
  std::uint64_t size_ = 0;
  std::size_t held_bytes_ = 0;
  std::uint32_t held_rows_ = 0;
  std::uint64_t rows_ = 0;
  std::uint64_t groups_ = 0;
  // Each group's rows, and then the stored and raw size of each chunk, and its items.
  std::deque<std::uint32_t> ledger_;
};

}  // namespace graphmill::parquet
