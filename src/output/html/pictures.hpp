#pragma once

#include <string>
#include <vector>

#include "output/html/markup.hpp"
#include "output/html/scene.hpp"
#include "seedwise/curve.hpp"

namespace seedwise {

struct Figure {
  Markup markup;
  std::vector<const char*> hues;  ///< Of the chosen nodes, in their order.
};

/// The network, or its part around the chosen nodes, with a legend and a caption.
Figure network_figure(const Problem& problem, const Subject& subject);
/// A chosen node's number on its colour, as in that figure.
Markup rank_badge(const std::string& rank, const char* hue);

/// Spread against the number of seeds. `totals[i]` is the spread of the first i seeds.
Markup spread_chart(const std::vector<double>& totals, double upper_bound, const std::string& bound_name);

/// The spread and the upper bound of every point.
Markup curve_chart(const Curve& curve);

struct Bar {
  std::string text;
  double value = 0;
  double low = 0, high = 0;  ///< An interval, if they differ.
  bool is_ours = true;
};

/// Level bars, with an upright line at `bound` if that has a name.
Markup bar_chart(const std::vector<Bar>& bars, const std::string& axis, double bound = 0,
                 const std::string& bound_name = "");

}  // namespace seedwise
