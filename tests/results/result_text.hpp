// Results as the text of their files, which all threads write.
#pragma once

#include <fmt/format.h>

#include <string>

#include "analyses/every_way.hpp"

namespace graphmill::test {

// `analysis` takes a RowSink and Settings. It must give the same with space and without.
template <class Analysis>
std::string result_text(const Sandbox& sandbox, const Analysis& analysis) {
  const auto text_with = [&](const Settings& settings) {
    analysis(*open_result(sandbox.path("result.tsv")), settings);
    return read_file(sandbox.path("result.tsv"));
  };
  std::string text = text_with(sandbox.roomy());
  CHECK(text_with(sandbox.cramped(3)) == text);
  return text;
}

// The call of an analysis, but for its sink and settings.
template <class Function, class Options>
auto call_of(Function* analysis, const Graph& graph, const Options& options) {
  return [analysis, &graph, &options](RowSink& rows, const Settings& settings) {
    return analysis(graph, options, rows, settings);
  };
}

}  // namespace graphmill::test
