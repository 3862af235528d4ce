// The cells of tasks, which wait in scratch until their ids have been joined.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "external/spool.hpp"
#include "graphmill/types.hpp"

namespace graphmill {

// A task is its count of cells, and then one column after another, since like cells compress best together.
class CellSpool {
 public:
  CellSpool(Context& context, std::size_t width) : width_(width), spool_(context) {}

  void push(std::span<const Cell> cells) {
    spool_.push({cells.size(), 0});
    for (std::size_t column = 0; column < width_; ++column) {
      for (std::size_t i = column; i < cells.size(); i += width_) {
        spool_.push({std::visit([](auto cell) { return word_of(cell); }, cells[i]), cells[i].index()});
      }
    }
  }
  void finish() {
    spool_.finish();
    reader_.emplace(spool_.read());
  }
  // The next task; false if there is none.
  bool take(std::vector<Cell>& cells) {
    if (reader_->empty()) return false;
    cells.resize(pop().word);
    for (std::size_t column = 0; column < width_; ++column) {
      for (std::size_t i = column; i < cells.size(); i += width_) cells[i] = cell_of(pop());
    }
    return true;
  }

 private:
  struct Stored {
    std::uint64_t word;
    std::uint64_t index;
  };

  static std::uint64_t word_of(std::uint64_t count) { return count; }
  static std::uint64_t word_of(double real) { return std::bit_cast<std::uint64_t>(real); }
  static std::uint64_t word_of(Ordinal node) { return static_cast<std::uint32_t>(node); }
  static Cell cell_of(Stored cell) {
    if (cell.index == Cell(cell.word).index()) return cell.word;
    if (cell.index == Cell(0.0).index()) return std::bit_cast<double>(cell.word);
    return Ordinal{static_cast<std::uint32_t>(cell.word)};
  }
  Stored pop() {
    const Stored cell = reader_->front();
    reader_->pop();
    return cell;
  }

  std::size_t width_;
  Spool<Stored> spool_;
  std::optional<Spool<Stored>::Reader> reader_;
};

}  // namespace graphmill
