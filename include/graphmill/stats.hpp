// What a call did, and what it cost.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace graphmill {

struct RoundStats {
  double seconds = 0;
  std::uint64_t active = 0;    // nodes that sent
  std::uint64_t messages = 0;  // before combining
  std::uint64_t spilled_bytes = 0;
  std::optional<double> change = std::nullopt;  // how far the round moved the result, if the analysis measures that
};

// One rank's part in a call that was spread over several.
struct RankStats {
  std::string host;
  std::uint64_t messages = 0;  // that its share of the map sent, before combining
  std::uint64_t bytes_sent = 0;
  std::uint64_t peak_rss_bytes = 0;
  std::uint64_t peak_scratch_bytes = 0;
};

using SummaryValue = std::variant<std::uint64_t, double, bool, std::string>;

struct Stats {
  std::vector<std::pair<std::string, double>> seconds;  // by phase, in order of first use
  std::vector<RoundStats> rounds;                       // past 10,000 rounds, the last entry sums the rest
  std::uint64_t peak_rss_bytes = 0;
  std::uint64_t peak_scratch_bytes = 0;
  std::uint64_t bytes_read = 0;
  std::uint64_t bytes_written = 0;
  std::uint64_t resumed_from_round = 0;  // 0 for a fresh run
  std::uint64_t memory = 0;              // the cap in force
  unsigned threads = 0;
  bool converged = true;  // false when the round limit ended the run; the result was still written
  std::vector<std::pair<std::string, SummaryValue>> summary;
  std::vector<double> changes;   // RoundStats::change of the first 10,000 rounds, also those before a resumption
  std::vector<RankStats> ranks;  // empty unless the call was spread
  // The whole process's requests for parts of files. A seek is one that does not go on where the last one ended.
  std::uint64_t reads = 0;
  std::uint64_t writes = 0;
  std::uint64_t seeks = 0;
  // What the cap leaves for buffers, and the most that they took at once.
  std::uint64_t budget_bytes = 0;
  std::uint64_t peak_budget_bytes = 0;
};

}  // namespace graphmill
