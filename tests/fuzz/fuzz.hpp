// What the fuzzers share. A finding is a crash, a sanitizer's report, a stray exception or a broken promise.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string_view>

namespace graphmill::fuzz {

// Each program defines this.
void try_input(std::string_view input);

inline void promise(bool kept, const char* what) {
  if (!kept) throw std::logic_error(what);
}

// Takes a choice off the end of the input, so that a real file is still a useful seed.
inline unsigned take_choice(std::string_view& input) {
  if (input.empty()) return 0;
  const auto choice = static_cast<unsigned char>(input.back());
  input.remove_suffix(1);
  return choice;
}

}  // namespace graphmill::fuzz

// NOLINTNEXTLINE(misc-definitions-in-headers, readability-identifier-naming): each program includes this once
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  graphmill::fuzz::try_input({reinterpret_cast<const char*>(data), size});
  return 0;
}
