// Ordinals come in id order but are looked up in node order. So each class fills a block of its own, blocks are
// written as they fill, and only their index is put in node order.
#include "store/id_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "graphmill/error.hpp"
#include "io/checksum.hpp"
#include "sort/spool.hpp"
#include "store/id_files.hpp"

namespace graphmill {

class IdWriter::State {
 public:
  State(Context& context, StagedFolder& folder, bool named)
      : folder_(&folder),
        named_(named),
        block_ids_(std::clamp(context.tuning().block_nodes, 1U, kMaxBlockIds)),
        codec_(context.budget(), named),
        encoded_(context.budget(), IdCodec::max_bytes(named)),
        room_(context.budget(), IdBlock::bytes(named)),
        block_(IdBlock::make(room_.data())),
        ordinals_(context.budget(), std::size_t{kClasses} * block_ids_),
        ids_file_(folder, kIdsName),
        ordinals_file_(folder, kOrdinalsName),
        rows_(context) {}

  void add(std::uint64_t id, std::string_view name, unsigned node_class, Side side) {
    if (record_.nodes == kMaxNodes) {
      throw InputError(fmt::format("the graph has more than {} nodes, which is the most that one can have", kMaxNodes));
    }
    if (name.size() > kMaxBlockText) throw std::logic_error("a name longer than a block of ids");
    const bool side_begins = side == Side::right && record_.left_nodes == record_.nodes;
    const bool text_overflows = named_ && block_->text_before(block_->count) + name.size() > kMaxBlockText;
    if (block_->count == block_ids_ || side_begins || text_overflows) end_id_block();
    if (block_->count == 0) begin_id_block();

    const std::uint32_t i = block_->count++;
    if (named_) std::copy(name.begin(), name.end(), block_->text + block_->text_before(i));
    block_->words[i] = named_ ? block_->text_before(i) + name.size() : id;
    block_->classes[i] = static_cast<std::uint8_t>(node_class);

    ordinals_[node_class * block_ids_ + pending_[node_class]] = Ordinal{static_cast<std::uint32_t>(record_.nodes++)};
    ++record_.class_sizes[node_class];
    if (++pending_[node_class] == block_ids_) end_ordinal_block(node_class);
    if (side == Side::left) ++record_.left_nodes;
  }

  IdRecord finish() {
    end_id_block();
    for (unsigned c = 0; c < kClasses; ++c) end_ordinal_block(c);
    rows_.finish();
    const TableRecord ids = write_table(*folder_, kIdsIndexName, [&](const RowTaker& take) { list(kIds, 0, take); });
    const TableRecord ordinals = write_table(*folder_, kOrdinalsIndexName, [&](const RowTaker& take) {
      for (unsigned c = kClasses; c-- > 0;) list(c, class_starts(record_.class_sizes)[c], take);
    });
    record_.id_seal = ids.seal;
    record_.ordinal_seal = ordinals.seal;
    record_.files = {ids_file_.close(), ids.file, ordinals_file_.close(), ordinals.file};
    return record_;
  }

 private:
  // A row of an index, and whose it is: a class's, with `first` counted within the class, or kIds.
  struct HeldRow {
    IdRow row;
    std::uint64_t owner;
  };
  static constexpr unsigned kIds = kClasses;

  void begin_id_block() {
    block_->first = static_cast<std::uint32_t>(record_.nodes);
    std::copy(record_.class_sizes.begin(), record_.class_sizes.end(), block_->earlier.begin());
  }

  void end_id_block() {
    if (block_->count == 0) return;
    const std::uint64_t key = named_ ? search_key(block_->name(0)) : block_->words[0];
    append(ids_file_, codec_.encode_ids(*block_, encoded_.data()),
           {{.first = block_->first, .key = key, .count = block_->count}, kIds});
    ++record_.blocks;
    block_->count = 0;
  }

  void end_ordinal_block(unsigned node_class) {
    const std::uint32_t count = std::exchange(pending_[node_class], 0);
    if (count == 0) return;
    const std::span ordinals = ordinals_.span().subspan(std::size_t{node_class} * block_ids_, count);
    const std::uint64_t first = record_.class_sizes[node_class] - count;
    append(ordinals_file_, codec_.encode_ordinals(ordinals, encoded_.data()),
           {{.first = first, .key = static_cast<std::uint32_t>(ordinals[0]), .count = count}, node_class});
    ++record_.ordinal_blocks;
  }

  // Writes what has been encoded, up to `end`, and completes its row.
  void append(RecordedFile& file, const std::byte* end, HeldRow held) {
    const Bytes bytes(encoded_.data(), end);
    held.row.offset = file.size();
    held.row.size = static_cast<std::uint32_t>(bytes.size());
    held.row.checksum = checksum(bytes);
    file.write(bytes);
    rows_.push(held);
  }

  void list(unsigned owner, std::uint64_t start, const RowTaker& take) const {
    for (auto rows = rows_.read(); !rows.empty(); rows.pop()) {
      HeldRow held = rows.front();
      held.row.first += start;
      if (held.owner == owner) take(row_bytes(held.row));
    }
  }

  StagedFolder* folder_;
  bool named_;
  std::uint32_t block_ids_;
  IdCodec codec_;
  Buffer<std::byte> encoded_;
  Buffer<std::byte> room_;
  IdBlock* block_;
  Buffer<Ordinal> ordinals_;  // a block for each class
  std::array<std::uint32_t, kClasses> pending_{};
  RecordedFile ids_file_;
  RecordedFile ordinals_file_;
  Spool<HeldRow> rows_;
  IdRecord record_;
};

IdWriter::IdWriter(Context& context, StagedFolder& folder, bool named)
    : state_(std::make_unique<State>(context, folder, named)) {}

IdWriter::~IdWriter() = default;

void IdWriter::add(std::uint64_t id, unsigned node_class, Side side) { state_->add(id, {}, node_class, side); }

void IdWriter::add(std::string_view name, unsigned node_class, Side side) { state_->add(0, name, node_class, side); }

IdRecord IdWriter::finish() {
  IdRecord record = state_->finish();
  state_.reset();
  return record;
}

}  // namespace graphmill
