#include "import/labelling.hpp"

#include <algorithm>
#include <string>

#include "formats/batcher.hpp"
#include "formats/faults.hpp"
#include "formats/id_list.hpp"
#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "import/name_runs.hpp"
#include "store/ids.hpp"
#include "store/labels.hpp"

namespace graphmill {
namespace {

// Makes `key` text that orders as the ids do, and that no other id's key starts with.
void make_label_key(std::string& key, bool right, const ReadId& id) {
  key.assign(1, right ? '\1' : '\0');
  if (id.name.empty()) {
    for (int shift = 56; shift >= 0; shift -= 8) key += static_cast<char>(id.integer >> shift);
    return;
  }
  for (const char c : id.name) {
    key += c;
    if (c == '\0') key += '\1';
  }
  key.append(2, '\0');
}

// `id` is as users type it.
void make_label_key(std::string& key, std::string_view id, const Reading& reading) {
  const bool right = reading.bipartite && take_prefix(id, kRightPrefix);
  if (reading.bipartite && !right) take_prefix(id, kLeftPrefix);
  make_label_key(key, right, read_id(id, reading.named));
}

// A record is an id's key, a byte for the label's source (the one that counts is least) and the label. Its note holds
// the key's length and the line that it came from.
class LabelSorter {
 public:
  static constexpr unsigned kKeyLengthBits = 20;

  LabelSorter(Context& context, std::size_t memory)
      : context_(context),
        text_(context.budget(), std::clamp(memory / 2, kLongestRecord, kMostRunText)),
        records_(context.budget(), text_.size() / sizeof(NotedText)) {}

  void add(std::string_view key, unsigned char source, std::string_view label, std::uint64_t line) {
    const std::size_t size = key.size() + 1 + label.size();
    if (used_ + size > text_.size() || count_ == records_.size()) spill();
    char* const start = text_.data() + used_;
    *std::ranges::copy(key, start).out = static_cast<char>(source);
    std::ranges::copy(label, start + key.size() + 1);
    records_[count_++] = {{start, size}, line << kKeyLengthBits | key.size()};
    used_ += size;
  }

  NameRuns finish() {
    spill();
    return std::move(runs_);
  }

 private:
  // Every byte of a name may be escaped.
  static constexpr std::size_t kLongestRecord = 4 * kMaxNameBytes;
  // Longer runs would save no pass.
  static constexpr std::size_t kMostRunText = 128 * kMiB;

  void spill() {
    if (count_ == 0) return;
    const std::span records = records_.span().first(count_);
    if (!std::ranges::is_sorted(records, {}, &NotedText::text)) std::ranges::sort(records, {}, &NotedText::text);
    RecordWriter writer(context_.budget(), runs_.emplace_back(context_), kNameFrameBytes);
    for (const NotedText& record : records) put_text(writer, record);
    writer.finish();
    used_ = count_ = 0;
  }

  Context& context_;
  Buffer<char> text_;
  Buffer<NotedText> records_;
  std::size_t used_ = 0;
  std::size_t count_ = 0;
  NameRuns runs_;
};

void sort_listed_labels(Context& context, const ImportOptions& options, const Reading& reading, LabelSorter& sorter) {
  std::string key;
  bool any = false;
  const ListHints hints{.value = ListValue::label, .integers = !reading.named, .encoding = options.encoding};
  read_node_list(context, options.labels, hints, [&](const ListedNode& node) {
    any = any || node.value;
    const std::string_view label = node.value.value_or("");
    if (label.empty()) return;
    read_id(label, true);  // a label has a name's limits
    make_label_key(key, node.id, reading);
    sorter.add(key, 0, label, node.line);
  });
  if (!any)
    throw file_error(printable(options.labels.string()), "it has no column of labels; a list of nodes is for --nodes");
}

void sort_stored_labels(Context& context, const Store& store, unsigned char source, const Reading& reading,
                        LabelSorter& sorter) {
  IdScan ids(context, store);
  LabelLookup labels(context, store);
  std::string key;
  while (const IdScan::Item* item = ids.next()) {
    const std::string_view label = labels.label(item->ordinal);
    if (label.empty()) continue;
    const auto* integer = std::get_if<IntegerId>(&item->id);
    make_label_key(key,
                   integer != nullptr ? std::to_string(static_cast<std::uint64_t>(*integer))
                                      : std::get<std::string_view>(item->id),
                   reading);
    sorter.add(key, source, label, 0);
  }
}

// Walks the new graph's ids, which no Store can open yet, and writes a label for each.
class LabelMerger {
 public:
  LabelMerger(Context& context, StagedFolder& folder, const Manifest& manifest, std::string file)
      : file_(std::move(file)),
        ids_(StoredFolder::of_scratch(folder.open()), manifest),
        rows_(context, ids_.ids.index, 0),
        reader_(context, ids_),
        room_(context.budget(), IdBlock::bytes(ids_.named)),
        block_(IdBlock::make(room_.data())),
        writer_(context, folder) {
    advance();
  }

  void take(const NotedText& record) {
    const std::string_view key = record.text.substr(0, record.note % (1U << LabelSorter::kKeyLengthBits));
    const std::string_view label = record.text.substr(key.size() + 1);
    while (!key_.empty() && key_ < key) end_node();
    if (key != key_) return;
    if (label_.empty()) label_ = label;
    if (record.text[key.size()] != 0 || label == label_) return;
    throw line_error(file_, record.note >> LabelSorter::kKeyLengthBits,
                     fmt::format("this id has two labels, {} and {}", excerpt(label), excerpt(label_)));
  }

  LabelRecord finish() {
    while (!key_.empty()) end_node();
    return writer_.finish();
  }

 private:
  void end_node() {
    writer_.add(label_);
    label_.clear();
    advance();
  }

  // Leaves the key empty after the last.
  void advance() {
    if (at_ == block_->count) {
      if (next_block_ == ids_.record.blocks) return key_.clear();
      reader_.read(next_block_, rows_[next_block_], *block_);
      ++next_block_;
      at_ = 0;
    }
    make_label_key(key_, block_->first >= ids_.record.left_nodes,
                   ids_.named ? ReadId{0, block_->name(at_)} : ReadId{block_->words[at_]});
    ++at_;
  }

  std::string file_;
  IdFiles ids_;
  TableReader<IdRow> rows_;
  IdBlockReader reader_;
  Buffer<std::byte> room_;
  IdBlock* block_;
  LabelWriter writer_;
  std::uint64_t next_block_ = 0;
  std::uint32_t at_ = 0;
  std::string key_;
  std::string label_;
};

NameRuns sort_labels(Context& context, const Reading& reading, const ImportOptions& options,
                     std::span<const Graph> stored) {
  // The other half is for reading and decompressing.
  LabelSorter sorter(context, context.spare() / 2);
  if (!options.labels.empty()) sort_listed_labels(context, options, reading, sorter);
  constexpr std::size_t kLastSource = 255;
  for (std::size_t i = 0; i < stored.size(); ++i) {
    const auto source = static_cast<unsigned char>(std::min(stored.size() - i, kLastSource));
    if (stored[i].info().labelled) sort_stored_labels(context, stored[i].store(), source, reading, sorter);
  }
  return sorter.finish();
}

}  // namespace

LabelRecord write_labels(Context& context, StagedFolder& folder, const Manifest& manifest, const ImportOptions& options,
                         std::span<const Graph> stored) {
  if (options.labels.empty() && std::ranges::none_of(stored, [](const Graph& graph) { return graph.info().labelled; }))
    return {};
  context.phase("labels");
  NameRuns runs = sort_labels(context, manifest.reading, options, stored);
  LabelMerger merger(context, folder, manifest, printable(options.labels.string()));
  merge_name_runs(context, runs, context.spare(), [&](const NotedText& record) { merger.take(record); });
  return merger.finish();
}

}  // namespace graphmill
