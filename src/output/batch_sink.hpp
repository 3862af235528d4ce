// A RowSink whose rows can be encoded by many threads, a batch each. The sinks of open_result() are of this kind.
#pragma once

#include <cstdint>
#include <memory>
#include <memory_resource>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "graphmill/rows.hpp"
#include "io/memory.hpp"

namespace graphmill {

// Consecutive rows, with their text. When it is full depends on the rows alone, and so do the bytes of a file.
class RowBatch {
 public:
  static constexpr std::size_t kMostRows = 4096;
  static constexpr std::size_t kMostCells = 12 * kMostRows;

  // How many rows fit in a batch, unless they have much text. JSON Lines has the columns' names in every row.
  static std::size_t most_rows(std::span<const std::string_view> columns);

  explicit RowBatch(std::size_t columns, std::size_t most_rows = 1) : columns_(columns), most_rows_(most_rows) {}

  // Throws UsageError unless there is a cell for each column.
  void add(std::span<const Value> cells);
  // The same for all columns but the last, which holds lists.
  void add(std::span<const Value> cells, std::span<const Value> items);
  void clear();

  [[nodiscard]] bool is_full() const {
    return rows_ >= most_rows_ || text_bytes_ >= kMostText || items_.size() >= kMostItems;
  }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::span<const Value> row(std::size_t i) const { return {cells_.data() + i * columns_, columns_}; }
  // If so, the last cell of row() means nothing.
  [[nodiscard]] bool has_lists() const { return !list_ends_.empty(); }
  [[nodiscard]] std::span<const Value> list(std::size_t i) const {
    return {items_.data() + (i == 0 ? 0 : list_ends_[i - 1]), items_.data() + list_ends_[i]};
  }

 private:
  static constexpr std::size_t kMostText = 256 * kKiB;
  static constexpr std::size_t kMostItems = 6 * kKiB;

  void copy_cells(std::span<const Value> cells, Value* next);

  std::size_t columns_;
  std::size_t most_rows_;
  std::size_t rows_ = 0;
  std::size_t text_bytes_ = 0;  // with the digits of very large numbers
  std::vector<Value> cells_;
  std::vector<Value> items_;
  std::vector<std::uint32_t> list_ends_;
  std::pmr::monotonic_buffer_resource text_;
};

// Between begin() and end(), give it rows either by row() or through encoders.
class BatchSink : public RowSink {
 public:
  // For one thread.
  class Encoder {
   public:
    virtual ~Encoder() = default;
    virtual void encode(const RowBatch& batch) = 0;
    // Adds that batch, which is still there, to the file. One thread at a time calls this, in the rows' order.
    virtual void write() = 0;
  };

  // After begin(), from any thread.
  virtual std::unique_ptr<Encoder> make_encoder() = 0;

  void begin(std::span<const std::string_view> columns) final;
  void row(std::span<const Value> cells) final;
  void list_row(std::span<const Value> cells, std::span<const Value> items) final;
  void end() final;

 private:
  virtual void start(std::span<const std::string_view> columns) = 0;
  virtual void finish() = 0;
  void write_batch();

  std::optional<RowBatch> batch_;
  std::unique_ptr<Encoder> encoder_;
};

}  // namespace graphmill
