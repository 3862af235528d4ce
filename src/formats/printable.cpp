#include "formats/printable.hpp"

#include <array>
#include <charconv>
#include "formats/text.hpp"

namespace graphmill {

bool Character::is_control() const {
  const bool c0_or_c1 = code < 0x20 || (code >= 0x7f && code < 0xa0);
  const bool reorders = (code >= 0x202a && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
  return !valid || c0_or_c1 || reorders;
}

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1, true};
  if (lead < 0xc2 || lead > 0xf4) return {};
  const std::size_t bytes = 2U + (lead >= 0xe0 ? 1U : 0U) + (lead >= 0xf0 ? 1U : 0U);
  if (text.size() < bytes) return {};
  char32_t code = lead & (0x7fU >> bytes);
  for (std::size_t i = 1; i < bytes; ++i) {
    const auto next = static_cast<unsigned char>(text[i]);
    if ((next & 0xc0) != 0x80) return {};
    code = code << 6 | (next & 0x3fU);
  }
  constexpr std::array<char32_t, 5> kLeastOfLength = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  if (code < kLeastOfLength[bytes] || code > 0x10ffff || surrogate) return {};
  return {code, bytes, true};
}

void append_escaped(std::string& out, std::string_view bytes) {
  constexpr std::string_view kHexDigits = "0123456789abcdef";
  constexpr std::string_view kSpecial = "\t\n\r\\";
  constexpr std::string_view kLetters = "tnr\\";
  for (const char byte : bytes) {
    const auto value = static_cast<unsigned char>(byte);
    if (const std::size_t special = kSpecial.find(byte); special != std::string_view::npos) {
      out += {'\\', kLetters[special]};
    } else {
      out += {'\\', 'x', kHexDigits[value >> 4U], kHexDigits[value & 0xfU]};
    }
  }
}

std::string without_escapes(std::string_view text) {
  constexpr std::string_view kLetters = "tnr\\";
  constexpr std::string_view kMeanings = "\t\n\r\\";
  std::string plain;
  while (plain += take_while(text, [](char c) { return c != '\\'; }), take_char(text, '\\')) {
    unsigned byte = 0;
    if (!text.empty() && contains(kLetters, text[0])) {
      plain += kMeanings[kLetters.find(text[0])];
      text.remove_prefix(1);
    } else if (text.size() >= 3 && text[0] == 'x' &&
               std::from_chars(&text[1], text.data() + 3, byte, 16).ptr == text.data() + 3) {
      plain += static_cast<char>(byte);
      text.remove_prefix(3);
    } else {
      plain += '\\';
    }
  }
  return plain;
}

std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const Character character = first_character(text);
    const std::string_view bytes = text.substr(0, character.bytes);
    if (character.is_control()) {
      append_escaped(out, bytes);
    } else {
      out += bytes;
    }
    text.remove_prefix(character.bytes);
  }
  return out;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kExcerptBytes = 60;
  std::size_t length = 0;
  while (length < text.size() && length < kExcerptBytes) length += first_character(text.substr(length)).bytes;
  std::string out = "'";
  out += printable(text.substr(0, length));
  out += length < text.size() ? "...'" : "'";
  return out;
}

}  // namespace graphmill
