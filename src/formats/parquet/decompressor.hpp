// The bytes of one page after another, decompressed as they are read.
#pragma once

#include <cstdint>
#include <memory>

#include "formats/parquet/byte_reader.hpp"
#include "formats/parquet/codes.hpp"

namespace graphmill::parquet {

class Decompressor : public ByteReader {
 public:
  // Starts on what is left of the FileRange, which must come to `size` bytes.
  virtual void start(std::uint64_t size) = 0;
};

// Throws DecodeError for a codec that is not read, and OverBudget. Not for Codec::none.
std::unique_ptr<Decompressor> make_decompressor(Codec codec, FileRange& in, Budget& budget);
// For Snappy and the two framings of LZ4.
std::unique_ptr<Decompressor> make_lz_decompressor(Codec codec, FileRange& in, Budget& budget);

}  // namespace graphmill::parquet
