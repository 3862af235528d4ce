// One thread's share of the map: it zips blocks of node records with pages of the node file, and runs the program.
#pragma once

#include <array>
#include <optional>

#include "engine/map_plan.hpp"
#include "external/page_io.hpp"
#include "io/async_read.hpp"

namespace graphmill {

class Mapper {
 public:
  // It serves any plan with the columns of this one. It uses `reader` and `page` only in run().
  Mapper(const NodeFile& states, unsigned worker, const MapPlan& plan, PageScanner& reader, const Page& page);

  // Takes stretches until none is left, reading each while it maps the one before. Returns the number of blocks.
  std::uint64_t run(MapPlan& plan, const detail::Kernel& kernel, detail::Outbox& outbox, Round& round);

 private:
  struct Load {
    Stretch stretch;
    std::array<std::optional<AsyncRead>, kColumnCount> reads;
  };
  using ColumnBytes = std::array<Bytes, kColumnCount>;

  [[nodiscard]] std::uint32_t first_page(const BlockEntry& entry) const {
    return entry.first_node >> states_->page_bits();
  }
  [[nodiscard]] std::uint32_t end_page(const BlockEntry& entry) const {
    return ((entry.first_node + entry.nodes - 1) >> states_->page_bits()) + 1;
  }
  [[nodiscard]] std::uint32_t pages_wanted(const Stretch& stretch) const;
  void load_page(std::uint32_t page, std::uint32_t wanted_end);
  void start(MapPlan& plan, Load& load);
  detail::Records decode(const MapPlan& plan, const Stretch& stretch, const Stretch::Block& block,
                         const ColumnBytes& bytes);
  // Loads a page, and says whether it has an active node in the block.
  bool has_active(std::uint32_t page, const BlockEntry& entry, std::uint32_t wanted_end);

  const NodeFile* states_;
  unsigned worker_;
  std::array<Load, 2> loads_;
  BlockCodec codec_;
  Buffer<std::uint32_t> starts_;
  Buffer<Node> targets_;
  std::array<Buffer<double>, kColumnCount> reals_;
  PageScanner* reader_;
  Page page_;
  std::uint32_t page_number_ = kNoPage;
};

}  // namespace graphmill
