#include <array>
#include <limits>

#include "formats/ids_text.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "formats/times.hpp"
#include "support/catch.hpp"

namespace graphmill::test {

TEST_CASE("an id is an integer only if it spells one exactly") {
  for (const char* seven : {"7", "7.", "7.0", "7e0", "0.7E+01", "700e-2", "7.000000000000000000e+00"}) {
    CHECK(parse_integer_id(seven) == 7U);
  }
  CHECK(parse_integer_id("1e+05") == 100000U);
  CHECK(parse_integer_id("9007199254740993.0") == 9007199254740993U);
  CHECK(parse_integer_id("18446744073709551615") == std::numeric_limits<std::uint64_t>::max());
  for (const char* name : {"", "07", "+7", "-7", "7.5", "7e-1", "7e", "7x", "0x7", "18446744073709551616", "2e19"}) {
    CHECK_FALSE(parse_integer_id(name));
  }
}

TEST_CASE("a number is read only if it can mean one thing") {
  CHECK(parse_number("+1.5e3") == 1500);
  CHECK(parse_number(".5") == 0.5);
  CHECK(parse_number("0,125") == 0.125);
  CHECK(parse_number("1.234") == 1.234);
  CHECK(parse_number("1,234", DecimalMark::comma) == 1.234);
  CHECK_FALSE(parse_number("1.234", DecimalMark::comma));
  CHECK_FALSE(std::signbit(*parse_number("-0")));
  for (const char* bad : {"", "1,234", "1,234.5", "1.234,5", "nan", "inf", "1e999", "0x10", "+-1", "5 kg"}) {
    CHECK_FALSE(parse_number(bad));
  }
}

TEST_CASE("numbers are written shortest, and whole ones in full") {
  const auto written = [](double value) {
    std::array<char, kLongestNumber> text{};
    return std::string(text.data(), write_number(text.data(), value));
  };
  CHECK(written(0.1) == "0.1");
  CHECK(written(5.048837522e-05) == "5.048837522e-05");
  CHECK(written(-0.0) == "0");
  CHECK(written(6e9) == "6000000000");
  CHECK(written(1e22) == "10000000000000000000000");
  CHECK(written(std::numeric_limits<double>::infinity()) == "inf");
  CHECK(parse_number(written(std::numeric_limits<double>::lowest())) == std::numeric_limits<double>::lowest());
}

TEST_CASE("dates become Unix seconds") {
  CHECK(parse_time("1970-01-01") == 0);
  CHECK(parse_time("1969-12-31T23:59:59Z") == -1);
  for (const char* noon : {"2024-02-29T12:00", "2024-02-29 12:00:00", "2024/02/29 12:00:00 UTC", "20240229T120000Z",
                           "2024-02-29T13:30:00+01:30", "2024-02-29T07:00:00-0500", "1709208000"}) {
    CHECK(parse_time(noon) == 1709208000);
  }
  CHECK(parse_time("2024-02-29T12:00:00.25Z") == 1709208000.25);
  for (const char* bad : {"", "2023-02-29", "2024-13-01", "2024-01-01T24:30", "2024-01-01T12:00 CET", "01/02/2024"}) {
    CHECK_FALSE(parse_time(bad));
  }
  CHECK(why_not_a_time("01/02/2024").find("ambiguous") != std::string_view::npos);
}

TEST_CASE("a time that would be rounded is refused") {
  CHECK(parse_time("9007199254740992") == 9007199254740992.0);
  CHECK(parse_time("1700000000000000000") == 1.7e18);
  CHECK_FALSE(parse_time("9007199254740993"));
  CHECK_FALSE(parse_time("-1700000000123456789"));
}

TEST_CASE("printable text holds nothing that a terminal would obey") {
  CHECK(printable("Zoë 李") == "Zoë 李");
  CHECK(printable("a\x1b[31m\t\xff\xc2\x9b") == R"(a\x1b[31m\t\xff\xc2\x9b)");
  CHECK(excerpt(std::string(1000, 'x')).size() < 70);
  for (const char* bad : {"\xc0\x80", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xe2\x82"}) CHECK_FALSE(is_utf8(bad));
}

}  // namespace graphmill::test
