// One call of the library: its memory, threads, scratch space, progress and statistics.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "graphmill/settings.hpp"
#include "graphmill/stats.hpp"
#include "io/memory.hpp"
#include "io/tuning.hpp"

namespace graphmill {

class ExtentPool;
class ScratchSpace;
class TaskQueue;

class Context {
 public:
  // `graph` is the folder that the call reads or makes, if any, and `data_bytes` its size, if known. They decide the
  // default scratch folder and whether I/O is direct. Throws UsageError for settings out of range.
  explicit Context(const Settings& settings, const std::filesystem::path& graph = {}, std::uint64_t data_bytes = 0);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context();

  [[nodiscard]] const Settings& settings() const;
  [[nodiscard]] const Tuning& tuning() const;
  [[nodiscard]] bool direct_io() const;
  // How much to read or write at once where memory allows, and the least that is worth a further pass to keep up.
  [[nodiscard]] std::size_t extent_bytes() const;
  [[nodiscard]] std::size_t least_transfer_bytes() const;
  [[nodiscard]] std::uint64_t cap() const;

  // The cap, less what code, stacks, small allocations and one RowSink (2 MiB) take: 19 MiB of a 32 MiB cap.
  Budget& budget();
  // What is left of the budget now. Size whatever is elastic by this; in tests it is a few kilobytes.
  [[nodiscard]] std::size_t spare() const;

  // The budget holds at least 8 MiB for each.
  [[nodiscard]] unsigned threads() const;
  // Calls work(worker) for each worker below threads(), all at once; worker 0 is the caller. If one throws, check()
  // throws in the others, and the first exception is rethrown here once all have returned. A nested call is a fault.
  void parallel(const std::function<void(unsigned worker)>& work);
  // Calls work(worker, task) for each task below `tasks`, handed out in ascending order, with a check() before each.
  // Inside another parallel call, the calling thread does them all.
  void for_each(std::uint64_t tasks, const std::function<void(unsigned worker, std::uint64_t task)>& work);

  // The rest may be called from any thread. Throws Cancelled if the call should stop. File reads and writes call it.
  void check() const;
  // Starts a phase, which lasts until the next. Phases of one name add up in the statistics. `total` may be 0.
  void phase(std::string_view name, std::string_view unit = {}, std::uint64_t total = 0, std::uint64_t round = 0);
  // Reports `amount` more units done, and calls check() and the ScratchForecast. Cheap enough for each block.
  void advance(std::uint64_t amount);
  void warn(std::string_view message);
  // Lets progress tell the whole run's time: it ends with round `last`, or once a round's change is below `tolerance`.
  void expect_rounds(std::uint64_t last, double tolerance = 0);
  void add_round(const RoundStats& round);
  void summarise(std::string name, SummaryValue value);
  void note_resumed(std::uint64_t round);
  void note_not_converged();
  // File, FileWriter, InputFile and ScratchFile count their own bytes.
  void note_read(std::uint64_t bytes);
  void note_written(std::uint64_t bytes);
  [[nodiscard]] std::uint64_t bytes_written() const;
  // Throws IoError if the scratch folders plainly cannot take `bytes` more.
  void require_scratch(std::uint64_t bytes);
  // Ends the phase and gives the statistics so far.
  Stats finish();

  ScratchSpace& scratch();
  ExtentPool& extents();
  // The threads that serve AsyncRead under direct I/O.
  TaskQueue& background_reads();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace graphmill
