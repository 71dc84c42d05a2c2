#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "output/html/markup.hpp"

namespace seedwise {

/// The audiences' colours. Each is dark enough for white digits, and those that follow each other differ in more than
/// red and green.
inline constexpr std::array kHues{"#2f6fc1", "#e0701a", "#2a9560", "#cc3d52", "#8558c4",
                                  "#0f97a8", "#b58a00", "#d055a5", "#6f8f1e", "#96593a"};
inline constexpr const char* kUnreachedHue = "#c3cbd5";
inline constexpr const char* kUnownedHue = "#66758a";

/// A colour for each of these points. Once all are used, each gets the one whose nearest use is furthest away.
std::vector<const char*> hues_apart(const std::vector<Point>& points);

}  // namespace seedwise
