#include "formats/bvgraph/successors.hpp"

#include <algorithm>

namespace graphmill {
namespace {

// The window's lists, the one being decoded, and its two parts.
std::span<std::uint32_t> list_head(std::span<std::uint32_t> buffer, const BvParameters& parameters, std::size_t list) {
  const std::size_t each = buffer.size() / (parameters.window + 3);
  return buffer.subspan(list * each, each);
}

// Even codes count up from `node` and odd ones down. A result below 0 wraps round to one that is no node.
std::uint64_t at_signed_gap(std::uint64_t node, std::uint64_t code) {
  return code % 2 == 0 ? node + code / 2 : node - code / 2 - 1;
}

BadLine overfull_list() { return BadLine{"its list is longer than its degree"}; }

}  // namespace

SuccessorDecoder::SuccessorDecoder(InputStream& stream, const BvParameters& parameters, std::span<std::uint32_t> buffer)
    : parameters_(parameters),
      bits_(stream, parameters.k),
      copied_(stream.context(), list_head(buffer, parameters, 0)),
      in_intervals_(stream.context(), list_head(buffer, parameters, 1)) {
  for (std::size_t list = 0; list <= parameters.window; ++list) {
    recent_.emplace_back(stream.context(), list_head(buffer, parameters, 2 + list));
  }
}

const NumberList& SuccessorDecoder::decode(std::uint64_t node) {
  NumberList& list = list_of(node);
  list.clear();
  const std::uint64_t degree = bits_.read(parameters_.outdegrees);
  if (degree == 0) return list;
  if (degree > std::min(parameters_.nodes, parameters_.arcs)) {
    throw BadLine(fmt::format("its degree, {}, is more than the graph's nodes or arcs", degree));
  }
  copied_.clear();
  in_intervals_.clear();
  if (parameters_.window > 0) read_copied(node);
  if (copied_.size() > degree) throw overfull_list();
  if (copied_.size() < degree && parameters_.shortest_interval > 0) read_intervals(node, degree - copied_.size());
  merge_with_residuals(node, degree - copied_.size() - in_intervals_.size());
  list.finish();
  return list;
}

// Blocks are copied and skipped by turns. The last one is not written, and takes what is left.
void SuccessorDecoder::read_copied(std::uint64_t node) {
  const std::uint64_t back = bits_.read(parameters_.references);
  if (back == 0) return;
  if (back > std::min(node, parameters_.window)) throw BadLine("it refers to a list outside the window");
  const NumberList& model = list_of(node - back);
  NumberList::Cursor cursor(model);
  std::uint64_t left = model.size();
  const std::uint64_t blocks = bits_.read(parameters_.block_counts);
  for (std::uint64_t block = 0; block < blocks + 1 - blocks % 2; ++block) {
    const std::uint64_t length = block == blocks ? left : bits_.read(parameters_.blocks) + (block == 0 ? 0 : 1);
    if (length > left) throw BadLine("it copies past the end of the list that it refers to");
    left -= length;
    for (std::uint64_t i = 0; i < length; ++i) {
      const std::uint32_t successor = cursor.next();
      if (block % 2 == 0) copied_.push(successor);
    }
  }
  copied_.finish();
}

void SuccessorDecoder::read_intervals(std::uint64_t node, std::uint64_t most) {
  const std::uint64_t intervals = bits_.read(BitCode::gamma);
  for (std::uint64_t interval = 0, end = 0; interval < intervals; ++interval) {
    const std::uint64_t gap = bits_.read(BitCode::gamma);
    const std::uint64_t first = checked(interval == 0 ? at_signed_gap(node, gap) : end + gap + 1);
    const std::uint64_t length = bits_.read(BitCode::gamma) + parameters_.shortest_interval;
    if (length > most - in_intervals_.size()) throw overfull_list();
    end = checked(first + length - 1) + 1;
    for (std::uint64_t successor = first; successor < end; ++successor) in_intervals_.push(successor);
  }
  in_intervals_.finish();
}

void SuccessorDecoder::merge_with_residuals(std::uint64_t node, std::uint64_t residuals) {
  NumberList& list = list_of(node);
  NumberList::Cursor copied(copied_);
  NumberList::Cursor in_intervals(in_intervals_);
  std::uint32_t next_copied = copied.next();
  std::uint32_t next_in_interval = in_intervals.next();
  // A successor that two parts hold shows as a tie.
  const auto push_those_below = [&](std::uint64_t bound) {
    for (std::uint32_t least = 0; (least = std::min(next_copied, next_in_interval)) <= bound && least != kNoNode;) {
      if (least == bound || next_copied == next_in_interval) throw BadLine("its list holds a successor twice");
      list.push(least);
      if (least == next_copied) {
        next_copied = copied.next();
      } else {
        next_in_interval = in_intervals.next();
      }
    }
  };
  for (std::uint64_t i = 0, successor = 0; i < residuals; ++i) {
    const std::uint64_t gap = bits_.read(parameters_.residuals);
    successor = checked(i == 0 ? at_signed_gap(node, gap) : successor + gap + 1);
    push_those_below(successor);
    list.push(successor);
  }
  push_those_below(kNoNode);
}

std::uint64_t SuccessorDecoder::checked(std::uint64_t successor) const {
  if (successor >= parameters_.nodes) throw BadLine("one of its successors is no node");
  return successor;
}

}  // namespace graphmill
