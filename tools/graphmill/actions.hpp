// What each command does: it calls the library and prints. Each returns the statistics of the whole run.
#pragma once

#include "console.hpp"
#include "request.hpp"

namespace graphmill::command {

inline constexpr std::uint64_t kPreviewEdges = 10;

// The graph that the operand names: a stored one, or an input imported into scratch.
Imported obtain_graph(const Request& request, Console& console);

Stats perform_import(const Request& request, Console& console);
Stats perform_info(const Request& request, Console& console);
Stats perform_verify(const Request& request, Console& console);
Stats perform_export(const Request& request, Console& console);
Stats perform_generate(const Request& request, Console& console);
Stats perform_report(const Request& request, Console& console);
Stats perform_clean(const Request& request, Console& console);
Stats perform_analysis(const Request& given, Console& console);

}  // namespace graphmill::command
