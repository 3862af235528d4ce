#include "output/parquet/result.hpp"

#include <fmt/format.h>

#include <cmath>

#include "graphmill/error.hpp"
#include "output/parquet/file_writer.hpp"

namespace graphmill::parquet {
namespace {

// With these, the cells, their pages, zstd and a row group stay within the 2 MiB that a result may take.
constexpr std::size_t kResultPageRows = 8192;
constexpr std::size_t kResultPageText = 64 * kKiB;
constexpr std::size_t kResultGroupBytes = 640 * kKiB;

class ParquetResult final : public RowSink {
 public:
  ParquetResult(const std::filesystem::path& path, const std::atomic<bool>* cancel)
      : file_(path, cancel, kResultGroupBytes) {}

  void begin(std::span<const std::string_view> columns) override {
    for (const std::string_view name : columns) file_.add_column(name);
    cells_.resize(columns.size());
    pages_.resize(columns.size());
  }

  void row(std::span<const Value> cells) override {
    if (cells.size() != cells_.size()) throw UsageError("a row of Parquet needs one cell for each column");
    for (std::size_t column = 0; column < cells.size(); ++column) {
      std::visit([this, column](auto value) { this->put(column, value); }, cells[column]);
    }
    if (++rows_ == kResultPageRows || text_bytes_ >= kResultPageText) end_page();
  }

  void end() override {
    if (rows_ > 0) end_page();
    file_.finish();
  }

 private:
  void put(std::size_t column, IntegerId id) { put(column, static_cast<std::uint64_t>(id)); }

  void put(std::size_t column, std::uint64_t value) {
    if (cells_[column].type == CellType::real) return cells_[column].add_real(static_cast<double>(value));
    typed(column, CellType::whole).words.push_back(value);
  }

  void put(std::size_t column, double value) {
    CellColumn& cells = cells_[column];
    if (std::isinf(value) && value > 0) return cells.add_null();
    // A table of measures has both counts and fractions.
    if (cells.type == CellType::whole && pages_[column].type == CellType::none) {
      for (std::uint64_t& word : cells.words) word = std::bit_cast<std::uint64_t>(static_cast<double>(word));
      cells.type = CellType::real;
    }
    typed(column, CellType::real).add_real(value);
  }

  void put(std::size_t column, std::string_view text) {
    if (text.empty()) return cells_[column].add_null();
    typed(column, CellType::text).add_text(text);
    text_bytes_ += text.size();
  }

  CellColumn& typed(std::size_t column, CellType type) {
    CellColumn& cells = cells_[column];
    if (cells.type == CellType::none) cells.type = type;
    if (cells.type == type) return cells;
    throw UsageError(fmt::format("the cells of column {} change their type, which Parquet cannot hold", column + 1));
  }

  void end_page() {
    for (std::size_t column = 0; column < cells_.size(); ++column) {
      encoder_.encode(cells_[column], pages_[column]);
      cells_[column].clear();
    }
    file_.add(pages_);
    rows_ = text_bytes_ = 0;
  }

  FileWriter file_;
  PageEncoder encoder_;
  std::vector<CellColumn> cells_;
  std::vector<EncodedPage> pages_;
  std::size_t rows_ = 0;
  std::size_t text_bytes_ = 0;
};

}  // namespace

std::unique_ptr<RowSink> open_result(const std::filesystem::path& path, const std::atomic<bool>* cancel) {
  return std::make_unique<ParquetResult>(path, cancel);
}

}  // namespace graphmill::parquet
