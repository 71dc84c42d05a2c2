#pragma once

#include <span>
#include <vector>

#include "base/run.hpp"
#include "network/instance.hpp"
#include "network/shape.hpp"
#include "seedwise/curve.hpp"

namespace seedwise {

/// A curve put together from a few solutions: each point takes the best first seeds of any. Needs `has_exact_spread`.
class PrefixCurve {
 public:
  PrefixCurve(const Instance& instance, const Shape& shape, std::size_t k);

  /// The upper bounds for 1, 2, ... seeds, for the caller to lower.
  [[nodiscard]] std::span<double> ceilings() { return ceilings_; }
  /// The first solution must have k seeds.
  void offer(Solution found, Run& run);
  /// The number of seeds with the widest gap above `base`, of those that no solution was for; 0 if all are within
  /// `gap`.
  [[nodiscard]] std::size_t weakest_unsolved(double gap, double base) const;
  [[nodiscard]] Curve curve() const;

 private:
  struct Prefix {
    double spread = 0;
    double lower_bound = -1;
    std::size_t list = 0;
    bool solved = false;
  };

  const Instance& instance_;
  const Shape& shape_;
  std::vector<double> ceilings_;
  std::vector<Prefix> best_;
  std::vector<std::vector<NodeId>> lists_;
};

}  // namespace seedwise
