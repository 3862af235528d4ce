// What every format reads into: a buffer and a batcher for each thread, and the tally of lines that were passed over.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/batcher.hpp"

namespace graphmill {

// Parsers may read this far past a chunk's end, where they find zeros.
inline constexpr std::size_t kChunkPadding = 64;

// Lines of one kind, and what there is to say about the first.
struct LineTally {
  std::uint64_t count = 0;
  std::uint64_t first_line = 0;
  std::string first_cause;

  void add(std::uint64_t line, std::string_view cause);
  // Adds those of later text, whose lines were counted from 0 but start at `base`.
  void add(const LineTally& later, std::uint64_t base);
};

// What a row may show of a guess that the first rows seemed to bear out. Each kind gets one warning.
enum class RowDoubt {
  comment,
  missing_word,
  mangled_name,
  swallowed_rows,
  relation_as_node,
  total,
  header,
  list,
  rounded_time,
  blank_node
};
inline constexpr std::size_t kRowDoubts = 10;

// What some rows held. Lines count from 0 at the first of them.
struct RowTally {
  std::uint64_t lines = 0;
  std::uint64_t edges = 0;
  std::uint64_t filtered = 0;
  LineTally bad;
  LineTally fatal;        // skipping these would misread the rows below
  LineTally typed_names;  // bad lines whose types say that the ids are names after all
  std::array<LineTally, kRowDoubts> doubts;

  // Of the row at `lines`. `say` makes the warning, and is called only for the first row of a kind.
  template <class Say>
  void doubt(RowDoubt kind, const Say& say) {
    LineTally& tally = doubts[static_cast<std::size_t>(kind)];
    tally.add(lines, tally.count == 0 ? say() : std::string());
  }
  void append(const RowTally& later);
};

class Intake {
 public:
  Intake(Context& context, const Reading& reading, bool skip_bad_lines);

  // From now on, ids whose type makes them names end the reading with NeedsNames.
  void allow_restart() { may_restart_ = true; }
  void send_to(EdgeSink& sink);
  void flush();

  [[nodiscard]] Context& context() const { return context_; }
  Batcher& batcher(unsigned worker = 0) { return batchers_[worker]; }
  // Holds kWindowBytes and the padding.
  std::span<char> chunk_buffer(unsigned worker) { return buffers_[worker].span(); }

  // The rest is for one thread at a time.
  [[nodiscard]] bool skips_bad_lines() const { return skip_bad_lines_; }
  // Throws InputError for the first, unless bad lines are skipped.
  void note_bad_lines(std::string_view file, const LineTally& lines, std::string_view unit = "line");
  // The same for rows whose lines were counted from the start of `file`, with all else that they showed.
  void note_rows(std::string_view file, const RowTally& rows, std::string_view unit = "line");
  [[nodiscard]] std::uint64_t rows_filtered() const { return filtered_; }
  [[nodiscard]] std::uint64_t bad_lines() const { return bad_.count; }
  // Warns of bad lines and of doubts.
  void report() const;

 private:
  Context& context_;
  bool skip_bad_lines_;
  bool may_restart_ = false;
  std::vector<Batcher> batchers_;
  std::vector<Buffer<char>> buffers_;
  Claim fields_;
  LineTally bad_;
  std::array<LineTally, kRowDoubts> doubts_;
  std::uint64_t filtered_ = 0;
};

}  // namespace graphmill
