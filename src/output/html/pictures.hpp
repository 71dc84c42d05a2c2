#pragma once

#include <string>
#include <vector>

#include "output/html/markup.hpp"
#include "seedwise/compare.hpp"
#include "seedwise/curve.hpp"
#include "seedwise/evaluate.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

/// What the marked nodes of a drawing are.
struct NodeRoles {
  std::string chosen = "seed";
  std::string given = "already seeded";
  std::vector<NodeId> sources;  ///< In rising order; drawn like already-seeded nodes.
};

/// The network, or its part around the seeds, coloured by `reach.activation`, with a legend and a caption.
/// With no activation, nodes have no colour.
Markup network_figure(const Problem& problem, const Solution& solution, const Evaluation& reach,
                      const NodeRoles& roles = {});

/// Spread against the number of seeds. `totals[i]` is the spread of the first i seeds.
Markup spread_chart(const std::vector<double>& totals, double upper_bound, const std::string& bound_name);

/// The spread and the upper bound of every point.
Markup curve_chart(const Curve& curve);

/// A bar and an interval for each contender, against the upper bound.
Markup contender_chart(const Comparison& comparison);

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
