// Plots as inline SVG. They name classes and no colours, so the page's style sheet makes them light or dark.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace graphmill::report {

struct Point {
  double x = 0;
  double y = 0;
};

// A linear axis runs from 0 and has ticks at whole numbers. A logarithmic one takes only positive values.
enum class Scale { linear, log };

struct Axis {
  std::string_view label;
  Scale scale = Scale::linear;
};

struct Series {
  std::string_view name;  // for the legend, if there are two
  std::vector<Point> points;
};

struct Plot {
  std::string_view title;
  Axis x;
  Axis y;
  std::vector<Series> series;                 // one or two; the second has another shape as well as another colour
  bool joined = false;                        // by a line
  std::optional<Point> guide = std::nullopt;  // marked by dashed lines to both axes
};

// The plot must have a point.
std::string svg(const Plot& plot);

}  // namespace graphmill::report
