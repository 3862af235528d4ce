// Ordinals come in id order but are looked up in node order. So each class fills a block of its own, blocks are
// written as they fill, and only their index is put in node order. Full blocks wait until all threads can encode some.
#include "store/id_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "external/spool.hpp"
#include "graphmill/error.hpp"
#include "io/checksum.hpp"
#include "store/id_files.hpp"

namespace graphmill {

class IdWriter::State {
 public:
  State(Context& context, StagedFolder& folder, bool named)
      : context_(&context),
        folder_(&folder),
        named_(named),
        block_ids_(std::clamp(context.tuning().block_nodes, 1U, kMaxBlockIds)),
        buffer_(context.budget(), IdBlock::bytes(named)),
        block_(IdBlock::make(buffer_.data())),
        ordinals_(context.budget(), std::size_t{kClasses} * block_ids_),
        ids_file_(folder, kIdsName),
        ordinals_file_(folder, kOrdinalsName),
        rows_(context) {
    Budget& budget = context.budget();
    while (codecs_.size() < context.threads()) codecs_.emplace_back(budget, named);
    while (waiting_.size() < kBlocksAThread * context.threads()) {
      waiting_.push_back({{budget, IdBlock::bytes(named)}, {budget, IdCodec::max_bytes(named)}});
    }
  }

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
    write_waiting();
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
  struct FullBlock {
    Buffer<std::byte> items;  // an IdBlock, or ordinals
    Buffer<std::byte> encoded;
    HeldRow held{};
  };
  static constexpr unsigned kIds = kClasses;
  static constexpr std::size_t kBlocksAThread = 4;

  void begin_id_block() {
    block_->first = static_cast<std::uint32_t>(record_.nodes);
    std::copy(record_.class_sizes.begin(), record_.class_sizes.end(), block_->earlier.begin());
  }

  void end_id_block() {
    if (block_->count == 0) return;
    const std::uint64_t key = named_ ? search_key(block_->name(0)) : block_->words[0];
    const HeldRow held{{.first = block_->first, .key = key, .count = block_->count}, kIds};
    std::swap(buffer_, waiting_[waiting_count_].items);
    block_ = IdBlock::make(buffer_.data());
    ++record_.blocks;
    wait_with(held);
  }

  void end_ordinal_block(unsigned node_class) {
    const std::uint32_t count = std::exchange(pending_[node_class], 0);
    if (count == 0) return;
    const std::span ordinals = ordinals_.span().subspan(std::size_t{node_class} * block_ids_, count);
    const std::uint64_t first = record_.class_sizes[node_class] - count;
    std::memcpy(waiting_[waiting_count_].items.data(), ordinals.data(), ordinals.size_bytes());
    ++record_.ordinal_blocks;
    wait_with({{.first = first, .key = static_cast<std::uint32_t>(ordinals[0]), .count = count}, node_class});
  }

  // The items are in the next of `waiting_` already.
  void wait_with(const HeldRow& held) {
    waiting_[waiting_count_].held = held;
    if (++waiting_count_ == waiting_.size()) write_waiting();
  }

  void write_waiting() {
    const std::span blocks = std::span(waiting_).first(std::exchange(waiting_count_, 0));
    context_->for_each(blocks.size(), [&](unsigned worker, std::uint64_t i) {
      auto& [items, encoded, held] = blocks[i];
      IdCodec& codec = codecs_[worker];
      const Bytes bytes(encoded.data(),
                        held.owner == kIds
                            ? codec.encode_ids(*reinterpret_cast<const IdBlock*>(items.data()), encoded.data())
                            : codec.encode_ordinals({reinterpret_cast<const Ordinal*>(items.data()), held.row.count},
                                                    encoded.data()));
      held.row.size = static_cast<std::uint32_t>(bytes.size());
      held.row.checksum = checksum(bytes);
    });
    for (auto& [items, encoded, held] : blocks) {
      RecordedFile& file = held.owner == kIds ? ids_file_ : ordinals_file_;
      held.row.offset = file.size();
      file.write(encoded.span().first(held.row.size));
      rows_.push(held);
    }
  }

  void list(unsigned owner, std::uint64_t start, const RowTaker& take) const {
    for (auto rows = rows_.read(); !rows.empty(); rows.pop()) {
      HeldRow held = rows.front();
      held.row.first += start;
      if (held.owner == owner) take(row_bytes(held.row));
    }
  }

  Context* context_;
  StagedFolder* folder_;
  bool named_;
  std::uint32_t block_ids_;
  std::vector<IdCodec> codecs_;  // by worker
  std::vector<FullBlock> waiting_;
  std::size_t waiting_count_ = 0;
  Buffer<std::byte> buffer_;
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
