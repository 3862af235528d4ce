#include "results/id_join.hpp"

#include <algorithm>

namespace graphmill {
namespace {

// An answer's high word is its question's number and then, in this many bits, where its piece of text ends.
constexpr unsigned kTextEndBits = 17;
constexpr std::size_t kTextPieceBytes = sizeof(std::uint64_t);
static_assert(kMaxBlockText + kTextPieceBytes < std::size_t{1} << kTextEndBits, "a name and its side must fit");

}  // namespace

IdJoin::IdJoin(Context& context, bool textual, std::size_t memory)
    : context_(&context),
      memory_(std::max<std::size_t>(memory, 2)),
      textual_(textual),
      questions_(context, memory_),
      answers_(context, 0) {}

void IdJoin::answer(const std::function<Value(Ordinal)>& id_of) {
  questions_.sort(memory_ / 2);
  answers_ = Sorter<WideKey>(*context_, memory_ / 2);
  for (; !questions_.empty(); questions_.pop()) {
    const WideKey question = questions_.front();
    const Value id = id_of(Ordinal{static_cast<std::uint32_t>(question.high)});
    if (textual_) {
      push_text(question.low, std::get<std::string_view>(id));
    } else {
      answers_.push({.low = static_cast<std::uint64_t>(std::get<IntegerId>(id)), .high = question.low});
    }
  }
  answers_.sort(memory_);
}

void IdJoin::push_text(std::uint64_t question, std::string_view text) {
  std::size_t end = 0;
  do {
    std::uint64_t piece = 0;
    end += text.copy(reinterpret_cast<char*>(&piece), kTextPieceBytes, end);
    answers_.push({.low = piece, .high = question << kTextEndBits | end});
  } while (end < text.size());
}

Value IdJoin::next(std::string& text) {
  const WideKey first = answers_.front();
  if (!textual_) {
    answers_.pop();
    return IntegerId{first.low};
  }
  text.clear();
  for (; !answers_.empty() && answers_.front().high >> kTextEndBits == first.high >> kTextEndBits; answers_.pop()) {
    const WideKey& piece = answers_.front();
    const std::size_t end = piece.high % (std::size_t{1} << kTextEndBits);
    text.append(reinterpret_cast<const char*>(&piece.low), end - text.size());
  }
  return std::string_view(text);
}

}  // namespace graphmill
