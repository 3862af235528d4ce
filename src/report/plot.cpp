#include "report/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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

constexpr double kMostIntervals = 6;
// With more points than this, marks are smaller, and a line has none.
constexpr std::size_t kFewPoints = 40;

// An axis laid over the data: round limits, ticks, and where a value falls.
class Ruler {
 public:
  Ruler(const Plot& plot, Scale scale, double Point::*part, double start, double end)
      : log_(scale == Scale::log), start_(start), end_(end) {
    double least = log_ ? HUGE_VAL : 0;
    double greatest = -HUGE_VAL;
    for (const Series& series : plot.series) {
      for (const Point& point : series.points) {
        least = std::min(least, measure(point.*part));
        greatest = std::max(greatest, measure(point.*part));
      }
    }
    low_ = std::floor(least);
    const double span = std::max(std::ceil(greatest) - low_, 1.0);
    step_ = log_ ? std::ceil(span / (kMostIntervals + 2)) : round_step(span / kMostIntervals);
    intervals_ = static_cast<int>(std::ceil(span / step_));
  }

  [[nodiscard]] int intervals() const { return intervals_; }
  [[nodiscard]] double tick_place(int tick) const { return start_ + (end_ - start_) * tick / intervals_; }
  [[nodiscard]] double place(double value) const {
    return start_ + (end_ - start_) * (measure(value) - low_) / (step_ * intervals_);
  }
  [[nodiscard]] std::string tick_text(int tick) const {
    const auto value = static_cast<std::int64_t>(low_ + step_ * tick);
    if (!log_) return grouped(value);
    if (value == 0 || value == 1) return value == 0 ? "1" : "10";
    return fmt::format(R"(10<tspan dy="-5" class="power">{}{}</tspan>)", value < 0 ? "&#8722;" : "", std::abs(value));
  }

 private:
  [[nodiscard]] double measure(double value) const { return log_ ? std::log10(value) : value; }

  // The first of 1, 2, 5, 10, 20, ... that is no less than `least`.
  static double round_step(double least) {
    double power = 1;
    while (5 * power < least) power *= 10;
    if (power >= least) return power;
    return 2 * power >= least ? 2 * power : 5 * power;
  }

  bool log_;
  double start_;
  double end_;
  double low_ = 0;
  double step_ = 1;
  int intervals_ = 1;
};

class Drawing {
 public:
  explicit Drawing(const Plot& plot)
      : x_(plot, plot.x.scale, &Point::x, kPlotLeft, kPlotRight),
        y_(plot, plot.y.scale, &Point::y, kPlotBottom, kPlotTop) {
    add(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{}">)", kPlotWidth, kPlotHeight, plot.title);
    draw_axes(plot);
    if (plot.guide) {
      add(R"(<path class="guide" d="M{} {:.1f}H{:.1f}V{}"/>)", kPlotLeft, y_.place(plot.guide->y),
          x_.place(plot.guide->x), kPlotBottom);
    }
    for (std::size_t i = 0; i < plot.series.size(); ++i) draw_series(plot, i);
    add("</svg>");
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  template <class... Arguments>
  void add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    text_ += fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
  }

  void draw_axes(const Plot& plot) {
    for (int tick = 0; tick <= x_.intervals(); ++tick) {
      const double x = x_.tick_place(tick);
      add(R"(<path class="grid" d="M{:.1f} {}V{}"/>)", x, kPlotTop, kPlotBottom);
      add(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)", x, kPlotBottom + 20, x_.tick_text(tick));
    }
    for (int tick = 0; tick <= y_.intervals(); ++tick) {
      const double y = y_.tick_place(tick);
      add(R"(<path class="grid" d="M{} {:.1f}H{}"/>)", kPlotLeft, y, kPlotRight);
      add(R"(<text x="{}" y="{:.1f}" text-anchor="end">{}</text>)", kPlotLeft - 9, y + 4, y_.tick_text(tick));
    }
    add(R"(<path class="axis" d="M{} {}V{}H{}"/>)", kPlotLeft, kPlotTop, kPlotBottom, kPlotRight);
    add(R"(<text class="label" x="{}" y="{}">{}</text>)", (kPlotLeft + kPlotRight) / 2, kPlotHeight - 6, plot.x.label);
    add(R"svg(<text class="label" transform="translate(14 {}) rotate(-90)">{}</text>)svg", (kPlotTop + kPlotBottom) / 2,
        plot.y.label);
  }

  void draw_series(const Plot& plot, std::size_t number) {
    const Series& series = plot.series[number];
    const bool few = series.points.size() <= kFewPoints;
    add(R"(<g class="series{}">)", number + 1);
    if (plot.joined) {
      std::string line;
      for (const Point& point : series.points)
        line += fmt::format("{:.1f},{:.1f} ", x_.place(point.x), y_.place(point.y));
      add(R"(<polyline points="{}"/>)", line);
    }
    if (few || !plot.joined) {
      for (const Point& point : series.points)
        draw_mark(number, {x_.place(point.x), y_.place(point.y)}, few ? 3.4 : 2.2);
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

std::string svg(const Plot& plot) { return Drawing(plot).text(); }

}  // namespace graphmill::report
