#include "terminal_rows.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <limits>

#include "aligned_rows.hpp"
#include "commands.hpp"
#include "graphmill/error.hpp"
#include "output/unwritten_formats.hpp"

namespace graphmill::command {
namespace {

constexpr std::uint64_t kTerminalRows = 100;
constexpr std::uint64_t kFloodLines = 10'000;

class TerminalRows final : public RowSink {
 public:
  TerminalRows(std::unique_ptr<RowSink> rows, std::uint64_t limit, bool takes_top, Console& console)
      : rows_(std::move(rows)), limit_(limit), takes_top_(takes_top), console_(console) {}

  void begin(std::span<const std::string_view> columns) override { rows_->begin(columns); }

  void row(std::span<const Value> cells) override {
    if (count_ == 0) console_.retire_bar();
    if (count_++ < limit_) rows_->row(cells);
  }

  void end() override {
    console_.retire_bar();
    rows_->end();
    if (count_ <= limit_) return;
    console_.warn(fmt::format("these are the first {} of {} rows; for all of them, use -o FILE or a pipe{}", limit_,
                              count_, takes_top_ ? "; for the largest, --top K" : ""));
  }

 private:
  std::unique_ptr<RowSink> rows_;
  std::uint64_t limit_;
  bool takes_top_;
  std::uint64_t count_ = 0;
  Console& console_;
};

}  // namespace

bool prints_to_terminal() { return isatty(STDOUT_FILENO) == 1; }

bool goes_to_terminal(const Request& request) { return request.destination() == "-" && prints_to_terminal(); }

std::unique_ptr<RowSink> open_rows(const Request& request, Console& console) {
  const Distances distances = request.command->name == "bfs" ? Distances::hops : Distances::real;
  const bool aligned =
      request.output.empty() && request.output_format == OutputFormat::automatic && prints_to_terminal();
  std::unique_ptr<RowSink> rows =
      aligned ? open_aligned_rows(request.settings.cancel)
              : open_result(request.destination(), request.output_format, distances, request.settings.cancel);
  const auto doubt = doubt_about_ending(request.destination(), "text with tabs", kResultEndings);
  if (doubt && request.output_format == OutputFormat::automatic) console.warn(*doubt);
  if (!goes_to_terminal(request)) return rows;
  const bool whole = !request.output.empty() || request.rows.top.has_value();
  const bool takes_top =
      request.search.targets.empty() && request.reach.targets.empty() &&
      (request.rows.groups.sizes || std::ranges::count(request.command->own_options(), &kTopOptions.front()) > 0);
  return std::make_unique<TerminalRows>(
      std::move(rows), whole ? std::numeric_limits<std::uint64_t>::max() : kTerminalRows, takes_top, console);
}

void refuse_flood(const Request& request, std::uint64_t lines, Console& console) {
  if (!goes_to_terminal(request)) return;
  if (request.output.empty() && lines > kFloodLines) {
    throw UsageError(fmt::format("that is {} lines for the terminal; use -o FILE or a pipe, or -o - to insist", lines));
  }
  console.retire_bar();
}

}  // namespace graphmill::command
