// Finds the ids of any number of ordinals within fixed memory: it sorts the questions by ordinal, answers them in one
// pass over the ids, and sorts the answers back. Text travels through the second sort in pieces of a word.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "sort/sorter.hpp"
#include "store/ids.hpp"

namespace graphmill {

// Reading a block of ids takes about as long as joining this many cells.
inline constexpr std::uint64_t kCellsPerBlockRead = 256;

class IdJoin {
 public:
  // `textual` says whether the answers are text or integer ids.
  IdJoin(Context& context, bool textual, std::size_t memory);

  void ask(Ordinal ordinal) { questions_.push({.low = asked_++, .high = static_cast<std::uint32_t>(ordinal)}); }
  // Ends the questions. `id_of` is called with ascending ordinals.
  void answer(const std::function<Value(Ordinal)>& id_of);
  // The answers, in the order asked. One that is text is put in `text`.
  Value next(std::string& text);

 private:
  void push_text(std::uint64_t question, std::string_view text);

  Context* context_;
  std::size_t memory_;
  bool textual_;
  Sorter<WideKey> questions_;
  std::uint64_t asked_ = 0;
  Sorter<WideKey> answers_;
};

}  // namespace graphmill
