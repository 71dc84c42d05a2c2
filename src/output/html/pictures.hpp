#pragma once

#include <string>
#include <vector>

#include "output/html/markup.hpp"
#include "seedwise/compare.hpp"
#include "seedwise/curve.hpp"
#include "seedwise/evaluate.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

/// The network, or its part around the seeds, coloured by `reach.activation`, with a legend and a caption.
Markup network_figure(const Problem& problem, const Solution& solution, const Evaluation& reach);

/// Spread against the number of seeds. `totals[i]` is the spread of the first i seeds.
Markup spread_chart(const std::vector<double>& totals, double upper_bound, const std::string& bound_name);

/// The spread and the upper bound of every point.
Markup curve_chart(const Curve& curve);

/// A bar and an interval for each contender, against the upper bound.
Markup contender_chart(const Comparison& comparison);

}  // namespace seedwise
