// The numbers that Parquet's specification and Thrift's compact protocol give to things, for reading and writing.
#pragma once

#include <cstdint>
#include <string_view>

namespace graphmill::parquet {

inline constexpr std::string_view kMagic = "PAR1";
inline constexpr std::string_view kEncryptedMagic = "PARE";
// The key in an export's metadata. Its value is the comments that a text export would start with.
inline constexpr std::string_view kExportKey = "graphmill";

enum class Physical : std::int64_t { boolean, int32, int64, int96, float32, float64, byte_array, fixed_byte_array };
enum class Repetition : std::int64_t { required, optional, repeated };
enum class Codec : std::int64_t { none, snappy, gzip, lzo, brotli, hadoop_lz4, zstd, lz4 };
enum class PageType : std::int64_t { data, index, dictionary, data_v2 };

enum class Encoding : std::int64_t {
  plain = 0,
  plain_dictionary = 2,
  rle = 3,
  bit_packed = 4,
  delta_binary_packed = 5,
  delta_length_byte_array = 6,
  delta_byte_array = 7,
  rle_dictionary = 8,
  byte_stream_split = 9,
};

// The older way to say what a column's values mean.
enum class Converted : std::int64_t {
  utf8 = 0,
  decimal = 5,
  date = 6,
  timestamp_millis = 9,
  timestamp_micros = 10,
  uint8 = 11,
  uint64 = 14,
  interval = 21,
};

// The newer way: the fields of the union LogicalType.
enum class Logical : std::int64_t {
  none = 0,
  string = 1,
  decimal = 5,
  date = 6,
  timestamp = 8,
  integer = 10,
  uuid = 14,
  float16 = 15,
};

// What a Thrift field holds. A boolean field's type is its value.
enum class Wire : std::uint8_t { stop, yes, no, i8, i16, i32, i64, real, binary, list, set, map, record, uuid };
// A list's first byte has its size in four bits, or this value and then the size.
inline constexpr unsigned kLongList = 15;

}  // namespace graphmill::parquet
