#include "scaffold/named_nodes.hpp"

#include <fmt/format.h>

#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "graphmill/error.hpp"
#include "store/labels.hpp"
#include "store/unknown_node.hpp"

namespace graphmill {
namespace {

// Beside its text: two strings, their vectors' slack and an entry of a hash table.
constexpr std::size_t kWaitingNameBytes = 320;

std::string shown_id(const Value& id) {
  const auto* integer = std::get_if<IntegerId>(&id);
  return integer != nullptr ? std::to_string(static_cast<std::uint64_t>(*integer))
                            : excerpt(std::get<std::string_view>(id));
}

}  // namespace

NodeNamer::NodeNamer(Context& context, const Store& store, std::size_t memory, Take take)
    : context_(context),
      store_(store),
      take_(std::move(take)),
      waiting_memory_(store.info().labelled ? memory / 2 : 0),
      claim_(context.budget(), waiting_memory_),
      ids_(context, store, memory - waiting_memory_) {}

void NodeNamer::add(std::string_view name, std::uint64_t note, const std::function<std::string()>& origin) {
  if (const std::optional<Ordinal> node = ids_.find(name)) return take_(*node, note);
  if (!store_.info().labelled) refuse_unknown_node(context_, store_, ids_, name, origin());
  names_.emplace_back(name);
  waiting_.push_back({note, origin()});
  waiting_bytes_ += kWaitingNameBytes + name.size() + waiting_.back().origin.size();
  if (waiting_bytes_ > waiting_memory_) finish();
}

void NodeNamer::add_option(std::string_view name, std::uint64_t note, std::string_view option) {
  const auto origin = [option] { return std::string(option); };
  if (!contains(name, ',') || is_node(name)) return add(name, note, origin);
  do {
    add(trimmed(take_while(name, [](char c) { return c != ','; })), note, origin);
  } while (take_char(name, ','));
}

void NodeNamer::finish() {
  const std::vector<LabelOwners> owners = find_label_owners(context_, store_, names_);
  for (std::size_t i = 0; i < owners.size(); ++i) {
    const auto& [first, second] = owners[i];
    if (!first) refuse_unknown_node(context_, store_, ids_, names_[i], waiting_[i].origin);
    if (second) {
      const std::string one = shown_id(ids_.id(*first));
      throw UsageError(fmt::format("{}: the nodes {} and {} both have the label {}; give an id", waiting_[i].origin,
                                   one, shown_id(ids_.id(*second)), excerpt(names_[i])));
    }
    take_(*first, waiting_[i].note);
  }
  names_.clear();
  waiting_.clear();
  waiting_bytes_ = 0;
}

bool NodeNamer::is_node(std::string_view name) {
  return ids_.find(name) || find_label_owners(context_, store_, std::array{std::string(name)})[0].first;
}

}  // namespace graphmill
