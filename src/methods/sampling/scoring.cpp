#include "methods/sampling/scoring.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "methods/sampling/first_guess.hpp"
#include "methods/sampling/schedule.hpp"

namespace seedwise::sampling {
namespace {

/// The pool grows, so the two ways are compared at this many times its cost.
constexpr double kForesight = 3;
/// Cascades must be this much narrower at equal cost: by far for a single seed, which is mostly picked again, and then
/// scored for nothing by the pool's own samples.
constexpr double kLeadOfCascades = 0.75;
constexpr double kLeadForOneSeed = 0.55;
/// The share of the goal that a lower bound from reverse samples is tuned for. Rounds end before a smaller goal.
constexpr double kUsualWidth = 0.45;
constexpr double kUsualCascadeWidth = 0.35;
constexpr double kLeastGoal = 0.008;
/// Fewer samples than this may all have been small by chance.
constexpr double kSamplesToKnowCost = 16;
constexpr double kLongestStep = 16;

}  // namespace

void Scoring::start(std::span<const NodeId> seeds, double delta, double spread, double pool_cost, double sample_size) {
  seeds_.assign(seeds.begin(), seeds.end());
  delta_ = delta;
  sure_ = sure_part(*sampler_, measure_, seeds);
  if (sample_cost_ == 0) sample_cost_ = sample_size + kCostOfRoot;
  // The choice rests on earlier seeds or on a trial, never on the cascades that then give the bound.
  if (prefers_cascades(spread, pool_cost)) {
    reverse_.reset();
    forward_ = forward_.anew(kUsualCascadeWidth * std::max(goal_, kLeastGoal));
  } else {
    const Validation::Guess guess{samples_for(kUsualWidth * std::max(goal_, kLeastGoal), spread), spread,
                                  sample_cost_ - kCostOfRoot};
    reverse_.emplace(*sampler_, seeds, guess, delta, *run_, measure_);
  }
}

bool Scoring::prefers_cascades(double spread, double pool_cost) {
  const double cost = kForesight * pool_cost;
  if (measure_ != Measure::spread || seeds_.empty() || !cascades_.is_of_use(spread, pool_cost)) return false;
  if (forward_.beyond.count == 0 && !cascades_.extend(seeds_, {&forward_, 1}, kTrialShare * pool_cost)) return false;
  const double width = log_ratio(forward_.estimate().value, forward_.lower_bound_after(cost, delta_));
  return samples_for(width / (seeds_.size() == 1 ? kLeadForOneSeed : kLeadOfCascades), spread) * sample_cost_ > cost;
}

double Scoring::samples_for(double width, double spread) const {
  const double chance = std::clamp((spread - sure_) / sampler_->mass(), 0.0, 0.99);
  const double error = std::max(width * spread / sampler_->mass(), 1e-9);
  return -2 * std::log(delta_) * chance * (1 - chance) / (error * error);
}

Validation* Scoring::listener_for(const Cutoff& cutoff) {
  const auto are_seeds = [&](const std::vector<NodeId>& nodes) {
    const std::unordered_set<NodeId> seeds(seeds_.begin(), seeds_.end());
    return std::ranges::all_of(nodes, [&](NodeId node) { return seeds.contains(node); });
  };
  return reverse_ && are_seeds(cutoff.singles) && are_seeds(cutoff.pairs) ? &*reverse_ : nullptr;
}

bool Scoring::extend(double cost) {
  if (!reverse_) return cascades_.extend(seeds_, {&forward_, 1}, cost);
  // A few samples say little of what the next will cost, so a sweep is never far longer than all before it.
  do {
    const double samples = std::min(cost / sample_cost_, kLongestStep * (reverse_->samples() + 1));
    if (!reverse_->extend(to_count(samples))) return false;
    if (samples >= kSamplesToKnowCost || reverse_->mean_size() > sample_cost_)
      sample_cost_ = reverse_->mean_size() + kCostOfRoot;
    cost -= std::ceil(samples) * sample_cost_;
  } while (cost > sample_cost_ * std::max(1.0, reverse_->samples() / kLongestStep));
  return true;
}

}  // namespace seedwise::sampling
