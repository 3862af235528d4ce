#include "report/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "report/html.hpp"

namespace graphmill::report {
namespace {

// In the units of the view box.
constexpr double kPlotWidth = 480;
constexpr double kPlotHeight = 300;
constexpr double kPlotLeft = 62;
constexpr double kPlotRight = kPlotWidth - 22;
constexpr double kPlotTop = 12;
constexpr double kPlotBottom = kPlotHeight - 48;

constexpr double kLetterWidth = 8;  // at most

constexpr double kMostIntervals = 6;
// With more points than this, marks are smaller, and a line has none.
constexpr std::size_t kFewPoints = 40;

// An axis laid over the data: round limits, ticks, and where a value falls.
class Ruler {
 public:
  Ruler(const Plot& plot, const Axis& axis, double Point::*part, double start, double end)
      : log_(axis.scale == Scale::log), start_(start), end_(end), ticks_(axis.ticks) {
    if (axis.scale == Scale::bins) {
      span_ = static_cast<double>(plot.series[0].points.size());
      return;
    }
    double least = log_ ? HUGE_VAL : 0;
    double greatest = -HUGE_VAL;
    for (const Series& series : plot.series) {
      for (const Point& point : series.points) {
        least = std::min(least, measure(point.*part));
        greatest = std::max(greatest, measure(point.*part));
      }
    }
    low_ = std::floor(least);
    const double needed = std::max(std::ceil(greatest) - low_, 1.0);
    const double step = log_ ? std::ceil(needed / (kMostIntervals + 2)) : round_step(needed / kMostIntervals);
    const auto intervals = static_cast<int>(std::ceil(needed / step));
    span_ = step * intervals;
    for (int tick = 0; tick <= intervals; ++tick) {
      const double value = low_ + step * tick;
      ticks_.push_back({value, log_ ? power_of_ten(std::lround(value)) : grouped(std::lround(value))});
    }
  }

  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }
  [[nodiscard]] double position(const Tick& tick) const {
    return start_ + (end_ - start_) * (tick.value - low_) / span_;
  }
  [[nodiscard]] double position(double value) const { return position(Tick{measure(value), {}}); }

 private:
  [[nodiscard]] double measure(double value) const { return log_ ? std::log10(value) : value; }

  bool log_;
  double start_;
  double end_;
  std::vector<Tick> ticks_;  // their values are exponents, on a logarithmic axis
  double low_ = 0;
  double span_ = 1;
};

class Drawing {
 public:
  explicit Drawing(const Plot& plot)
      : x_(plot, plot.x, &Point::x, kPlotLeft, kPlotRight), y_(plot, plot.y, &Point::y, kPlotBottom, kPlotTop) {
    add(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{}">)", kPlotWidth, kPlotHeight, plot.title);
    draw_axes(plot);
    if (plot.guide) {
      add(R"(<path class="guide" d="M{} {:.1f}H{:.1f}V{}"/>)", kPlotLeft, y_.position(plot.guide->y),
          x_.position(plot.guide->x), kPlotBottom);
    }
    if (plot.x.scale == Scale::bins) {
      draw_bars(plot.series[0]);
    } else {
      for (std::size_t i = 0; i < plot.series.size(); ++i) draw_series(plot, i);
    }
    add("</svg>");
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  template <class... Arguments>
  void add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    text_ += fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
  }

  void draw_axes(const Plot& plot) {
    for (const Tick& tick : x_.ticks()) {
      const double x = x_.position(tick);
      add(R"(<path class="grid" d="M{:.1f} {}V{}"/>)", x, kPlotTop, kPlotBottom);
      // A long text near an end moves inward, to stay in the view box.
      const double half = kLetterWidth / 2 * static_cast<double>(std::min(tick.text.find('<'), tick.text.size()));
      add(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)", std::clamp(x, half, kPlotWidth - half),
          kPlotBottom + 20, tick.text);
    }
    for (const Tick& tick : y_.ticks()) {
      const double y = y_.position(tick);
      add(R"(<path class="grid" d="M{} {:.1f}H{}"/>)", kPlotLeft, y, kPlotRight);
      add(R"(<text x="{}" y="{:.1f}" text-anchor="end">{}</text>)", kPlotLeft - 9, y + 4, tick.text);
    }
    add(R"(<path class="axis" d="M{} {}V{}H{}"/>)", kPlotLeft, kPlotTop, kPlotBottom, kPlotRight);
    add(R"(<text class="label" x="{}" y="{}">{}</text>)", (kPlotLeft + kPlotRight) / 2, kPlotHeight - 6, plot.x.label);
    add(R"svg(<text class="label" transform="translate(14 {}) rotate(-90)">{}</text>)svg", (kPlotTop + kPlotBottom) / 2,
        plot.y.label);
  }

  // However few a bin holds, it can be seen.
  void draw_bars(const Series& bins) {
    for (const Point& bin : bins.points) {
      if (bin.y == 0) continue;
      const double height = std::max(kPlotBottom - y_.position(bin.y), 1.5);
      const double width = x_.position(1) - x_.position(0);
      add(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"/>)", x_.position(bin.x) + 0.08 * width,
          kPlotBottom - height, 0.84 * width, height);
    }
  }

  void draw_series(const Plot& plot, std::size_t number) {
    const Series& series = plot.series[number];
    const bool few = series.points.size() <= kFewPoints;
    add(R"(<g class="series{}">)", number + 1);
    if (plot.joined) {
      std::string line;
      for (const Point& point : series.points)
        line += fmt::format("{:.1f},{:.1f} ", x_.position(point.x), y_.position(point.y));
      add(R"(<polyline points="{}"/>)", line);
    }
    if (few || !plot.joined) {
      for (const Point& point : series.points)
        draw_mark(number, {x_.position(point.x), y_.position(point.y)}, few ? 3.4 : 2.2);
    }
    if (plot.series.size() > 1) {
      const Point key{kPlotRight - 92, kPlotTop + 16 + 19 * static_cast<double>(number)};
      draw_mark(number, key, 3.4);
      add(R"(<text x="{}" y="{}">{}</text>)", key.x + 12, key.y + 4, series.name);
    }
    add("</g>");
  }

  // A hollow diamond leaves a dot at the same place in sight.
  void draw_mark(std::size_t series, Point at, double radius) {
    if (series == 0) return add(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}"/>)", at.x, at.y, radius);
    const double reach = 1.5 * radius;
    add(R"(<path d="M{0:.1f} {1:.1f}l{2:.1f} {2:.1f} -{2:.1f} {2:.1f} -{2:.1f} -{2:.1f}z"/>)", at.x, at.y - reach,
        reach);
  }

  Ruler x_;
  Ruler y_;
  std::string text_;
};

}  // namespace

double round_step(double least) {
  double power = 1;
  while (5 * power < least) power *= 10;
  if (power >= least) return power;
  return 2 * power >= least ? 2 * power : 5 * power;
}

std::string power_of_ten(std::int64_t exponent) {
  if (exponent == 0 || exponent == 1) return exponent == 0 ? "1" : "10";
  return fmt::format(R"(10<tspan dy="-5" class="power">{}{}</tspan>)", exponent < 0 ? "&#8722;" : "",
                     std::abs(exponent));
}

bool has_several_dots(const Plot& plot) {
  std::set<std::pair<double, double>> dots;
  for (const Series& series : plot.series) {
    for (const Point& point : series.points) dots.emplace(point.x, point.y);
  }
  return dots.size() > 1;
}

std::string svg(const Plot& plot) { return Drawing(plot).text(); }

}  // namespace graphmill::report
