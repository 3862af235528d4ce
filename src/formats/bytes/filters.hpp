// Boost.Iostreams filter chains over a source of bytes. Only filters.cpp sees Boost.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "formats/bytes/decoder_memory.hpp"

namespace graphmill {

// Fills the space unless the bytes end first, and returns how many it wrote.
using ByteSource = std::function<std::size_t(std::span<char> buffer)>;

// The buffers of a decompressing chain, an archive and a converting chain together, with gzip's state.
inline constexpr std::size_t kFilterBytes = 640 * kKiB;

// "gzip", "bzip2", "xz" or "zstd" by a file's first bytes; else empty.
std::string_view compression_of(std::string_view head);

// Both read `head`, which was taken from `rest` to see what it is, and then `rest`. Their reads throw DecodeError.
ByteSource decompressed(std::string head, ByteSource rest, DecoderMemory& memory);
ByteSource as_utf8(std::string head, ByteSource rest, const std::string& encoding);

}  // namespace graphmill
