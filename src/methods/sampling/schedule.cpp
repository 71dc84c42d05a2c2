#include "methods/sampling/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace seedwise::sampling {
namespace {

/// Overfit is the part of the gap that costs real spread, so it gets no more than this share of the goal.
constexpr double kOverfitShare = 0.3;
/// A caller who asks for a loose gap wants speed, so the share rises to 1 at this goal.
constexpr double kLooseGoal = 0.2;
/// The dual converges slowly, so it is not pushed below this share of the goal or of the noise.
constexpr double kDualityShare = 0.15;
/// Widths fall as the square root of the samples; overfit falls a little faster, as seeds get settled.
constexpr double kOverfitPower = 0.6;
/// Where the goal is out of reach, sampling ends once the noise is this small, or small beside the duality.
constexpr double kNoiseIfHopeless = 0.01;
constexpr double kMostNoiseIfHopeless = 0.02;
constexpr double kLeastNoise = 0.001;
/// The goal counts as out of reach if the duality leaves less room than this share of itself.
constexpr double kLeastRoomShare = 1.0 / 16;
/// The round before the last is planned this many times smaller, so that it costs little beside it.
constexpr double kLastGrowth = 7;
/// A smaller step tells too little to be worth a round, so the last may be this much larger than others.
constexpr double kLeastGrowthBeforeLast = 2;
constexpr double kOvershoot = 1.2;
/// A round that falls just short costs another, so each aims a little further than it must.
constexpr double kMargin = 0.97;

double noise_to_aim_for(const GapParts& parts, double goal) {
  const double room = goal - parts.duality;
  if (room > std::max(kLeastNoise, kLeastRoomShare * parts.duality)) return room;
  return std::max(std::min(parts.duality / 4, kMostNoiseIfHopeless), room > 0 ? kLeastNoise : kNoiseIfHopeless);
}

double overfit_allowed(double goal) {
  const double share = std::max(kOverfitShare, goal / kLooseGoal);
  return std::max(share * goal, kNoiseIfHopeless / 2);
}

}  // namespace

double goal_of(double gap) { return -std::log1p(-gap); }

double duality_to_aim_for(const GapParts& parts, double goal) {
  const double least = kDualityShare * std::max(goal, kNoiseIfHopeless);
  return std::max({least, kDualityShare * parts.noise(), goal - parts.noise()});
}

bool seeds_are_ripe(const GapParts& parts, double goal) { return parts.overfit <= 1.25 * overfit_allowed(goal); }

double next_growth(const GapParts& parts, double goal, double largest) {
  const double aim = noise_to_aim_for(parts, goal);
  if (parts.noise() <= aim && aim > goal - parts.duality) return 0;
  // With so little noise, it is the duality that was underestimated.
  if (parts.noise() <= std::min(kLeastNoise, aim / 10)) return 0;
  double growth = kLeastGrowth;
  for (; growth < largest * kLastGrowth; growth *= 1.05) {
    const double overfit = parts.overfit * std::pow(growth, -kOverfitPower);
    const double widths = (parts.upper_width + parts.lower_width) / std::sqrt(growth);
    if (overfit + widths <= kMargin * aim && overfit <= overfit_allowed(goal)) break;
  }
  // A round just short of the last would cost nearly as much as the last.
  return growth <= std::min(kOvershoot * largest, kLastGrowth * kLeastGrowthBeforeLast)
             ? growth
             : std::clamp(growth / kLastGrowth, kLeastGrowthBeforeLast, largest);
}

}  // namespace seedwise::sampling
