#include "facts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/printable.hpp"
#include "io/memory.hpp"
#include "words.hpp"

namespace graphmill::command {
namespace {

std::string fact_text(const SummaryValue& value) {
  if (const bool* truth = std::get_if<bool>(&value)) return *truth ? "yes" : "no";
  return std::visit([](const auto& held) { return printable(fmt::format("{}", held)); }, value);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void add_text_facts(Facts& facts, const Reading& reading) {
  const auto add = [&](const char* name, const std::string& text) {
    if (!text.empty()) facts.emplace_back(name, text);
  };
  add("format", reading.format);
  add("compression", reading.compression);
  add("encoding", reading.encoding);
  add("delimiter", reading.delimiter);
  add("columns", reading.columns);
  add("time_unit", reading.time_unit);
}

// For a Reading or a GraphInfo.
template <class Kind>
void add_kind_facts(Facts& facts, const Kind& kind) {
  facts.insert(facts.end(), {{"directed", kind.directed},
                             {"weighted", kind.weighted},
                             {"timed", kind.timed},
                             {"named", kind.named},
                             {"bipartite", kind.bipartite}});
}

std::string graph_line(const GraphInfo& info) {
  Words parts{counted(info.nodes, info.named ? "named node" : "node"), counted(info.edges, "edge"),
              info.directed ? "directed" : "undirected"};
  if (info.weighted) parts.emplace_back("weighted");
  if (info.timed) parts.emplace_back("timed");
  if (info.labelled) parts.emplace_back("labelled");
  if (info.bipartite) parts.emplace_back("bipartite");
  const auto add = [&](std::uint64_t count, std::string_view noun, std::string_view fate) {
    if (count > 0) parts.push_back(counted(count, noun).append(fate));
  };
  add(info.self_loops, "self-loop", "");
  add(info.self_loops_dropped, "self-loop", " dropped");
  add(info.duplicates_merged, "duplicate", " merged");
  add(info.rows_filtered, "row", " filtered out");
  add(info.bad_lines_skipped, "bad line", " skipped");
  return join(parts, ", ");
}

}  // namespace

Facts facts_of(const Reading& reading) {
  Facts facts;
  add_text_facts(facts, reading);
  facts.emplace_back("header", reading.header);
  add_kind_facts(facts, reading);
  for (const std::string& reason : reading.reasons) facts.emplace_back("because", reason);
  if (!reading.weight_doubt.empty()) facts.emplace_back("note", reading.weight_doubt);
  return facts;
}

Facts facts_of(const GraphInfo& info) {
  Facts facts{{"nodes", info.nodes}, {"edges", info.edges}};
  add_kind_facts(facts, info);
  facts.insert(facts.end(), {{"self_loops", info.self_loops},
                             {"self_loops_dropped", info.self_loops_dropped},
                             {"duplicates_merged", info.duplicates_merged},
                             {"bad_lines_skipped", info.bad_lines_skipped},
                             {"bytes", info.bytes},
                             {"record_bytes", info.record_bytes},
                             {"format_version", std::uint64_t{info.format_version}},
                             {"fingerprint", info.fingerprint}});
  add_text_facts(facts, info.reading);
  facts.emplace_back("header", info.reading.header);
  facts.emplace_back("rows_filtered", info.rows_filtered);
  facts.emplace_back("labelled", info.labelled);
  return facts;
}

std::string facts_text(const Facts& facts) {
  std::size_t width = 0;
  for (const auto& [name, value] : facts) width = std::max(width, name.size());
  std::string text;
  for (const auto& [name, value] : facts) text += fmt::format("{:<{}}  {}\n", name, width, fact_text(value));
  return text;
}

std::string import_note(const GraphInfo& info) {
  Facts facts;
  add_text_facts(facts, info.reading);
  Words guesses;
  for (const auto& [name, value] : facts) {
    if (const std::string text = fact_text(value); text != "none") guesses.push_back(fmt::format("{} {}", name, text));
  }
  if (info.reading.header) guesses.emplace_back("a header");
  return fmt::format("read as: {}\ngraph: {}\n", join(guesses, "; "), graph_line(info));
}

std::string run_note(std::string_view name, const Stats& stats, bool by_phase) {
  Facts facts = stats.summary;
  if (by_phase) {
    for (const auto& [phase, seconds] : stats.seconds) facts.emplace_back("time in " + phase, duration_text(seconds));
  }
  Words costs{duration_text(total_seconds(stats))};
  if (stats.resumed_from_round > 0) costs.push_back(fmt::format("resumed from round {}", stats.resumed_from_round));
  costs.push_back(
      fmt::format("peak memory {} of {}", describe_size(stats.peak_rss_bytes), describe_size(stats.memory)));
  if (stats.peak_scratch_bytes > 0) costs.push_back("scratch " + describe_size(stats.peak_scratch_bytes));
  return fmt::format("{}{}: {}\n", facts_text(facts), name, join(costs, ", "));
}

double total_seconds(const Stats& stats) {
  double total = 0;
  for (const auto& [phase, seconds] : stats.seconds) total += seconds;
  return total;
}

void add_stats(Stats& total, const Stats& step) {
  for (const auto& phase : step.seconds) {
    const auto same = std::ranges::find(total.seconds, phase.first, &std::pair<std::string, double>::first);
    if (same == total.seconds.end()) {
      total.seconds.push_back(phase);
    } else {
      same->second += phase.second;
    }
  }
  total.rounds.insert(total.rounds.end(), step.rounds.begin(), step.rounds.end());
  total.peak_rss_bytes = std::max(total.peak_rss_bytes, step.peak_rss_bytes);
  total.peak_scratch_bytes = std::max(total.peak_scratch_bytes, step.peak_scratch_bytes);
  total.reads += step.reads;
  total.writes += step.writes;
  total.seeks += step.seeks;
  total.bytes_read += step.bytes_read;
  total.bytes_written += step.bytes_written;
  total.resumed_from_round = std::max(total.resumed_from_round, step.resumed_from_round);
  total.memory = std::max(total.memory, step.memory);
  total.threads = std::max(total.threads, step.threads);
  total.converged = total.converged && step.converged;
  total.summary = step.summary;
  if (!step.ranks.empty()) total.ranks = step.ranks;
}

}  // namespace graphmill::command
