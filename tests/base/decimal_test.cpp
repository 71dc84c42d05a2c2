#include "base/decimal.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <cstdint>
#include <random>
#include <string>

#include "base/text.hpp"

namespace seedwise::testing {
namespace {

constexpr double kUntouched = 77;

/// The value, the length read and the error.
template <class Reader>
std::string reading_of(const std::string& text, Reader read) {
  double number = kUntouched;
  const auto [end, error] = read(text.data(), text.data() + text.size(), number);
  const char* const fault = error == std::errc{} ? "" : error == std::errc::invalid_argument ? " invalid" : " range";
  return (std::isnan(number) ? "nan" : exact_text(number)) + " " + std::to_string(end - text.data()) + fault;
}

TEST(Decimal, FollowsTheStandardsGrammarAndRoundsToNearest) {
  const std::pair<std::string, std::string> cases[] = {
      {"", "77 0 invalid"},
      {"+1", "77 0 invalid"},
      {" 1", "77 0 invalid"},
      {"-.e1", "77 0 invalid"},
      {"-0", "-0 2"},
      {"5.,", "5 2"},
      {".5e", "0.5 2"},
      {"1,5", "1 1"},
      {"1E+2x", "100 4"},
      {"0x10", "0 1"},
      {"-Infinit", "-inf 4"},
      {"nan(a_1)", "nan 8"},
      {"NaN(", "nan 3"},
      {"0e99999999999999999999", "0 22"},
      {"1e99999999999999999999", "77 22 range"},
      {"1.7976931348623159e308", "77 22 range"},
      {"2e-324", "77 6 range"},
      {"3e-324", "5e-324 6"},
      {"9007199254740993", "9007199254740992 16"},
      {"9007199254740993." + std::string(999, '0') + "1", "9007199254740994 1017"},
      {"0." + std::string(999, '0') + "1e1000", "1 1007"}};
  for (const auto& [text, expected] : cases) {
    EXPECT_EQ(reading_of(text, read_decimal), expected) << text;
    EXPECT_EQ(reading_of(text, read_number<double>), expected) << text;
  }
}

TEST(Decimal, ReadsBackEveryDoubleExactly) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 20'000; ++trial) {
    const auto number = trial % 2 == 0 ? std::bit_cast<double>(random()) : static_cast<double>(random() >> 14) / 1e9;
    const std::string text = exact_text(number);
    if (std::isnan(number)) continue;
    ASSERT_EQ(reading_of(text, read_decimal), text + " " + std::to_string(text.size()));
  }
}

TEST(Decimal, AgreesWithTheStandardLibrary) {
#ifndef __cpp_lib_to_chars
  GTEST_SKIP() << "This standard library reads no doubles.";
#endif
  const auto pieces =
      std::to_array<const char*>({"0", "1", "5",  "9", "00", "23", "308", "7654321", "99999999", ".", ".",
                                  "e", "E", "e-", "-", "+",  ",",  "inf", "nan",     "(",        ")"});
  std::mt19937_64 random(2);
  for (int trial = 0; trial < 50'000; ++trial) {
    std::string text;
    for (auto count = random() % 8; count > 0; --count) text += pieces[random() % pieces.size()];
    ASSERT_EQ(reading_of(text, read_decimal), reading_of(text, read_number<double>)) << text;
  }
}

}  // namespace
}  // namespace seedwise::testing
