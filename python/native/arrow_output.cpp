#include "arrow_output.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <cerrno>
#include <deque>
#include <limits>

namespace graphmill::python {
namespace {

// A batch ends at whichever comes first, so it takes a few megabytes whatever the names.
constexpr std::size_t kBatchRows = 64 * kKiB;
constexpr std::size_t kBatchTextBytes = 2 * kMiB;
constexpr std::int64_t kBatchItems = 256 * kKiB;

// The narrowest of Arrow's formats that holds all of a column.
const char* format_of(const ColumnCensus& column) {
  if (column.has_text && column.signed_ids) return "l";
  if (column.has_text) return column.all_utf8 ? "u" : "z";
  if (column.has_reals) return "g";
  if (!column.has_wholes) return "n";
  return column.largest_whole > std::uint64_t{std::numeric_limits<std::int64_t>::max()} ? "L" : "l";
}

// Each structure owns its private data, because a consumer may move a child out and release it later.
template <class Data, class Structure>
void release_as(Structure* structure) {
  delete static_cast<Data*>(structure->private_data);
  structure->release = nullptr;
}

template <class Structure>
struct Parent {
  void adopt(Structure child) { pointers.push_back(&children.emplace_back(child)); }

  std::deque<Owned<Structure>> children;
  std::vector<Structure*> pointers;
  const void* no_nulls = nullptr;
};

class ColumnBuilder {
 public:
  explicit ColumnBuilder(const ColumnCensus& column) : format_(*format_of(column)) {}

  void add(const Value& cell) {
    const auto* text = std::get_if<std::string_view>(&cell);
    if (rows_ % 8 == 0) valid_.push_back(0);
    if (text != nullptr && text->empty()) {
      ++nulls_;
    } else {
      valid_.back() |= 1U << rows_ % 8;
    }
    ++rows_;
    std::visit([this](auto value) { this->put(value); }, cell);
    if (is_text()) ends_.push_back(static_cast<std::int32_t>(text_.size()));
  }
  [[nodiscard]] std::size_t text_bytes() const { return text_.size(); }
  [[nodiscard]] std::int64_t rows() const { return rows_; }

  static ArrowArray give(std::unique_ptr<ColumnBuilder> column) {
    ArrowArray array{};
    const void* values = column->is_text() ? static_cast<const void*>(column->ends_.data()) : column->words_.data();
    column->buffers_ = {column->valid_.data(), values, column->text_.data()};
    array.length = column->rows_;
    array.null_count = column->nulls_;
    if (column->format_ != 'n') array.n_buffers = column->is_text() ? 3 : 2;
    array.buffers = column->buffers_.data();
    array.release = release_as<ColumnBuilder>;
    array.private_data = column.release();
    return array;
  }

 private:
  [[nodiscard]] bool is_text() const { return format_ == 'u' || format_ == 'z'; }

  void put(IntegerId id) { put(static_cast<std::uint64_t>(id)); }
  void put(std::string_view text) {
    text_ += text;
    if (!is_text()) words_.push_back(static_cast<std::uint64_t>(signed_id(text).value_or(0)));
  }
  template <class Number>
  void put(Number number) {
    if (is_text()) {
      text_ += fmt::to_string(number);
    } else {
      words_.push_back(format_ == 'g' ? std::bit_cast<std::uint64_t>(static_cast<double>(number))
                                      : static_cast<std::uint64_t>(number));
    }
  }

  char format_;
  std::int64_t rows_ = 0;
  std::int64_t nulls_ = 0;
  std::vector<std::uint8_t> valid_;
  std::vector<std::uint64_t> words_;
  std::vector<std::int32_t> ends_{0};
  std::string text_;
  std::array<const void*, 3> buffers_{};
};

ArrowSchema field_of(const char* format, std::string_view name) {
  auto kept = std::make_unique<std::string>(name);
  const char* const text = kept->c_str();
  return {format, text, nullptr, kArrowNullable, 0, nullptr, nullptr, release_as<std::string>, kept.release()};
}

ArrowSchema list_field_of(const ColumnCensus& column) {
  struct List : Parent<ArrowSchema> {
    std::string name;
  };
  auto list = std::make_unique<List>();
  list->name = column.name;
  list->adopt(field_of(format_of(column), "item"));
  List* const kept = list.release();
  return {"+l", kept->name.c_str(), nullptr, kArrowNullable, 1, kept->pointers.data(), nullptr, release_as<List>, kept};
}

// `ends` begins with 0, and then says where in `items` each list ends.
ArrowArray lists_of(std::unique_ptr<ColumnBuilder> items, std::vector<std::int32_t> ends) {
  struct Lists : Parent<ArrowArray> {
    std::vector<std::int32_t> ends;
    std::array<const void*, 2> buffers{};
  };
  auto lists = std::make_unique<Lists>();
  lists->adopt(ColumnBuilder::give(std::move(items)));
  lists->ends = std::move(ends);
  lists->buffers = {nullptr, lists->ends.data()};
  ArrowArray array{};
  array.length = std::ssize(lists->ends) - 1;
  array.n_buffers = 2;
  array.buffers = lists->buffers.data();
  array.n_children = 1;
  array.children = lists->pointers.data();
  array.release = release_as<Lists>;
  array.private_data = lists.release();
  return array;
}

class RowStream {
 public:
  explicit RowStream(std::shared_ptr<HeldRows> rows) : rows_(rows), reader_(std::move(rows)) {}

  [[nodiscard]] ArrowSchema schema() const {
    auto fields = std::make_unique<Parent<ArrowSchema>>();
    for (const ColumnCensus& column : rows_->columns()) {
      fields->adopt(column.is_list ? list_field_of(column) : field_of(format_of(column), column.name));
    }
    const auto count = static_cast<std::int64_t>(fields->pointers.size());
    ArrowSchema** const children = fields->pointers.data();
    return {"+s", "", nullptr, 0, count, children, nullptr, release_as<Parent<ArrowSchema>>, fields.release()};
  }

  // Not live at the end.
  ArrowArray next_batch() {
    std::vector<std::unique_ptr<ColumnBuilder>> columns;
    for (const ColumnCensus& column : rows_->columns()) columns.push_back(std::make_unique<ColumnBuilder>(column));
    ArrowArray batch{};
    std::vector<std::int32_t> list_ends{0};
    for (bool full = false; !full;) {
      const std::span<const Value> cells = reader_.next();
      if (cells.empty()) break;
      full = static_cast<std::size_t>(++batch.length) == kBatchRows;
      for (std::size_t i = 0; i < cells.size(); ++i) {
        ColumnBuilder& column = *columns[std::min(i, columns.size() - 1)];
        column.add(cells[i]);
        full = full || column.text_bytes() >= kBatchTextBytes || column.rows() >= kBatchItems;
      }
      if (rows_->has_lists()) list_ends.push_back(static_cast<std::int32_t>(columns.back()->rows()));
    }
    if (batch.length == 0) return batch;
    auto parent = std::make_unique<Parent<ArrowArray>>();
    for (std::size_t i = 0; i < rows_->plain_columns(); ++i) parent->adopt(ColumnBuilder::give(std::move(columns[i])));
    if (rows_->has_lists()) parent->adopt(lists_of(std::move(columns.back()), std::move(list_ends)));
    batch.n_buffers = 1;
    batch.buffers = &parent->no_nulls;
    batch.n_children = static_cast<std::int64_t>(parent->pointers.size());
    batch.children = parent->pointers.data();
    batch.release = release_as<Parent<ArrowArray>>;
    batch.private_data = parent.release();
    return batch;
  }

  // No exception may pass into the consumer, which need not be C++.
  template <auto member, class Structure>
  static int produce(ArrowArrayStream* stream, Structure* out) {
    auto* self = static_cast<RowStream*>(stream->private_data);
    try {
      if (self->failure_.empty()) *out = (self->*member)();
    } catch (const std::exception& error) {
      self->failure_ = error.what();
    }
    return self->failure_.empty() ? 0 : EIO;
  }
  static const char* failure(ArrowArrayStream* stream) {
    return static_cast<RowStream*>(stream->private_data)->failure_.c_str();
  }

 private:
  std::shared_ptr<HeldRows> rows_;
  HeldRows::Reader reader_;
  std::string failure_;
};

}  // namespace

ArrowArrayStream arrow_stream_of(std::shared_ptr<HeldRows> rows) {
  return {RowStream::produce<&RowStream::schema>, RowStream::produce<&RowStream::next_batch>, RowStream::failure,
          release_as<RowStream>, new RowStream(std::move(rows))};
}

}  // namespace graphmill::python
