#include "aligned_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "io/memory.hpp"
#include "output/text_output.hpp"
#include "words.hpp"

namespace graphmill::command {
namespace {

// The rows that are measured wait outside the memory budget.
constexpr std::size_t kMeasuredBytes = 128 * kKiB;
// One long name should not push every row's next cell off the screen.
constexpr std::size_t kWidestColumn = 64;

// fmt knows which characters take two columns, and shows it by how it pads.
std::size_t columns_taken(std::string_view text) {
  return text.size() - (fmt::formatted_size("{:<{}}", text, text.size()) - text.size());
}

std::string cell_text(const Value& cell) {
  if (const auto* text = std::get_if<std::string_view>(&cell)) return printable(*text);
  if (const auto* id = std::get_if<IntegerId>(&cell)) return std::to_string(static_cast<std::uint64_t>(*id));
  if (const auto* count = std::get_if<std::uint64_t>(&cell)) return std::to_string(*count);
  std::array<char, kLongestNumber> digits{};
  return {digits.data(), write_number(digits.data(), std::get<double>(cell))};
}

class AlignedRows final : public RowSink {
 public:
  explicit AlignedRows(const std::atomic<bool>* cancel) : out_("-", cancel) {}

  void begin(std::span<const std::string_view> names) override {
    Words& header = waiting_.emplace_back();
    for (const std::string_view name : names) {
      header.push_back(printable(name));
      columns_.push_back({columns_taken(header.back()), true});
    }
  }

  void row(std::span<const Value> cells) override {
    Words& texts = waiting_.emplace_back();
    for (const Value& cell : cells) texts.push_back(cell_text(cell));
    if (measured_bytes_ < kMeasuredBytes) {
      measure(texts);
    } else {
      write_waiting();
    }
  }

  void end() override {
    write_waiting();
    out_.commit();
  }

 private:
  struct Column {
    std::size_t width;
    bool whole_numbers;  // these go to the right
  };

  void measure(const Words& texts) {
    for (std::size_t i = 0; i < texts.size(); ++i) {
      Column& column = columns_.at(i);
      column.width = std::max(column.width, std::min(columns_taken(texts[i]), kWidestColumn));
      if (texts[i] != "inf" && !std::ranges::all_of(texts[i], is_digit)) column.whole_numbers = false;
      measured_bytes_ += sizeof(std::string) + texts[i].size();
    }
  }

  void write_waiting() {
    for (const Words& texts : waiting_) {
      std::string line;
      for (std::size_t i = 0; i < texts.size(); ++i) {
        const auto [width, to_right] = columns_.at(i);
        line += to_right ? fmt::format("{:>{}}  ", texts[i], width) : fmt::format("{:<{}}  ", texts[i], width);
      }
      out_.put(line.erase(line.find_last_not_of(' ') + 1) + '\n');
    }
    waiting_.clear();
  }

  TextOutput out_;
  std::vector<Column> columns_;
  std::vector<Words> waiting_;
  std::size_t measured_bytes_ = 0;
};

}  // namespace

std::unique_ptr<RowSink> open_aligned_rows(const std::atomic<bool>* cancel) {
  return std::make_unique<AlignedRows>(cancel);
}

}  // namespace graphmill::command
