#include "formats/parquet/column_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <bit>
#include "formats/parquet/conversions.hpp"
#include "formats/printable.hpp"

namespace graphmill::parquet {

ColumnReader::ColumnReader(const Footer& footer, const Column& column, const RowGroup& group, const ColumnChunk& chunk,
                           std::uint64_t first, Budget& budget)
    : column_(column),
      pages_(footer, chunk, budget),
      to_skip_(first),
      left_in_chunk_(chunk.values),
      next_of_range_(group.first_row + first),
      stored_(column, budget),
      levels_(buffer_within<std::uint64_t>(budget, kBatchRows)),
      present_(buffer_within<std::uint8_t>(budget, kBatchRows)) {
  if (column.typed.list) repetitions_ = buffer_within<std::uint64_t>(budget, kBatchRows);
  if (column.typed.type == ColumnType::text && column.conversion != Conversion::none) {
    converted_ = buffer_within<char>(budget, kBatchRows * kLongestConvertedText);
  }
}

ColumnValues ColumnReader::values() const {
  return ColumnValues{stored_.words.data(), stored_.texts.data(), has_nulls_ ? present_.data() : nullptr}.from(next_);
}

void ColumnReader::count_batch() {
  const IndexRange& range = column_.range.value();
  for (count_ = next_ = 0; count_ < kBatchRows; ++count_)
    stored_.words[count_] = range.start + next_of_range_++ * range.step;
}

void ColumnReader::read_batch() {
  if (column_.range) return count_batch();
  try {
    while (left_in_page_ == 0) start_page();
    decode_batch();
    if (left_in_page_ == 0) pages_.close_body();
  } catch (const DecodeError& error) {
    throw DecodeError(
        fmt::format("column {}, page at offset {}: {}", excerpt(column_.typed.name), pages_.offset(), error.what()));
  }
  next_ = std::min(to_skip_, count_);
  to_skip_ -= next_;
}

void ColumnReader::start_page() {
  decoder_.reset();
  level_reader_.reset();
  repetition_reader_.reset();
  repetition_bytes_.reset();
  level_bytes_.reset();
  const PageHeader& header = pages_.next();
  if (header.type == PageType::index) return;
  if (header.type == PageType::dictionary) {
    if (dictionary_) throw damaged("the column has fewer values than its row group has rows");
    pages_.verify_checksum();
    dictionary_.emplace(column_, pages_);
    return pages_.close_body();
  }
  if (header.type != PageType::data && header.type != PageType::data_v2) throw damaged("the page has no known type");
  if (header.values > left_in_chunk_) throw damaged("the column has more values than its row group has rows");
  left_in_chunk_ -= header.values;
  if (header.values <= to_skip_) {
    to_skip_ -= header.values;
    return;
  }
  pages_.verify_checksum();
  start_levels();
  left_in_page_ = header.values;
}

// Definition levels say which rows have values, and a list's repetition levels where its rows start.
void ColumnReader::start_levels() {
  const PageHeader& header = pages_.header();
  const bool before_body = header.type == PageType::data_v2;
  if (column_.levels > 0 && before_body) {
    ByteReader& levels = pages_.open_levels();
    repetition_bytes_.emplace(levels, header.repetition_bytes, pages_.budget());
    level_bytes_.emplace(levels, header.definition_bytes, pages_.budget());
  }
  body_ = &pages_.open_body();
  if (column_.levels == 0) return;
  if (!before_body) {
    if (header.level_encoding != Encoding::rle) {
      throw DecodeError("its nulls have an encoding other than RLE, which is not read; save it with a newer program");
    }
    const auto hold = [this](std::optional<HeldBytes>& bytes) {
      const std::uint64_t size = body_->word32();
      if (size > pages_.body_left()) throw damaged("the levels are longer than their page");
      bytes.emplace(*body_, size, pages_.budget());
    };
    if (column_.typed.list) hold(repetition_bytes_);
    hold(level_bytes_);
  }
  if (column_.typed.list) repetition_reader_.emplace(repetition_bytes_->reader(), 1);
  level_reader_.emplace(level_bytes_->reader(), std::bit_width(column_.levels));
}

void ColumnReader::decode_batch() {
  const std::size_t rows = std::min(left_in_page_, kBatchRows);
  const std::size_t wanted = read_levels(rows);
  // A page of nulls may have nothing after its levels.
  if (wanted > 0 && !decoder_) {
    decoder_ = make_value_decoder(column_, pages_, *body_, dictionary_ ? &*dictionary_ : nullptr);
  }
  stored_.used = 0;
  const std::size_t found = wanted > 0 ? decoder_->read(stored_, wanted) : 0;
  convert_values(column_, stored_, found, converted_.data());
  has_nulls_ = wanted < rows;
  count_ = found == rows || column_.levels == 0 ? found : spread_over_nulls(rows, wanted, found);
  left_in_page_ -= count_;
  if (repetition_reader_) repetition_reader_->read(repetitions_.span().first(count_));
}

// Returns how many of the rows have values.
std::size_t ColumnReader::read_levels(std::size_t rows) {
  if (column_.levels == 0) return rows;
  const std::span levels = levels_.span().first(rows);
  const std::size_t ahead = std::exchange(levels_ahead_, 0);
  if (ahead == 0 && level_reader_->skip_run_of(column_.levels, rows)) return rows;
  level_reader_->read(levels.subspan(ahead));
  if (std::ranges::max(levels) > column_.levels) throw damaged("a level is out of range");
  for (std::uint64_t& level : levels.subspan(ahead)) level = level == column_.levels ? 1 : 0;
  return static_cast<std::size_t>(std::ranges::count(levels, 1U));
}

// Returns how many rows the values that were found reach over, and keeps the levels of the others.
std::size_t ColumnReader::spread_over_nulls(std::size_t rows, std::size_t wanted, std::size_t found) {
  if (wanted == rows) std::fill_n(levels_.data(), rows, 1);  // a run is not written out
  std::size_t covered = rows;
  for (std::size_t missing = wanted - found; missing > 0; missing -= levels_[covered]) --covered;
  for (std::size_t row = covered; row-- > 0;) {
    present_[row] = static_cast<std::uint8_t>(levels_[row]);
    if (present_[row] == 0) continue;
    stored_.words[row] = stored_.words[--found];
    if (!stored_.texts.empty()) stored_.texts[row] = stored_.texts[found];
  }
  levels_ahead_ = rows - covered;
  std::memmove(levels_.data(), levels_.data() + covered, levels_ahead_ * sizeof(std::uint64_t));
  return covered;
}

}  // namespace graphmill::parquet
