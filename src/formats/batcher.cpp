#include "formats/batcher.hpp"

#include <algorithm>

#include "formats/faults.hpp"
#include "formats/ids_text.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"

namespace graphmill {
namespace {

// Few enough to stay in the second-level cache between the parser and the sink.
constexpr std::size_t kBatchIds = 4096;
constexpr std::size_t kBatchNameBytes = 2 * kMaxNameBytes;

}  // namespace

ReadId read_id(std::string_view text, bool named) {
  if (text.empty()) throw BadLine("an id is empty");
  if (!named) {
    if (const std::optional<std::uint64_t> integer = parse_integer_id(text)) return {*integer};
    if (is_infinity_word(text)) {
      throw BadLine(
          fmt::format("{} is a distance, not a node; with --format adjacency, a distance may stand before a "
                      "list, or after a tab or a bar",
                      excerpt(text)));
    }
    if (is_integer_list(text) && !might_be_thousands(text, ',')) {
      throw BadLine(
          fmt::format("{} is a list, not an id; if it lists neighbours, use --format adjacency, or --split in a table",
                      excerpt(text)));
    }
    throw BadLine(fmt::format("{} is not an integer id, from 0 to 2^64-1; to read all ids as names, use --ids string",
                              excerpt(text)));
  }
  if (text.size() > kMaxNameBytes) {
    throw BadLine(fmt::format("the name {} is longer than the limit of {} bytes", excerpt(text), kMaxNameBytes));
  }
  if (!is_utf8(text)) {
    throw BadLine(
        fmt::format("the name {} is not UTF-8; give the file's encoding, such as --encoding cp1252", excerpt(text)));
  }
  return {0, text};
}

Batcher::Column::Column(Budget& budget, bool named) {
  if (named) {
    names = Buffer<std::string_view>(budget, kBatchIds);
    text_ = Buffer<char>(budget, kBatchNameBytes);
  } else {
    integers = Buffer<std::uint64_t>(budget, kBatchIds);
  }
}

void Batcher::Column::add(const ReadId& id) {
  if (names.empty()) {
    integers[count++] = id.integer;
    return;
  }
  char* const start = text_.data() + used_;
  char* const end = id.name.empty() ? write_number(start, id.integer) : start + id.name.copy(start, id.name.size());
  names[count++] = {start, end};
  used_ = static_cast<std::size_t>(end - text_.data());
}

bool Batcher::Column::full() const { return count == kBatchIds || used_ > kBatchNameBytes - kMaxNameBytes; }

IdSpan Batcher::Column::ids() const {
  return names.empty() ? IdSpan{integers.span().first(count), {}} : IdSpan{{}, names.span().first(count)};
}

Batcher::Batcher(Budget& budget, const Reading& reading, unsigned worker)
    : worker_(worker),
      weighted_(reading.weighted),
      timed_(reading.timed),
      sources_(budget, reading.named),
      targets_(budget, reading.named),
      nodes_(budget, reading.named),
      weights_(budget, kBatchIds),
      times_(budget, kBatchIds) {}

void Batcher::add_edge(const ReadId& source, const ReadId& target, double weight, double time) {
  weights_[sources_.count] = weight;
  times_[sources_.count] = time;
  sources_.add(source);
  targets_.add(target);
  if (sources_.full() || targets_.full()) flush_edges();
}

void Batcher::add_node(const ReadId& node, Side side) {
  if (side != side_) flush_nodes();
  side_ = side;
  nodes_.add(node);
  if (nodes_.full()) flush_nodes();
}

void Batcher::add_numbered_nodes(Context& context, std::uint64_t count, Side side) {
  for (std::uint64_t node = 1; node <= count; ++node) {
    if (node % kBatchIds == 0) context.check();
    add_node({node}, side);
  }
}

void Batcher::flush() {
  flush_edges();
  flush_nodes();
}

EdgeBuffer Batcher::free_space() {
  const std::size_t used = sources_.count;
  const auto rest = [used](auto& buffer) { return buffer.empty() ? nullptr : &buffer[used]; };
  return {rest(sources_.integers), rest(targets_.integers), rest(weights_),      rest(times_),
          kBatchIds - used,        rest(sources_.names),    rest(targets_.names)};
}

void Batcher::added(std::size_t edges) {
  sources_.count += edges;
  targets_.count += edges;
  if (sources_.full()) flush_edges();
}

void Batcher::mark() {
  flush_edges();
  unsent_since_mark_ = true;
}

bool Batcher::undo() {
  sources_.clear();
  targets_.clear();
  return unsent_since_mark_;
}

void Batcher::flush_edges() {
  const std::size_t count = sources_.count;
  if (count == 0) return;
  const EdgeBatch batch{sources_.ids(), targets_.ids(), weights_.span().first(weighted_ ? count : 0),
                        times_.span().first(timed_ ? count : 0)};
  sources_.clear();
  targets_.clear();
  unsent_since_mark_ = false;
  sink_->add_edges(worker_, batch);
}

void Batcher::flush_nodes() {
  if (nodes_.count == 0) return;
  const IdSpan nodes = nodes_.ids();
  nodes_.clear();
  sink_->add_nodes(worker_, nodes, side_);
}

}  // namespace graphmill
