#include "formats/intake.hpp"

#include "formats/bytes/input_stream.hpp"
#include "formats/faults.hpp"
#include "formats/table/fields.hpp"

namespace graphmill {
namespace {

std::string cause_with_place(std::string_view file, const LineTally& lines, std::string_view unit) {
  return fmt::format("{}, {} {}: {}", file, unit, lines.first_line, lines.first_cause);
}

void add_with_place(LineTally& total, std::string_view file, const LineTally& lines, std::string_view unit) {
  if (total.count == 0 && lines.count > 0) total.first_cause = cause_with_place(file, lines, unit);
  total.count += lines.count;
}

}  // namespace

void LineTally::add(std::uint64_t line, std::string_view cause) {
  if (count++ > 0) return;
  first_line = line;
  first_cause = cause;
}

void LineTally::add(const LineTally& later, std::uint64_t base) {
  if (later.count == 0) return;
  add(base + later.first_line, later.first_cause);
  count += later.count - 1;
}

void RowTally::append(const RowTally& later) {
  bad.add(later.bad, lines);
  fatal.add(later.fatal, lines);
  typed_names.add(later.typed_names, lines);
  for (std::size_t kind = 0; kind < kRowDoubts; ++kind) doubts[kind].add(later.doubts[kind], lines);
  lines += later.lines;
  edges += later.edges;
  filtered += later.filtered;
}

Intake::Intake(Context& context, const Reading& reading, bool skip_bad_lines)
    : context_(context),
      skip_bad_lines_(skip_bad_lines),
      fields_(context.budget(), context.threads() * kMaxColumns * sizeof(Field)) {
  for (unsigned worker = 0; worker < context.threads(); ++worker) {
    batchers_.emplace_back(context.budget(), reading, worker);
    buffers_.emplace_back(context.budget(), kWindowBytes + kChunkPadding);
  }
}

void Intake::send_to(EdgeSink& sink) {
  for (Batcher& each : batchers_) each.send_to(sink);
}

void Intake::flush() {
  for (Batcher& each : batchers_) each.flush();
}

void Intake::note_bad_lines(std::string_view file, const LineTally& lines, std::string_view unit) {
  if (lines.count == 0) return;
  if (skip_bad_lines_) return add_with_place(bad_, file, lines, unit);
  throw InputError(
      fmt::format("{} (--skip-bad-lines would leave such {}s out)", cause_with_place(file, lines, unit), unit));
}

void Intake::note_rows(std::string_view file, const RowTally& rows, std::string_view unit) {
  if (may_restart_ && rows.typed_names.count > 0) throw NeedsNames(cause_with_place(file, rows.typed_names, unit));
  if (rows.fatal.count > 0) throw InputError(cause_with_place(file, rows.fatal, unit));
  note_bad_lines(file, rows.bad, unit);
  for (std::size_t kind = 0; kind < kRowDoubts; ++kind) add_with_place(doubts_[kind], file, rows.doubts[kind], unit);
  filtered_ += rows.filtered;
}

void Intake::report() const {
  const auto plural = [](const LineTally& lines) { return lines.count == 1 ? "" : "s"; };
  if (bad_.count > 0) {
    context_.warn(fmt::format("skipped {} bad line{}, starting with {}", bad_.count, plural(bad_), bad_.first_cause));
  }
  for (const LineTally& doubt : doubts_) {
    if (doubt.count == 0) continue;
    context_.warn(doubt.count == 1 ? doubt.first_cause
                                   : fmt::format("{} (the first of {} like it)", doubt.first_cause, doubt.count));
  }
}

}  // namespace graphmill
