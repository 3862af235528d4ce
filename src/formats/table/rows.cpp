#include "formats/table/rows.hpp"

#include <algorithm>
#include <exception>
#include <vector>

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
      chunk = chunks.next(intake.chunk_buffer(worker), index);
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

std::uint64_t report_on(TextTable& table, const ChunkLedger& ledger, Intake& intake, std::string_view if_too_long) {
  const InputStream& stream = *table.stream;
  ChunkStretch file;
  file.report.lines = stream.line();
  file.append(ledger.total());
  intake.note_rows(stream.name(), table.above);
  intake.note_rows(stream.name(), file.report);
  if (file.failure) std::rethrow_exception(file.failure);
  if (file.long_row) {
    throw line_error(stream.name(), file.report.lines,
                     fmt::format("the row is longer than the limit of {} KiB{}", kMaxRowBytes / kKiB, if_too_long));
  }
  return table.edges = file.report.edges;
}

// Each thread begins with another table, and then helps with the rest.
template <class MakeParser>
std::uint64_t read_chunks(std::span<TextTable> tables, Intake& intake, const MakeParser& make_parser,
                          std::string_view if_too_long) {
  const bool one_chunk = tables.size() == 1 && tables[0].stream->peek().size() <= kChunkBytes;
  std::vector<std::unique_ptr<ChunkSource>> chunks;
  chunks.reserve(tables.size());
  for (const TextTable& table : tables)
    chunks.push_back(make_chunk_source(intake.context(), *table.stream, table.layout));
  std::vector<ChunkLedger> ledgers(tables.size());
  const auto work = [&](unsigned worker) {
    for (std::size_t step = 0; step < tables.size(); ++step) {
      const std::size_t i = (worker + step) % tables.size();
      parse_chunks(*chunks[i], make_parser(worker, tables[i].layout), intake, worker, ledgers[i]);
      if (!ledgers[i].stopped()) continue;
      for (ChunkLedger& later : std::span(ledgers).subspan(i)) later.stop();
    }
  };
  if (one_chunk) {
    work(0);
  } else {
    intake.context().parallel(work);
  }

  std::uint64_t edges = 0;
  for (std::size_t i = 0; i < tables.size(); ++i) edges += report_on(tables[i], ledgers[i], intake, if_too_long);
  return edges;
}

}  // namespace

std::uint64_t read_tables(std::span<TextTable> tables, Intake& intake) {
  const auto parser = [&](unsigned worker, const TableLayout& layout) {
    return RowParser(layout, intake.batcher(worker), intake.skips_bad_lines());
  };
  return read_chunks(
      tables, intake, parser,
      "; if it lists a node's neighbours, use --format adjacency, and if all sources, save them with numpy.save");
}

std::uint64_t read_rows(InputStream& stream, const TableLayout& layout, Intake& intake) {
  TextTable table{.stream = &stream, .layout = layout};
  return read_tables({&table, 1}, intake);
}

std::uint64_t read_lines(InputStream& stream, Intake& intake,
                         const std::function<LineTaker(unsigned worker)>& make_taker, bool cuts_long_lines) {
  const auto parser = [&](unsigned worker, const TableLayout&) {
    return LineParser(make_taker(worker), intake.skips_bad_lines());
  };
  TextTable table{.stream = &stream, .layout = {}};
  table.layout.cuts_long_lines = cuts_long_lines;
  return read_chunks({&table, 1}, intake, parser, "");
}

}  // namespace graphmill
