// Whoever asked for a run: where messages go, and what cancels it. This one is a shell; Python and MPI have others.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>

#include "graphmill/graph.hpp"
#include "request.hpp"

namespace graphmill::command {

void say_error(std::string_view message);

// Text is printable, and calls come one at a time.
class Caller {
 public:
  virtual ~Caller() = default;

  // Whether notes are shown without --verbose.
  [[nodiscard]] virtual bool wants_notes() const;
  [[nodiscard]] virtual bool wants_bar() const;
  // 0 while no bar should be drawn.
  [[nodiscard]] virtual std::size_t bar_width() const;
  // An empty line erases the bar.
  virtual void draw_bar(std::string_view line);
  virtual void say(std::string_view line);
  virtual void warn(std::string_view message);

  [[nodiscard]] virtual const std::atomic<bool>& cancellation() const;
  // One that is open already, which the operand GRAPH then only names.
  [[nodiscard]] virtual std::optional<Graph> graph() const { return std::nullopt; }
  // Performs a step that other ranks take part in, if there are any.
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  virtual Stats share(const Request& request, const std::function<Stats(const Request&)>& perform) const {
    return perform(request);
  }
};

}  // namespace graphmill::command
