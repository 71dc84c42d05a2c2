#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "methods/sampling/measure.hpp"

namespace seedwise::sampling {

/// What keeps a round's bounds apart. Each part is the logarithm of a ratio, so that they add up.
///
/// These steer the work, and have no bearing on whether the bounds hold.
struct GapParts {
  double overfit = 0;      ///< From the seeds' true spread up to their score in the pool that chose them.
  double upper_width = 0;  ///< From the bound on the pool's best score up to the bound on the optimum.
  double lower_width =
      0;               ///< From the lower bound up to the true spread, after a proof that is in balance with the pool.
  double duality = 0;  ///< From the seeds' score up to the bound on the best score. More samples do not close it.

  [[nodiscard]] double noise() const { return overfit + upper_width + lower_width; }
};

/// ln(high / low), held within limits so that a spread of 0 does not upset the schedule.
inline double log_ratio(double high, double low) { return high > low ? std::min(std::log(high / low), 4.0) : 0; }

/// The least lower width to reckon with. It keeps samples that all missed from passing for a precise estimate.
inline double doubt_about(const Estimate& estimate) {
  return estimate.is_firm() ? 0 : log_ratio(estimate.value + estimate.error, estimate.value);
}

/// The lower width to plan for, given that of a proof as costly as the pool. Both widths fall as the root of their
/// cost, so the sum of the costs is least at this mean of them.
inline double balanced_width(double at_equal_cost, double upper_width) {
  return std::cbrt(at_equal_cost * at_equal_cost * std::max(upper_width, at_equal_cost));
}

inline std::uint64_t to_count(double samples) { return static_cast<std::uint64_t>(std::ceil(samples)); }

/// The logarithm of upper / lower at this gap.
double goal_of(double gap);

/// The duality that is worth working for in this round.
double duality_to_aim_for(const GapParts& parts, double goal);

/// Whether the seeds are as good as the goal calls for, so that what is left to do is to prove it.
bool seeds_are_ripe(const GapParts& parts, double goal);

/// Samples of this mean size come from a giant component.
inline constexpr double kHugeSample = 60;
/// Those of this size are worth cutting at any sentinel that can be paid for.
inline constexpr double kVastSample = 400;

/// Costs are in nodes added to a reverse sample. Drawing a root costs this much more.
inline constexpr double kCostOfRoot = 1;
/// Storing samples and choosing seeds from them makes a pool cost this many times their drawing.
inline constexpr double kCostOfStoring = 1.4;

/// The share of a pool's cost that first scores its seeds.
inline constexpr double kProbeShare = 0.1;
/// Seeds are scored on at most this many times the cost of the pool.
inline constexpr double kLongestProof = 2;
/// The same while their estimate is too loose to be shown, although the gap is met.
inline constexpr double kLongestEstimate = 32;
/// A smaller step would spend more on choosing seeds again than on samples.
inline constexpr double kLeastGrowth = 1.25;

/// The factor by which the pool should grow next, at most `largest`; 0 if more samples would not be worth their time.
double next_growth(const GapParts& parts, double goal, double largest);

}  // namespace seedwise::sampling
