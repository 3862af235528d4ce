// The table is sorted into id order, and merged with the graph's ids.
#include "derive/node_images.hpp"

#include <fmt/format.h>

#include "external/text_sorter.hpp"
#include "formats/batcher.hpp"
#include "formats/faults.hpp"
#include "formats/id_list.hpp"
#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "import/id_cursor.hpp"
#include "io/memory_plan.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kImageFrameBytes = 256 * kKiB;

// Takes the prefix off an id of a bipartite graph.
Side take_side(std::string_view& id, const GraphInfo& info, Side otherwise) {
  if (info.bipartite && take_prefix(id, kLeftPrefix)) return Side::left;
  return info.bipartite && take_prefix(id, kRightPrefix) ? Side::right : otherwise;
}

// The rows of a map, in id order, and one for each id.
template <class Id>
class SortedMap {
 public:
  SortedMap(Context& context, const Store& store, const ImportOptions& options)
      : sorter_(context, context.spare() / 2) {  // the other half is for reading and decompressing
    if (!options.map.empty()) read(context, store, options);
    sorter_.sort(spare_after(context, 3 * kCursorBytes));
  }

  [[nodiscard]] bool empty() const { return sorter_.empty(); }
  [[nodiscard]] std::pair<Side, Id> key() const {
    const std::string_view key = sorter_.front().key;
    if constexpr (std::is_integral_v<Id>) {
      return {static_cast<Side>(key[0]), big_endian(number_in<std::uint64_t>(key.substr(1)))};
    } else {
      return {static_cast<Side>(key[0]), key.substr(1)};
    }
  }

  // The image of key(), which lasts until the next call. Throws InputError if it has another.
  std::string_view take() {
    key_ = sorter_.front().key;
    image_ = image();
    for (sorter_.pop(); !empty() && sorter_.front().key == key_; sorter_.pop()) {
      if (image() == image_) continue;
      const auto [file, line] = number_in<Origin>(sorter_.front().value);
      throw line_error(files_[file], line,
                       fmt::format("the id {} has two new ids, {} and {}", excerpt(fmt::to_string(key().second)),
                                   excerpt(image()), excerpt(image_)));
    }
    return image_;
  }

  void pass_over(UnknownRows& unknown, bool bipartite) {
    const auto [side, id] = key();
    const std::string_view prefix = side == Side::right ? kRightPrefix : kLeftPrefix;
    const auto origin = number_in<Origin>(sorter_.front().value);
    unknown.add(fmt::format("{}{}", bipartite ? prefix : "", id), files_[origin.file], {origin.file, origin.line});
    take();
  }

 private:
  struct [[gnu::packed]] Origin {
    std::uint32_t file;
    std::uint64_t line;
  };

  [[nodiscard]] std::string_view image() const { return sorter_.front().value.substr(sizeof(Origin)); }

  void read(Context& context, const Store& store, const ImportOptions& options) {
    IdLookup ids(context, store);
    const ListHints hints{.value = ListValue::id,
                          .integers = std::is_integral_v<Id>,
                          .is_node = [&](std::string_view id) { return ids.find(id).has_value(); },
                          .encoding = options.encoding,
                          .refuses_wide_rows = true};
    read_node_list(context, options.map, hints, [&](const ListedNode& row) {
      if (!row.value) throw BadLine("it has no new id; --map takes a table of id and new id");
      if (row.value->empty()) return;
      std::string_view image = *row.value;
      take_side(image, store.info(), Side::left);
      read_id(image, true);
      std::string_view text = row.id;
      const auto side = static_cast<char>(take_side(text, store.info(), Side::left));
      const ReadId id = read_id(text, store.info().named);
      const std::uint64_t word = big_endian(id.integer);
      if (files_.empty() || files_.back() != row.file) files_.emplace_back(row.file);
      const Origin origin{static_cast<std::uint32_t>(files_.size() - 1), row.line};
      sorter_.push({text_of_number(side), std::is_integral_v<Id> ? text_of_number(word) : id.name},
                   {text_of_number(origin), *row.value});
    });
  }

  TextSorter sorter_;
  std::vector<std::string> files_;
  std::string key_;
  std::string image_;
};

}  // namespace

struct [[gnu::packed]] NodeImages::Head {
  Node node;
  std::uint8_t node_class;
  bool right;
  bool renamed = false;
  std::uint32_t size = 0;
};

NodeImages::NodeImages(Context& context, const Store& store, const ImportOptions& options, bool swaps_sides)
    : context_(context), store_(store), swaps_sides_(swaps_sides), stream_(context) {
  context.phase("map");
  UnknownRows unknown;
  with_id_type(store, [&]<class Id>(Id) { unknown = join<Id>(options); });
  // An earlier step may have dropped the nodes on purpose.
  if (!options.largest_component && options.keep_nodes.empty()) unknown.warn(context, store, "--map");
}

template <class Id>
UnknownRows NodeImages::join(const ImportOptions& options) {
  SortedMap<Id> map(context_, store_, options);
  RecordWriter out(context_.budget(), stream_, kImageFrameBytes);
  UnknownRows unknown;
  bool matched = false;
  for (IdCursor<Id> ids(context_, store_); !ids.empty(); ids.pop()) {
    const auto [side, id] = ids.key();
    const auto own = fmt::to_string(id);
    Head head{ids.node(), static_cast<std::uint8_t>(ids.node_class()), side == Side::right};
    while (!map.empty() && map.key() < ids.key()) map.pass_over(unknown, store_.info().bipartite);
    if (map.empty() || map.key() != ids.key()) {
      named_ = named_ || store_.info().named;
      put(out, head, own);
      continue;
    }
    matched = true;
    std::string_view image = map.take();
    const Side new_side = take_side(image, store_.info(), side);
    // Among names, 1e3 is not 1000.
    const bool plain = std::is_integral_v<Id> || image.find_first_not_of("0123456789") == std::string_view::npos;
    named_ = named_ || !plain || !parse_integer_id(image);
    mixes_sides_ = mixes_sides_ || new_side != side;
    head.right = new_side == Side::right;
    head.renamed = image != own || new_side != side;
    put(out, head, image);
  }
  out.finish();
  while (!map.empty()) map.pass_over(unknown, store_.info().bipartite);
  if (!matched && !options.map.empty()) {
    context_.warn(fmt::format("--map changes nothing, since {} lists none of the graph's nodes",
                              printable(options.map.string())));
  }
  return matched ? unknown : UnknownRows();
}

void NodeImages::put(RecordWriter& out, Head head, std::string_view id) {
  head.size = static_cast<std::uint32_t>(id.size());
  out.put(head, bytes_of(id));
}

void NodeImages::for_each(const std::function<void(const NodeImage&)>& take) {
  std::string name;
  for (RecordReader in(context_, stream_, Pass::keep); !in.empty();) {
    const auto head = in.get<Head>();
    std::string_view id = text_of(in.tail(head.size));
    if (mixes_sides_) id = name.assign(head.right ? kRightPrefix : kLeftPrefix).append(id);
    if (id.size() > kMaxNameBytes) throw InputError(fmt::format("the new id {} is too long", excerpt(id)));
    const bool right = bipartite() && head.right != swaps_sides_;
    take({head.node, head.node_class, right ? Side::right : Side::left, id, head.renamed});
  }
}

}  // namespace graphmill
