#include "store/table.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>
#include <vector>

#include "io/checksum.hpp"

namespace graphmill {

TableRecord write_table(StagedFolder& folder, std::string_view name,
                        const std::function<void(const RowTaker&)>& list_rows) {
  RunningChecksum all_rows;
  list_rows([&](Bytes row) { all_rows.add(row); });
  const std::uint64_t seal = all_rows.value();

  RecordedFile file(folder, name);
  std::vector<std::byte> page;
  std::uint64_t pages = 0;
  const auto end_page = [&] {
    file.write(page);
    file.write(row_bytes(checksum(page, seal + pages++)));
    page.clear();
  };
  list_rows([&](Bytes row) {
    page.insert(page.end(), row.begin(), row.end());
    if (page.size() == kPageRows * row.size()) end_page();
  });
  if (!page.empty()) end_page();
  return {file.close(), seal};
}

Table::Table(StoredFile file, std::size_t row_bytes, std::uint64_t rows, std::uint64_t seal)
    : file_(std::move(file)), row_bytes_(row_bytes), rows_(rows), seal_(seal) {
  if (rows > file_.size() / row_bytes || rows * row_bytes + pages() * sizeof(std::uint64_t) != file_.size()) {
    file_.fail(fmt::format("it does not hold {} rows", rows));
  }
}

void Table::read(Context& context, std::uint64_t page, std::span<std::byte> buffer, std::byte* rows) const {
  if (page >= pages()) throw std::logic_error("a row past the end of a table");
  const std::uint64_t offset = page * page_bytes();
  const std::size_t size = rows_in(page) * row_bytes_;
  std::uint64_t expected = 0;
  const Bytes bytes = file_.file().read(context, offset, size + sizeof expected, buffer);
  std::memcpy(&expected, bytes.data() + size, sizeof expected);
  file_.check(bytes.first(size), offset, expected, seal_ + page);
  std::memcpy(rows, bytes.data(), size);
}

void Table::fail_row(std::uint64_t row) const { file_.fail(fmt::format("row {} is not valid", row)); }

}  // namespace graphmill
