#include "output/parquet/result.hpp"

#include <fmt/format.h>

#include <cmath>

#include "graphmill/error.hpp"
#include "output/batch_sink.hpp"
#include "output/parquet/file_writer.hpp"

namespace graphmill::parquet {
namespace {

// With this, a batch, its pages, zstd and a row group stay within the 2 MiB that a result may take.
constexpr std::size_t kResultGroupBytes = 640 * kKiB;

// A table of measures has both counts and fractions.
void turn_to_reals(CellColumn& cells) {
  for (std::uint64_t& word : cells.words) word = std::bit_cast<std::uint64_t>(static_cast<double>(word));
  cells.type = CellType::real;
}

[[noreturn]] void refuse_new_type(std::size_t column) {
  throw UsageError(fmt::format("the cells of column {} change their type, which Parquet cannot hold", column + 1));
}

class ParquetResult final : public BatchSink, public TypedSink {
 public:
  ParquetResult(const std::filesystem::path& path, const std::atomic<bool>* cancel)
      : file_(path, cancel, kResultGroupBytes) {}

  std::unique_ptr<Encoder> make_encoder() override { return std::make_unique<Pages>(*this); }

 private:
  // A page of each column. It takes the type of its own cells, and meets those of the earlier pages in write().
  class Pages final : public Encoder {
   public:
    explicit Pages(ParquetResult& owner) : owner_(owner), cells_(owner.types_.size()), pages_(cells_.size()) {}

    void encode(const RowBatch& batch) override {
      for (std::size_t column = 0; column < cells_.size(); ++column) {
        cells_[column].clear();
        cells_[column].type = CellType::none;
        const bool lists = batch.has_lists() && column + 1 == cells_.size();
        for (std::size_t row = 0; row < batch.rows(); ++row) {
          if (lists) cells_[column].list_starts.push_back(static_cast<std::uint32_t>(cells_[column].rows()));
          for (const Value& cell : lists ? batch.list(row) : batch.row(row).subspan(column, 1)) {
            std::visit([this, column](auto value) { this->put(column, value); }, cell);
          }
        }
        if (owner_.signed_[column]) cells_[column].turn_to_signed();
        encoder_.encode(cells_[column], pages_[column]);
      }
    }
    void write() override {
      for (std::size_t column = 0; column < cells_.size(); ++column) {
        CellType& settled = owner_.types_[column];
        if (pages_[column].type == CellType::whole && settled == CellType::real) {
          turn_to_reals(cells_[column]);
          encoder_.encode(cells_[column], pages_[column]);
        }
        if (settled == CellType::none) settled = pages_[column].type;
        if (pages_[column].type == CellType::none) pages_[column].type = settled;
        if (pages_[column].type != settled) refuse_new_type(column);
      }
      owner_.file_.add(pages_);
    }

   private:
    void put(std::size_t column, IntegerId id) { put(column, static_cast<std::uint64_t>(id)); }
    void put(std::size_t column, std::uint64_t value) {
      if (cells_[column].type == CellType::real) return cells_[column].add_real(static_cast<double>(value));
      typed(column, CellType::whole).words.push_back(value);
    }
    void put(std::size_t column, double value) {
      if (std::isinf(value) && value > 0) return cells_[column].add_null();
      if (cells_[column].type == CellType::whole) turn_to_reals(cells_[column]);
      typed(column, CellType::real).add_real(value);
    }
    void put(std::size_t column, std::string_view text) {
      if (text.empty()) return cells_[column].add_null();
      typed(column, CellType::text).add_text(text);
    }

    CellColumn& typed(std::size_t column, CellType type) {
      CellColumn& cells = cells_[column];
      if (cells.type == CellType::none) cells.type = type;
      if (cells.type != type) refuse_new_type(column);
      return cells;
    }

    ParquetResult& owner_;
    PageEncoder encoder_;
    std::vector<CellColumn> cells_;
    std::vector<EncodedPage> pages_;
  };

  void start(std::span<const std::string_view> columns) override {
    for (const std::string_view name : columns) file_.add_column(name);
    types_.resize(columns.size());
    for (const std::string_view name : columns) signed_.push_back(holds_signed_ids(name));
  }
  void finish() override { file_.finish(); }

  FileWriter file_;
  std::vector<CellType> types_;
  std::vector<bool> signed_;
};

}  // namespace

std::unique_ptr<RowSink> open_result(const std::filesystem::path& path, const std::atomic<bool>* cancel) {
  return std::make_unique<ParquetResult>(path, cancel);
}

}  // namespace graphmill::parquet
