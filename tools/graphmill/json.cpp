#include "json.hpp"

#include <nlohmann/json.hpp>

namespace graphmill::command {
namespace {

using Json = nlohmann::ordered_json;

Json object_of(const Facts& facts) {
  Json object = Json::object();
  for (const auto& [name, value] : facts) object[name] = std::visit([](const auto& held) { return Json(held); }, value);
  return object;
}

std::string json_text(const Json& json) { return json.dump(2, ' ', true, Json::error_handler_t::replace) + '\n'; }

}  // namespace

std::string facts_json(const Facts& facts) { return json_text(object_of(facts)); }

std::string stats_json(const Stats& stats) {
  Json json;
  json["seconds"] = object_of({stats.seconds.begin(), stats.seconds.end()});
  json.update(object_of({{"peak_rss_bytes", stats.peak_rss_bytes},
                         {"peak_scratch_bytes", stats.peak_scratch_bytes},
                         {"bytes_read", stats.bytes_read},
                         {"bytes_written", stats.bytes_written},
                         {"reads", stats.reads},
                         {"writes", stats.writes},
                         {"seeks", stats.seeks},
                         {"resumed_from_round", stats.resumed_from_round},
                         {"memory_bytes", stats.memory},
                         {"threads", std::uint64_t{stats.threads}},
                         {"converged", stats.converged}}));
  json["summary"] = object_of(stats.summary);
  for (const RankStats& rank : stats.ranks) {
    json["ranks"].push_back(object_of({{"host", rank.host},
                                       {"messages", rank.messages},
                                       {"bytes_sent", rank.bytes_sent},
                                       {"peak_rss_bytes", rank.peak_rss_bytes},
                                       {"peak_scratch_bytes", rank.peak_scratch_bytes}}));
  }
  Json& rounds = json["rounds"] = Json::array();
  for (const RoundStats& round : stats.rounds) {
    rounds.push_back(object_of({{"seconds", round.seconds},
                                {"active", round.active},
                                {"messages", round.messages},
                                {"spilled_bytes", round.spilled_bytes}}));
    if (round.change) rounds.back()["change"] = *round.change;
  }
  return json_text(json);
}

}  // namespace graphmill::command
