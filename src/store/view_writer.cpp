#include "store/view_writer.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

#include "io/checksum.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kIndexSpoolBytes = kMiB;
// The codec, and a block's degrees and targets.
constexpr std::size_t kEncoderFixedBytes = 840 * kKiB;

std::size_t column_buffer_bytes(const Context& context) {
  return context.direct_io() ? context.extent_bytes() : 256 * kKiB;
}

bool has_column(const ViewShape& shape, Column column) {
  return column == kArcs || (column == kWeights ? shape.weighted : shape.timed);
}

std::size_t real_columns(const ViewShape& shape) { return (shape.weighted ? 1 : 0) + (shape.timed ? 1 : 0); }

std::size_t max_encoded_bytes(const ViewShape& shape) {
  return sizeof(EncodedBlock) + BlockCodec::kMaxArcBytes + real_columns(shape) * BlockCodec::kMaxRealBytes;
}

}  // namespace

std::size_t ViewWriter::bytes(const Context& context, const ViewShape& shape) {
  return kIndexSpoolBytes + (1 + real_columns(shape)) * column_buffer_bytes(context);
}

ViewWriter::ViewWriter(Context& context, StagedFolder& folder, View view, const ViewShape& shape)
    : folder_(&folder), view_(view), nodes_(shape.nodes), rows_(context) {
  for (const Column column : {kArcs, kWeights, kTimes}) {
    if (has_column(shape, column))
      columns_[column].emplace(folder, column_file_name(view, column), column_buffer_bytes(context));
  }
}

const std::byte* ViewWriter::append(const EncodedBlock& block, const std::byte* columns) {
  BlockRow row = next_;
  row.first_node = block.cut.first_node;
  row.hub = block.cut.hub ? 1 : 0;
  next_.first_arc += block.cut.arcs;
  for (unsigned column = 0; column < kColumnCount; ++column) {
    auto& file = columns_[column];
    if (!file) continue;
    file->write({columns, block.sizes[column]});
    columns += block.sizes[column];
    row.columns[column].checksum = block.checksums[column];
    next_.columns[column].offset = file->size();
  }
  rows_.push(row);
  return columns;
}

void ViewWriter::finish(ViewRecord& record) {
  record.arcs = next_.first_arc;
  record.blocks = rows_.size();
  next_.first_node = static_cast<Node>(nodes_);
  rows_.push(next_);
  rows_.finish();
  for (auto& file : columns_) {
    if (file) record.files.push_back(file->close());
    file.reset();
  }
  const TableRecord index = write_table(*folder_, index_file_name(view_), [&](const RowTaker& take) {
    for (auto rows = rows_.read(); !rows.empty(); rows.pop()) take(row_bytes(rows.front()));
  });
  record.files.push_back(index.file);
  record.seal = index.seal;
}

std::size_t BlockEncoder::bytes(const ViewShape& shape) {
  return kEncoderFixedBytes + real_columns(shape) * kMaxBlockArcs * sizeof(double) + max_encoded_bytes(shape);
}

BlockEncoder::BlockEncoder(Budget& budget, const ViewShape& shape, std::size_t backlog_bytes)
    : codec_(budget, shape.nodes),
      ends_(budget, kMaxBlockNodes),
      targets_(budget, kMaxBlockArcs),
      backlog_bytes_(backlog_bytes),
      encoded_(budget, backlog_bytes + max_encoded_bytes(shape)) {
  constexpr double kInfinite = std::numeric_limits<double>::infinity();
  ranges_.fill({kInfinite, -kInfinite});
  for (const Column column : {kWeights, kTimes}) {
    if (has_column(shape, column)) reals_[column] = {budget, kMaxBlockArcs};
  }
}

void BlockEncoder::encode(const BlockCut& cut) {
  EncodedBlock block{.cut = cut};
  std::byte* const header = encoded_.data() + used_;
  std::byte* out = header + sizeof block;
  for (const Column column : {kArcs, kWeights, kTimes}) {
    if (column != kArcs && reals_[column].empty()) continue;
    const Bytes bytes(out, column == kArcs ? encode_arcs(cut, out) : encode_reals(cut, column, out));
    block.sizes[column] = static_cast<std::uint32_t>(bytes.size());
    block.checksums[column] = checksum(bytes);
    out += bytes.size();
  }
  std::memcpy(header, &block, sizeof block);
  used_ = static_cast<std::size_t>(out - encoded_.data());
}

std::byte* BlockEncoder::encode_arcs(const BlockCut& cut, std::byte* out) {
  const std::span degrees = ends_.span().first(cut.nodes);
  std::uint32_t start = 0;
  for (std::uint32_t& entry : degrees) {
    const std::uint32_t end = std::max(start, entry);
    entry = end - start;
    start = end;
  }
  out = codec_.encode_arcs(degrees, targets_.span().first(cut.arcs), out);
  std::fill(degrees.begin(), degrees.end(), 0);
  return out;
}

std::byte* BlockEncoder::encode_reals(const BlockCut& cut, Column column, std::byte* out) {
  const std::span values = reals_[column].span().first(cut.arcs);
  Range range = ranges_[column];
  for (const double value : values) range = {std::min(range.least, value), std::max(range.greatest, value)};
  ranges_[column] = range;
  return codec_.encode_reals(values, out);
}

void BlockEncoder::flush(ViewWriter& writer) {
  for (const std::byte* at = encoded_.data(); at != encoded_.data() + used_;) {
    EncodedBlock block;
    std::memcpy(&block, at, sizeof block);
    at = writer.append(block, at + sizeof block);
  }
  used_ = 0;
}

}  // namespace graphmill
