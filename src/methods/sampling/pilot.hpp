#pragma once

#include <optional>

#include "methods/sampling/measure.hpp"

namespace seedwise::sampling {

/// What must be settled before a pool's first sample. It affects how tight the bounds are, never whether they hold.
struct Pilot {
  /// Whether to count first arcs exactly. That leaves less to sample, unless seeds meet about half of all samples.
  bool counts_first_arcs = false;
  /// The best tilt over the relative width of a bound: the spread over the variance of its sampled part.
  double tilt_per_width = 1;
};

/// Scores some likely seeds, at most k within the budget, on a few samples that no bound uses. Where the network is so
/// large that a pass over it would cost more than it saves at this goal, it looks at nothing.
Pilot run_pilot(Sampler& sampler, std::size_t k, std::optional<double> budget, double goal, Run& run);

}  // namespace seedwise::sampling
