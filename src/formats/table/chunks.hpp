// Cuts a table into chunks of whole rows for threads to parse.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "formats/bytes/input_stream.hpp"
#include "formats/table/layout.hpp"

namespace graphmill {

struct Chunk {
  std::span<char> rows{};
  bool long_row_follows = false;  // one past the limit, after which nothing can be read
  bool last = false;
};

class ChunkSource {
 public:
  virtual ~ChunkSource() = default;
  // Called from many threads. Sets `index` to the chunk's place, from 0, before anything can fail. The rows
  // lie within the first kWindowBytes of `buffer`.
  virtual Chunk next(std::span<char> buffer, std::uint64_t& index) = 0;
};

// Threads read a plain file by position, all at once, if no row can span lines. Otherwise they take turns at the
// stream.
std::unique_ptr<ChunkSource> make_chunk_source(Context& context, InputStream& stream, const TableLayout& layout);

}  // namespace graphmill
