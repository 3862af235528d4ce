#include "support/read.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <mutex>

#include "formats/edge_source.hpp"
#include "graphmill/error.hpp"

namespace graphmill::test {
namespace {

class CollectingSink final : public EdgeSink {
 public:
  explicit CollectingSink(Read& read) : read_(read) {}

  void add_edges(unsigned /*worker*/, const EdgeBatch& edges) override {
    const std::scoped_lock lock(mutex_);
    for (std::size_t i = 0; i < edges.sources.size(); ++i) {
      std::string& edge = read_.edges.emplace_back(fmt::format("{}>{}", id(edges.sources, i), id(edges.targets, i)));
      if (!edges.weights.empty()) edge += fmt::format(":{}", edges.weights[i]);
      if (!edges.times.empty()) edge += fmt::format("@{}", edges.times[i]);
    }
  }
  void add_nodes(unsigned /*worker*/, const IdSpan& nodes, Side side) override {
    const std::scoped_lock lock(mutex_);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      read_.nodes.push_back(fmt::format("{}{}", side == Side::right ? "right:" : "", id(nodes, i)));
    }
  }

 private:
  static std::string id(const IdSpan& ids, std::size_t i) {
    return ids.names.empty() ? std::to_string(ids.integers[i]) : std::string(ids.names[i]);
  }

  Read& read_;
  std::mutex mutex_;
};

std::string joined_by_spaces(const std::vector<std::string>& items) {
  std::string text;
  for (const std::string& item : items) text.append(text.empty() ? "" : " ").append(item);
  return text;
}

}  // namespace

std::string Read::edge_text() const { return joined_by_spaces(edges); }
std::string Read::node_text() const { return joined_by_spaces(nodes); }

Read read_inputs(const Inputs& inputs, const ImportOptions& options, Settings settings) {
  Read read;
  settings.on_warning = [&read](std::string_view warning) { read.warnings.append(warning).append("\n"); };
  Context context(settings);
  const std::size_t available = context.budget().available();
  const std::unique_ptr<EdgeSource> source = EdgeSource::open(context, inputs, options);
  CollectingSink sink(read);
  source->read(sink);
  CHECK(context.budget().available() == available);
  read.reading = source->reading();
  read.duplicates = source->duplicates();
  read.bad_lines = source->bad_lines_skipped();
  std::ranges::sort(read.edges);
  std::ranges::sort(read.nodes);
  return read;
}

Read read_text(std::string_view text, const ImportOptions& options, std::string_view name, unsigned threads) {
  const Sandbox sandbox;
  return read_inputs({sandbox.write(name, text)}, options, sandbox.roomy(threads));
}

std::string edges_of(std::string_view text, const ImportOptions& options) {
  const Read read = read_text(text, options);
  CAPTURE(text, read.warnings);
  CHECK(read.warnings.empty());
  return read.edge_text();
}

std::string refusal_of_inputs(const Inputs& inputs, const ImportOptions& options, const Settings& settings) {
  try {
    read_inputs(inputs, options, settings);
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

std::string refusal_of(std::string_view text, const ImportOptions& options, std::string_view name, unsigned threads) {
  const Sandbox sandbox;
  return refusal_of_inputs({sandbox.write(name, text)}, options, sandbox.roomy(threads));
}

std::string piped_through(const std::string& command, std::string_view text) {
  const Sandbox sandbox;
  const std::string line =
      fmt::format("{} <'{}' >'{}'", command, sandbox.write("in", text).string(), sandbox.path("out").string());
  REQUIRE(std::system(line.c_str()) == 0);  // NOLINT(cert-env33-c, concurrency-mt-unsafe)
  return read_file(sandbox.path("out"));
}

void check_mentions(const std::string& message, std::initializer_list<std::string_view> words) {
  for (const std::string_view word : words) {
    INFO('"' << message << "\" should mention " << word);
    CHECK(message.find(word) != std::string::npos);
  }
}

}  // namespace graphmill::test
