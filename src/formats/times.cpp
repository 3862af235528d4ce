#include "formats/times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include "formats/text.hpp"

namespace graphmill {
namespace {

constexpr int kSecondsInMinute = 60;
constexpr int kSecondsInHour = 3600;
constexpr double kSecondsInDay = 86400;

constexpr std::array<std::string_view, 4> kTimeUnitNames = {"s", "ms", "us", "ns"};

// Reads the parts of a date in turn. After any failure, the result is empty.
class IsoDateReader {
 public:
  explicit IsoDateReader(std::string_view text) : text_(text) {}

  std::optional<double> unix_seconds() {
    double seconds = date();
    if (take_char(text_, 'T') || take_char(text_, 't') || take_char(text_, ' ')) {
      seconds += clock();
      const double part = fraction();
      seconds = (seconds - zone()) + part;
    }
    return good_ && text_.empty() ? std::optional(seconds) : std::nullopt;
  }

 private:
  int number(std::size_t digits, int most) {
    const std::string_view part = text_.substr(0, digits);
    const std::optional<std::uint64_t> value = parse_count(part);
    text_.remove_prefix(part.size());
    good_ = good_ && part.size() == digits && value && *value <= static_cast<std::uint64_t>(most);
    return static_cast<int>(value.value_or(0));
  }

  [[nodiscard]] bool at_digit() const { return !text_.empty() && is_digit(text_[0]); }

  double date() {
    namespace chrono = std::chrono;
    const chrono::year year(number(4, 9999));
    const char mark = text_.starts_with('/') ? '/' : '-';
    const bool marked = take_char(text_, mark);
    const chrono::month month(static_cast<unsigned>(number(2, 12)));
    good_ = good_ && take_char(text_, mark) == marked;
    const chrono::year_month_day day(year, month, chrono::day(static_cast<unsigned>(number(2, 31))));
    good_ = good_ && day.ok();
    return good_ ? static_cast<double>(chrono::sys_days(day).time_since_epoch().count()) * kSecondsInDay : 0;
  }

  int clock() {
    int seconds = number(2, 24) * kSecondsInHour;
    take_char(text_, ':');
    seconds += number(2, 59) * kSecondsInMinute;
    has_seconds_ = take_char(text_, ':') || at_digit();
    if (has_seconds_) seconds += number(2, 60);  // 60 is a leap second
    good_ = good_ && seconds <= kSecondsInDay;
    return seconds;
  }

  double fraction() {
    if (!has_seconds_ || (!take_char(text_, '.') && !take_char(text_, ','))) return 0;
    good_ = good_ && at_digit();
    return parse_number(std::string("0.").append(take_digits(text_))).value_or(0);
  }

  int zone() {
    take_char(text_, ' ');
    if (text_.empty() || take_char(text_, 'Z') || take_char(text_, 'z') || take_prefix(text_, "UTC")) return 0;
    const bool west = take_char(text_, '-');
    good_ = good_ && (west || take_char(text_, '+'));
    int seconds = number(2, 23) * kSecondsInHour;
    if (take_char(text_, ':') || at_digit()) seconds += number(2, 59) * kSecondsInMinute;
    return west ? -seconds : seconds;
  }

  std::string_view text_;
  bool good_ = true;
  bool has_seconds_ = false;
};

// Whether `text` is a whole number that lost digits on its way to `value`.
bool was_rounded(std::string_view text, double value) {
  if (std::abs(value) < static_cast<double>(kMostExactWhole)) return false;
  take_while(text, [](char c) { return c == '-' || c == '+' || c == '0'; });
  const std::string_view digits = take_digits(text);
  if (text.find_first_of("eE") != std::string_view::npos) return false;
  std::array<char, kLongestNumber> exact{};
  return digits != std::string_view(exact.data(), write_number(exact.data(), std::abs(value)));
}

}  // namespace

std::optional<double> parse_time(std::string_view text, DecimalMark mark) {
  const std::optional<double> number = parse_number(text, mark);
  if (!number) return IsoDateReader(text).unix_seconds();
  return was_rounded(text, *number) ? std::nullopt : number;
}

std::optional<double> parse_date(std::string_view text) {
  return is_digits(text) ? std::nullopt : IsoDateReader(text).unix_seconds();
}

bool is_finer_than_microseconds(std::string_view date) {
  constexpr std::size_t kMicrosecondDigits = 6;
  const std::size_t mark = date.find_first_of(".,");
  if (mark == std::string_view::npos) return false;
  date.remove_prefix(mark + 1);
  return take_digits(date).find_first_not_of('0', kMicrosecondDigits) != std::string_view::npos;
}

std::string date_text(double unix_seconds) {
  namespace chrono = std::chrono;
  constexpr double kYear0 = -62167219200;
  constexpr double kYear10000 = 253402300800;
  if (unix_seconds < kYear0 || unix_seconds >= kYear10000) return {};
  const double whole = std::floor(unix_seconds);
  const auto time = chrono::sys_seconds(chrono::seconds(static_cast<std::int64_t>(whole))) +
                    chrono::round<chrono::microseconds>(chrono::duration<double>(unix_seconds - whole));
  const chrono::sys_days day = chrono::floor<chrono::days>(time);
  const chrono::year_month_day date(day);
  const chrono::hh_mm_ss clock(time - day);
  std::string fraction = fmt::format(".{:06}", clock.subseconds().count());
  while (fraction.ends_with("000")) fraction.resize(fraction.size() - 3);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}{}Z", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()), clock.hours().count(),
                     clock.minutes().count(), clock.seconds().count(), fraction == "." ? "" : fraction);
}

double ticks_in_second(TimeUnit unit) { return std::array{1.0, 1e3, 1e6, 1e9}[static_cast<std::size_t>(unit)]; }

std::string_view name_of(TimeUnit unit) { return kTimeUnitNames[static_cast<std::size_t>(unit)]; }

std::optional<TimeUnit> time_unit_named(std::string_view name) {
  const auto* found = std::ranges::find(kTimeUnitNames, name);
  if (found == kTimeUnitNames.end()) return std::nullopt;
  return static_cast<TimeUnit>(found - kTimeUnitNames.begin());
}

std::string_view why_not_a_time(std::string_view text) {
  if (parse_number(text))
    return "is past 2^53 and cannot be held exactly; use a coarser unit, or --time-unit ns to round nanoseconds";
  std::string_view rest = text;
  const std::size_t lead = take_digits(rest).size();
  if ((lead == 1 || lead == 2) && !rest.empty() && contains("/.-", rest[0]) && contains(rest.substr(1), rest[0])) {
    return "leaves the order of day and month ambiguous; write dates as ISO 8601, such as 2024-01-31";
  }
  return "is neither a number nor an ISO 8601 date, such as 2024-01-31 or 2024-01-31T09:30:00Z";
}

}  // namespace graphmill
