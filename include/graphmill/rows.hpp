// Results, a row at a time.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <variant>

namespace graphmill {

// A node's id in a graph whose ids are integers.
enum class IntegerId : std::uint64_t {};

// One cell: an integer id, text (a name, "left:7", a measure), a count or a real number. Unreachable is infinity.
// Text lasts only for the call that hands it over.
using Value = std::variant<IntegerId, std::string_view, std::uint64_t, double>;

// Receives begin(), the rows and end(), one call at a time. Without end(), the rows were not the whole result.
class RowSink {
 public:
  virtual ~RowSink() = default;
  virtual void begin(std::span<const std::string_view> /*columns*/) {}
  virtual void row(std::span<const Value> cells) = 0;
  // In place of row(), for all the rows of a result whose last column holds lists, such as `walks`. No list is empty.
  // Unless it is overridden, row() gets the items as one more cell of text, with spaces between them.
  virtual void list_row(std::span<const Value> cells, std::span<const Value> items);
  virtual void end() {}
};

// Hands each row to a function.
class RowCallback final : public RowSink {
 public:
  explicit RowCallback(std::function<void(std::span<const Value>)> on_row) : on_row_(std::move(on_row)) {}
  void row(std::span<const Value> cells) override { on_row_(cells); }

 private:
  std::function<void(std::span<const Value>)> on_row_;
};

enum class OutputFormat { automatic, tsv, csv, jsonl, graphalytics, parquet };
// Graphalytics writes an unreachable node as Infinity, or as 2^63 - 1 where distances count hops.
enum class Distances { real, hops };

// Writes rows to `path`, or to standard output if that is "-". The ending picks the compression (.gz, .zst) and, for
// `automatic`, the format. A file appears whole at end() or not at all. Throws LockedError if a run is writing it.
// `cancel`, as in Settings, ends a wait on a full pipe.
std::unique_ptr<RowSink> open_result(const std::filesystem::path& path, OutputFormat format = OutputFormat::automatic,
                                     Distances distances = Distances::real, const std::atomic<bool>* cancel = nullptr);

}  // namespace graphmill
