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
  double lower_width = 0;  ///< From the lower bound up to the true spread, after as many samples as the pool has.
  double duality = 0;      ///< From the seeds' score up to the bound on the best score. More samples do not close it.

  [[nodiscard]] double noise() const { return overfit + upper_width + lower_width; }
};

/// ln(high / low), held within limits so that a spread of 0 does not upset the schedule.
inline double log_ratio(double high, double low) { return high > low ? std::min(std::log(high / low), 4.0) : 0; }

/// The least lower width to reckon with. It keeps samples that all missed from passing for a precise estimate.
inline double doubt_about(const Estimate& estimate) {
  return estimate.is_firm() ? 0 : log_ratio(estimate.value + estimate.error, estimate.value);
}

inline std::uint64_t to_count(double samples) { return static_cast<std::uint64_t>(std::ceil(samples)); }

/// The logarithm of upper / lower at this gap.
double goal_of(double gap);

/// The duality that is worth working for in this round.
double duality_to_aim_for(const GapParts& parts, double goal);

/// Whether the seeds are as good as the goal calls for, so that what is left to do is to prove it.
bool seeds_are_ripe(const GapParts& parts, double goal);

/// The share of a pool's samples that first score its seeds.
inline constexpr double kProbeShare = 0.3;
/// What their scoring usually ends at, which its bound is tuned for.
inline constexpr double kUsualProof = 0.7;
/// Seeds are scored on at most this many times the samples of the pool.
inline constexpr double kLongestProof = 2.5;
/// The same while their estimate is too loose to be shown, although the gap is met.
inline constexpr double kLongestEstimate = 32;
/// A smaller step would spend more on choosing seeds again than on samples.
inline constexpr double kLeastGrowth = 1.5;

/// The factor by which the pool should grow next, at most `largest`; 0 if more samples would not be worth their time.
double next_growth(const GapParts& parts, double goal, double largest);

}  // namespace seedwise::sampling
