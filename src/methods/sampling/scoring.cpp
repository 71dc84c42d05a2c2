#include "methods/sampling/scoring.hpp"

#include <algorithm>
#include <cmath>

#include "methods/sampling/first_guess.hpp"
#include "methods/sampling/schedule.hpp"

namespace seedwise::sampling {
namespace {

/// The pool grows, so the two ways are compared at this many times its cost.
constexpr double kForesight = 2;

}  // namespace

void Scoring::start(std::span<const NodeId> seeds, double delta, double spread, double pool_cost, double sample_size) {
  seeds_.assign(seeds.begin(), seeds.end());
  delta_ = delta;
  if (sample_cost_ == 0) sample_cost_ = sample_size + kCostOfRoot;
  // The choice rests on earlier seeds or on a trial, never on the cascades that then give the bound.
  if (prefers_cascades(spread, pool_cost)) {
    reverse_.reset();
    forward_ = {};
  } else {
    const Validation::Guess guess{kUsualProof * pool_cost / sample_cost_, spread, sample_cost_ - kCostOfRoot};
    reverse_.emplace(*sampler_, seeds, guess, delta, *run_, measure_);
  }
}

bool Scoring::prefers_cascades(double spread, double pool_cost) {
  const Instance& instance = sampler_->instance();
  const double cost = kForesight * pool_cost;
  if (measure_ != Measure::spread || seeds_.empty() || !cascades_.is_of_use(spread, pool_cost)) return false;
  if (forward_.beyond.count == 0 && !cascades_.extend(seeds_, {&forward_, 1}, kTrialShare * pool_cost)) return false;
  const double chance = std::clamp((spread - certain_spread(instance, seeds_)) / sampler_->mass(), 0.0, 1.0);
  const double samples = cost / sample_cost_;
  const double surprise = -std::log(delta_);
  const double reverse_width =
      sampler_->mass() * (std::sqrt(2 * surprise * chance * (1 - chance) * samples) + 1) / samples / spread;
  return log_ratio(forward_.estimate().value, forward_.lower_bound_after(cost, delta_)) < reverse_width;
}

bool Scoring::extend(double cost) {
  if (!reverse_) return cascades_.extend(seeds_, {&forward_, 1}, cost);
  if (!reverse_->extend(to_count(cost / sample_cost_))) return false;
  sample_cost_ = reverse_->mean_size() + kCostOfRoot;
  return true;
}

}  // namespace seedwise::sampling
