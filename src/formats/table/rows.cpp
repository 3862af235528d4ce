#include "formats/table/rows.hpp"

#include <algorithm>
#include <exception>

#include "formats/faults.hpp"
#include "formats/table/chunk_ledger.hpp"
#include "formats/table/chunks.hpp"
#include "formats/table/row_parser.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

class LineParser {
 public:
  LineParser(LineTaker take, bool skip_bad_lines) : take_(std::move(take)), skip_bad_lines_(skip_bad_lines) {}

  RowTally parse(std::string_view text) {
    RowTally tally;
    const bool has_returns = contains(text, '\r');
    for (; !text.empty() && (skip_bad_lines_ || tally.bad.count == 0); ++tally.lines) {
      const std::string_view line = has_returns ? take_line(text) : text.substr(0, text.find('\n'));
      if (!has_returns) text.remove_prefix(std::min(text.size(), line.size() + 1));
      try {
        if (!trimmed(line).empty()) take_(line, tally);
      } catch (const BadLine& bad) {
        tally.bad.add(tally.lines, bad.what());
      }
    }
    return tally;
  }

 private:
  LineTaker take_;
  bool skip_bad_lines_;
};

template <class Parser>
void parse_chunks(ChunkSource& chunks, Parser parser, Intake& intake, unsigned worker, ChunkLedger& ledger) {
  for (Chunk chunk; !chunk.last && !ledger.stopped();) {
    intake.context().check();
    std::uint64_t index = 0;
    ChunkStretch stretch;
    try {
      chunk = chunks.next(intake.chunk_room(worker), index);
    } catch (const InputError&) {
      chunk = {};
      stretch.failure = std::current_exception();
    }
    if (!chunk.rows.empty()) {
      std::fill_n(chunk.rows.data() + chunk.rows.size(), kChunkPadding, '\0');
      stretch.report = parser.parse({chunk.rows.data(), chunk.rows.size()});
    }
    stretch.long_row = chunk.long_row_follows;
    stretch.stopped =
        stretch.failure || stretch.long_row || (stretch.report.bad.count > 0 && !intake.skips_bad_lines());
    ledger.add(index, std::move(stretch));
  }
}

template <class MakeParser>
std::uint64_t read_chunks(InputStream& stream, const TableLayout& layout, Intake& intake, const MakeParser& make_parser,
                          std::string_view if_too_long) {
  const bool one_chunk = stream.peek().size() <= kChunkBytes;
  const std::unique_ptr<ChunkSource> chunks = make_chunk_source(intake.context(), stream, layout);
  ChunkLedger ledger;
  const auto work = [&](unsigned worker) { parse_chunks(*chunks, make_parser(worker), intake, worker, ledger); };
  if (one_chunk) {
    work(0);
  } else {
    intake.context().parallel(work);
  }

  ChunkStretch file;
  file.report.lines = stream.line();
  file.append(ledger.total());
  intake.note_rows(stream.name(), file.report);
  if (file.failure) std::rethrow_exception(file.failure);
  if (file.long_row) {
    throw line_error(stream.name(), file.report.lines,
                     fmt::format("the row is longer than the limit of {} KiB{}", kMaxRowBytes / kKiB, if_too_long));
  }
  return file.report.edges;
}

}  // namespace

std::uint64_t read_rows(InputStream& stream, const TableLayout& layout, Intake& intake) {
  const auto parser = [&](unsigned worker) {
    return RowParser(layout, intake.batcher(worker), intake.skips_bad_lines());
  };
  return read_chunks(stream, layout, intake, parser, "; if it lists a node's neighbours, use --format adjacency");
}

std::uint64_t read_lines(InputStream& stream, Intake& intake,
                         const std::function<LineTaker(unsigned worker)>& make_taker) {
  const auto parser = [&](unsigned worker) { return LineParser(make_taker(worker), intake.skips_bad_lines()); };
  return read_chunks(stream, TableLayout(), intake, parser, "");
}

}  // namespace graphmill
