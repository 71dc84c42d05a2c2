#include "methods/dag/prefix_curve.hpp"

#include <algorithm>

#include "methods/common/ranking.hpp"
#include "methods/common/request.hpp"
#include "spread/exact.hpp"

namespace seedwise {
namespace {

/// Where gains are estimates, an exact pass is made each time the seeds have grown by this factor.
constexpr double kGrowthBetweenPasses = 1.05;
/// Once the run is ended, by this one.
constexpr double kHastyGrowth = 8;

}  // namespace

PrefixCurve::PrefixCurve(const Instance& instance, const Shape& shape, std::size_t k)
    : instance_(instance), shape_(shape), ceilings_(k, instance.total_value), best_(k) {}

void PrefixCurve::offer(Solution found, Run& run) {
  const std::size_t size = found.seeds.size();
  if (size == 0) return;
  double spread = spread_of(instance_, exact_activation(instance_, shape_, {}));
  double lower_bound = spread;
  double next_pass = 1;
  for (std::size_t count = 1; count <= size; ++count) {
    spread = std::min(spread + found.gains[count - 1], found.spread);
    if (count == size) {
      lower_bound = spread = found.spread;
    } else if (found.exact_gains) {
      lower_bound = spread;
    } else if (static_cast<double>(count) >= next_pass) {
      lower_bound = spread = spread_of(instance_, exact_activation(instance_, shape_, {found.seeds.data(), count}));
      next_pass = static_cast<double>(count) * (run.should_stop() ? kHastyGrowth : kGrowthBetweenPasses);
    }
    ceilings_[count - 1] = std::min(ceilings_[count - 1], found.upper_bound);
    Prefix& best = best_[count - 1];
    // A tie keeps the longer list, so that seeds do not come and go for nothing.
    if (lower_bound > best.lower_bound * (1 + 1e-12)) best = {spread, lower_bound, lists_.size(), best.solved};
  }
  best_[size - 1].solved = true;
  lists_.push_back(std::move(found.seeds));
}

std::size_t PrefixCurve::weakest_unsolved(double gap, double base) const {
  std::size_t weakest = 0;
  for (std::size_t i = 0; i < best_.size(); ++i) {
    if (best_[i].solved || gap_above(base, best_[i].lower_bound, ceilings_[i]) <= gap) continue;
    gap = gap_above(base, best_[i].lower_bound, ceilings_[i]);
    weakest = i + 1;
  }
  return weakest;
}

Curve PrefixCurve::curve() const {
  Curve found;
  for (std::size_t i = 0; i < best_.size(); ++i) {
    const Prefix& best = best_[i];
    const double upper_bound = std::max(ceilings_[i], best.lower_bound);
    CurvePoint point{i + 1, std::min(best.spread, upper_bound), best.lower_bound, upper_bound, {lists_[best.list][i]}};
    if (i > 0 && best_[i - 1].list != best.list) {
      set_changes(point, {lists_[best_[i - 1].list].data(), i}, {lists_[best.list].data(), i + 1});
    }
    found.exact = found.exact && best.spread == best.lower_bound;
    found.points.push_back(std::move(point));
  }
  return found;
}

}  // namespace seedwise
