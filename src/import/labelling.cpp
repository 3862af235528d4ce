#include "import/labelling.hpp"

#include <algorithm>
#include <string>

#include "external/text_sorter.hpp"
#include "formats/batcher.hpp"
#include "formats/faults.hpp"
#include "formats/id_list.hpp"
#include "formats/ids_text.hpp"
#include "formats/own_labels.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"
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

// A record's key is an id's, a byte for the label's source (the one that counts is least) and the label.
struct LabelOrigin {
  std::uint64_t line;
  std::uint64_t id_key_bytes;
};

void push_label(TextSorter& sorter, std::string_view key, unsigned char source, std::string_view label,
                std::uint64_t line) {
  sorter.push({key, text_of_number(source), label}, {text_of_number(LabelOrigin{line, key.size()})});
}

void sort_listed_labels(Context& context, const ImportOptions& options, const Reading& reading, TextSorter& sorter) {
  std::string key;
  bool any = false;
  const ListHints hints{
      .value = ListValue::label, .integers = !reading.named, .encoding = options.encoding, .quiet = true};
  read_node_list(context, options.labels, hints, [&](const ListedNode& node) {
    any = any || node.value;
    const std::string_view label = node.value.value_or("");
    if (label.empty()) return;
    read_id(label, true);  // a label has a name's limits
    make_label_key(key, node.id, reading);
    push_label(sorter, key, 0, label, node.line);
  });
  if (!any)
    throw file_error(printable(options.labels.string()), "it has no column of labels; a list of nodes is for --nodes");
}

void sort_stored_labels(Context& context, const Store& store, unsigned char source, const Reading& reading,
                        TextSorter& sorter) {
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
    push_label(sorter, key, source, label, 0);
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
        buffer_(context.budget(), IdBlock::bytes(ids_.named)),
        block_(IdBlock::make(buffer_.data())),
        writer_(context, folder) {
    advance();
  }

  void take(const TextRecord& record) {
    const auto [line, id_key_bytes] = number_in<LabelOrigin>(record.value);
    const std::string_view key = record.key.substr(0, id_key_bytes);
    const std::string_view label = record.key.substr(key.size() + 1);
    while (!key_.empty() && key_ < key) end_node();
    if (key != key_) return;
    if (label_.empty()) label_ = label;
    if (record.key[key.size()] != 0 || label == label_) return;
    throw line_error(file_, line, fmt::format("this id has two labels, {} and {}", excerpt(label), excerpt(label_)));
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
  Buffer<std::byte> buffer_;
  IdBlock* block_;
  LabelWriter writer_;
  std::uint64_t next_block_ = 0;
  std::uint32_t at_ = 0;
  std::string key_;
  std::string label_;
};

void sort_labels(Context& context, const Reading& reading, const ImportOptions& options, std::span<const Graph> stored,
                 const Inputs& files, TextSorter& sorter) {
  if (!options.labels.empty()) sort_listed_labels(context, options, reading, sorter);
  if (!files.empty()) {
    read_own_labels(context, files, options,
                    [&, key = std::string()](std::string_view id, std::string_view label, std::uint64_t line) mutable {
                      if (label.empty()) return;
                      read_id(label, true);
                      make_label_key(key, id, reading);
                      push_label(sorter, key, 1, label, line);
                    });
  }
  constexpr std::size_t kLastSource = 255;
  for (std::size_t i = 0; i < stored.size(); ++i) {
    const auto source = static_cast<unsigned char>(std::min(stored.size() - i, kLastSource));
    if (stored[i].info().labelled) sort_stored_labels(context, stored[i].store(), source, reading, sorter);
  }
}

LabelRecord sort_and_write(Context& context, StagedFolder& folder, const Manifest& manifest, std::string file,
                           const std::function<void(TextSorter&)>& fill) {
  context.phase("labels");
  TextSorter sorter(context, context.spare() / 2);  // the other half is for reading and decompressing
  fill(sorter);
  LabelMerger merger(context, folder, manifest, std::move(file));
  for (sorter.sort(context.spare()); !sorter.empty(); sorter.pop()) merger.take(sorter.front());
  return merger.finish();
}

}  // namespace

LabelRecord write_labels(Context& context, StagedFolder& folder, const Manifest& manifest, const ImportOptions& options,
                         std::span<const Graph> stored, const Inputs& files) {
  const bool has_own = !files.empty() && manifest.reading.schema && manifest.reading.schema->has_labels;
  if (options.labels.empty() && !has_own &&
      std::ranges::none_of(stored, [](const Graph& graph) { return graph.info().labelled; }))
    return {};
  return sort_and_write(context, folder, manifest, printable(options.labels.string()), [&](TextSorter& sorter) {
    sort_labels(context, manifest.reading, options, stored, has_own ? files : Inputs(), sorter);
  });
}

LabelRecord write_labels(Context& context, StagedFolder& folder, const Manifest& manifest,
                         const std::function<void(const LabelTaker&)>& list) {
  return sort_and_write(context, folder, manifest, {}, [&](TextSorter& sorter) {
    std::string key;
    list([&](Side side, std::string_view id, std::string_view label) {
      make_label_key(key, side == Side::right, read_id(id, manifest.reading.named));
      push_label(sorter, key, 1, label, 0);
    });
  });
}

}  // namespace graphmill
