// Setting bits from any thread.
#pragma once

#include <atomic>
#include <cstdint>

namespace graphmill {

// Nearly always the bit is set already. Testing first then keeps the line shared between the processors' caches.
template <class Word>
void add_shared_bit(Word& word, Word bit) {
  const std::atomic_ref shared(word);
  if ((shared.load(std::memory_order_relaxed) & bit) == 0) shared.fetch_or(bit, std::memory_order_relaxed);
}

// NOLINTNEXTLINE(readability-non-const-parameter): it is written through the template
inline void set_shared_bit(std::uint64_t* words, std::uint64_t place) {
  add_shared_bit(words[place / 64], std::uint64_t{1} << place % 64);
}

}  // namespace graphmill
