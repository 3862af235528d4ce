#include "report/histogram.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/times.hpp"

namespace graphmill::report {
namespace {

constexpr double kUsualBins = 50;
constexpr double kWidestLinearRatio = 1000;
constexpr double kMinute = 60;
constexpr double kHour = 60 * kMinute;
constexpr double kDay = 24 * kHour;
// 0.3 / 0.1 is just under 3, and should be in the bin that starts there.
constexpr double kRoundingSlack = 1e-9;

// The first of ..., 0.1, 0.2, 0.5, 1, 2, 5, ... that is no less than `least`.
double round_width(double least) {
  double power = 1;
  while (power > least) power /= 10;
  return power * round_step(least / power);
}

}  // namespace

Histogram::Histogram(Kind kind, Range range, double width, std::size_t bins_a_tick, double least_binned)
    : kind_(kind), range_(range), width_(width), first_(bin_from_zero(least_binned)), bins_a_tick_(bins_a_tick) {
  bins_.resize(static_cast<std::size_t>(bin_from_zero(range.greatest) - first_) + 1);
}

Histogram Histogram::of_numbers(Range range, double least_positive, bool whole) {
  if (range.least >= 0 && range.greatest / kWidestLinearRatio > least_positive) {
    const double width = round_width((std::log10(range.greatest) - std::log10(least_positive)) / kUsualBins);
    const auto bins_a_tick = static_cast<std::size_t>(std::lround(std::max(1.0, 5 * width) / width));
    return {Kind::logarithmic, range, width, bins_a_tick, least_positive};
  }
  // No narrower than doubles of this size can be told apart.
  const double finest = std::max({std::abs(range.least) * 1e-13, std::abs(range.greatest) * 1e-13, whole ? 1 : 1e-300});
  const double width = round_width(std::max(range.greatest / kUsualBins - range.least / kUsualBins, finest));
  const double bins = range.greatest / width - range.least / width;
  const bool long_ticks = std::max(-range.least, range.greatest) >= 1e6;
  return {whole && width == 1 ? Kind::each_whole_number : Kind::linear, range, width,
          static_cast<std::size_t>(round_step(bins / (long_ticks ? 4 : 8))), range.least};
}

Histogram Histogram::of_dates(Range range) {
  const double span = range.greatest - range.least;
  double unit = 1;
  for (const double longer : {kMinute, kHour, kDay}) {
    if (span >= 5 * longer) unit = longer;
  }
  const double width = unit * std::max(std::ceil(span / kUsualBins / unit), 1.0);
  return {Kind::dates, range, width, static_cast<std::size_t>(span / width / 4) + 1, range.least};
}

double Histogram::bin_from_zero(double value) const {
  return std::floor((kind_ == Kind::logarithmic ? std::log10(value) : value) / width_ + kRoundingSlack);
}

void Histogram::add(double value) {
  ++count_;
  if (kind_ == Kind::logarithmic && value == 0) {
    ++zeros_;
  } else {
    ++bins_.at(static_cast<std::size_t>(bin_from_zero(value) - first_));
  }
}

std::string Histogram::value_text(double value) const {
  return kind_ == Kind::dates ? date_text(value) : fmt::format("{}", value);
}

std::string Histogram::tick_text(double limit) const {
  if (kind_ == Kind::logarithmic) return power_of_ten(std::lround(limit));
  if (kind_ != Kind::dates) return fmt::format("{:.14g}", limit);
  // Parts of "2024-05-17T08:30:00Z".
  const std::string date = date_text(limit);
  if (width_ >= kDay || date.size() < 19) return date.substr(0, 10);
  return width_ >= kHour ? date.substr(5, 5) + ' ' + date.substr(11, 5) : date.substr(11, 8);
}

Plot Histogram::plot(std::string_view title, std::string_view label) const {
  Plot plot{.title = title, .x = {label, Scale::bins}, .y = {"Edges (%)"}, .series = {{}}};
  for (std::size_t bin = 0; bin < bins_.size(); ++bin) {
    const auto position = static_cast<double>(bin);
    plot.series[0].points.push_back({position, 100 * static_cast<double>(bins_[bin]) / static_cast<double>(count_)});
    if (std::fmod(first_ + position, static_cast<double>(bins_a_tick_)) != 0) continue;
    const double shift = kind_ == Kind::each_whole_number ? 0.5 : 0;
    plot.x.ticks.push_back({position + shift, tick_text((first_ + position) * width_)});
  }
  return plot;
}

}  // namespace graphmill::report
