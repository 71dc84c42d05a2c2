#pragma once

#include <string>

namespace seedwise {

/// Numbers for people to read, whatever the locale. A lower bound is rounded down and an upper bound up.

enum class Round { down, nearest, up };

/// "1,234.5": at most `digits` significant digits, but every digit before the point.
std::string figure(double number, int digits, Round round = Round::nearest);
/// "95.2%" for 0.952.
std::string percent(double share, int digits, Round round = Round::nearest);
/// "1,234.50": exactly `decimals` digits after the point, for columns.
std::string fixed_figure(double number, int decimals);
/// The digits after the point that `number` needs to show `digits` significant ones.
int decimals_for(double number, int digits);

}  // namespace seedwise
