#include "roles.hpp"

#include <algorithm>
#include <limits>

#include "actions.hpp"
#include "choices.hpp"
#include "engine/job.hpp"
#include "graphmill/error.hpp"

namespace graphmill::command {
namespace {

// With no words, the command has ended.
struct Announcement {
  Words words;
  Status status = Status::done;
};

// Gives what rank 0 gave.
Announcement announce(Cluster& cluster, Announcement said) {
  confer(cluster, [&](Ranks& ranks) {
    said.status = ranks.of_first(said.status);
    said.words.resize(ranks.of_first(said.words.size()));
    for (std::string& word : said.words) word = ranks.text_of_first(word);
  });
  return said;
}

// A job's step as its analysis, graph and earlier result, and then a name and a value for each choice.
constexpr std::size_t kWordsBeforeChoices = 3;

Words words_of_step(const Request& step) {
  Words words{std::string(step.command->name), step.operands.front(), step.pagerank.start_file};
  for (const Choice& choice : step.choices) words.insert(words.end(), {std::string(choice.option->name), choice.value});
  return words;
}

Request step_of_words(const Words& words) {
  const Command& command = find_command(words[0]);
  const OptionList options = command.all_options();
  Choices choices;
  for (std::size_t i = kWordsBeforeChoices; i < words.size(); i += 2) {
    choices.push_back({*std::ranges::find(options, words[i], &Option::name), words[i + 1], words[i]});
  }
  Request step = make_request(command, {words[1]}, choices);
  step.pagerank.start_file = words[2];
  return step;
}

// Each rank has a copy of the graph and a scratch folder to look after.
bool is_for_every_rank(const Command& command) { return command.name == "verify" || command.name == "clean"; }

class FirstRank final : public Caller {
 public:
  FirstRank(Cluster& cluster, const Request& whole)
      : cluster_(&cluster), memory_(whole.settings.memory), runs_job_(whole.command->name == "run") {}

  Stats share(const Request& request, const std::function<Stats(const Request&)>& perform) const override {
    announce(*cluster_, {runs_job_ ? words_of_step(request) : Words{"go"}});
    Request step = request;
    step.settings.memory = memory_;
    Stats stats;
    cluster_->run(Settings(step.settings), [&](const Settings& joined) {
      step.settings = joined;
      stats = perform(step);
    });
    return stats;
  }

 private:
  Cluster* cluster_;
  std::uint64_t memory_;  // as the user gave it
  bool runs_job_;
};

void take_part(const Request& step) {
  Caller shell;
  Console console(Verbosity::quiet, shell);
  if (is_for_every_rank(*step.command)) {
    step.command->perform(step, console);
    return;
  }
  RowCallback no_rows([](std::span<const Value> /*cells*/) {});
  step.command->analyse(obtain_graph(step, console).graph, step, no_rows);
}

}  // namespace

void confer(Cluster& cluster, const std::function<void(Ranks&)>& talk) {
  Settings settings;
  settings.memory = std::numeric_limits<std::int64_t>::max();  // it takes none, so no cap should refuse it
  cluster.run(settings, [&](const Settings& joined) { talk(*joined.ranks); });
}

void check_for_ranks(const Cluster& cluster, unsigned ranks, const Request& request) {
  static_cast<void>(cluster.memory_for_calls(request.settings));
  if (request.command->analyse == nullptr) return;
  require_distributable(request.command->name, ranks);
  if (ranks > 1 && std::ranges::count(request.operands, "-") > 0) {
    throw UsageError("every rank must read the graph, and only rank 0 has standard input; import it first");
  }
}

Ending lead(Cluster& cluster, Order order) {
  Request& request = order.request;
  FirstRank caller(cluster, request);
  request.settings.memory = cluster.memory_for_calls(request.settings);
  // mpirun gives rank 0 a terminal wherever the output really goes, and a result must not be cut short for that.
  if (request.output.empty()) request.output = "-";
  if (is_for_every_rank(*request.command)) {
    order.perform = [](const Request& whole, Console& console) {
      return console.caller().share(whole, [&](const Request& step) { return step.command->perform(step, console); });
    };
  }
  Ending ending;
  try {
    ending = ending_of(carry_out(std::move(order), caller));
  } catch (...) {
    ending = ending_of(std::current_exception());
  }
  announce(cluster, {{}, ending.status});
  return ending;
}

Ending follow(Cluster& cluster, const Request& request) {
  Settings settings = request.settings;
  settings.cancel = &cancellation();
  while (true) {
    const Announcement said = announce(cluster, {});
    if (said.words.empty()) return {said.status, ""};
    try {
      cluster.run(settings, [&](const Settings& joined) {
        Request step = request.command->name == "run" ? step_of_words(said.words) : request;
        step.settings = joined;
        take_part(step);
      });
    } catch (const Error&) {
      continue;  // rank 0 has the same error, and decides what comes of it
    }
  }
}

}  // namespace graphmill::command
