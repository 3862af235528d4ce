// A result that waits in scratch until Python reads it, any number of times.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "external/records.hpp"
#include "graphmill/rows.hpp"
#include "output/signed_ids.hpp"

namespace graphmill::python {

// What a column's cells have been, from which its Arrow type follows.
struct ColumnCensus {
  std::string name;
  std::uint64_t largest_whole = 0;
  bool has_wholes = false;
  bool has_reals = false;
  bool has_text = false;  // other than the empty text, which stands for no value
  bool all_utf8 = true;
  bool signed_ids = false;  // its text is all integers
  bool is_list = false;     // the rest is then about its items
};

class HeldRows final : public RowSink, public TypedSink {
 public:
  // Readers are independent, and may be in different threads.
  class Reader {
   public:
    explicit Reader(std::shared_ptr<HeldRows> rows);
    // Empty at the end. Text lasts until the next call. If the last column holds lists, the items take its place.
    std::span<const Value> next();
    // Those items, of the row that next() gave.
    [[nodiscard]] std::span<const Value> items() const { return std::span(cells_).subspan(rows_->plain_columns()); }
    [[nodiscard]] const HeldRows& rows() const { return *rows_; }

   private:
    std::shared_ptr<HeldRows> rows_;
    RecordReader records_;
    std::vector<Value> cells_;
    std::vector<std::string> texts_;
  };

  // Uses the scratch folders that a call on `graph` would. `copy`, if any, is sent all the rows too.
  HeldRows(const Settings& settings, const std::filesystem::path& graph, std::unique_ptr<RowSink> copy);

  void begin(std::span<const std::string_view> columns) override;
  void row(std::span<const Value> cells) override;
  void list_row(std::span<const Value> cells, std::span<const Value> items) override;
  void end() override;
  void use_signed_ids() override;

  [[nodiscard]] const std::vector<ColumnCensus>& columns() const { return columns_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] bool has_lists() const { return !columns_.empty() && columns_.back().is_list; }
  [[nodiscard]] std::size_t plain_columns() const { return columns_.size() - (has_lists() ? 1 : 0); }

 private:
  void hold(ColumnCensus& column, const Value& cell);

  Context context_;  // of its own, since the call's ends first
  FrameStream stream_;
  RecordWriter writer_;
  std::unique_ptr<RowSink> copy_;
  std::vector<ColumnCensus> columns_;
  std::uint64_t size_ = 0;
};

// Throws Cancelled soon after `cancel` is set.
void replay(const std::shared_ptr<HeldRows>& rows, RowSink& sink, const std::atomic<bool>& cancel);

}  // namespace graphmill::python
