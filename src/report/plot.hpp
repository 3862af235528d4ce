// Plots as inline SVG. They name classes and no colours, so the page's style sheet makes them light or dark.
#pragma once

#include <cstdint>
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
// One of bins has a point for each, from 0 on, which is drawn as a bar, and the ticks that it is given.
enum class Scale { linear, log, bins };

struct Tick {
  double value = 0;
  std::string text;
};

struct Axis {
  std::string_view label;
  Scale scale = Scale::linear;
  std::vector<Tick> ticks = {};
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

// The first of 1, 2, 5, 10, 20, ... that is no less than `least`.
double round_step(double least);
// As a tick's text.
std::string power_of_ten(std::int64_t exponent);

bool has_several_dots(const Plot& plot);
// The plot must have a point.
std::string svg(const Plot& plot);

}  // namespace graphmill::report
