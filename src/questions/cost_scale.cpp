#include "questions/cost_scale.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/sum.hpp"

namespace seedwise {
namespace {

/// The greatest common divisor of the candidates' costs times `factor`; 0 if one of those is no whole number.
double common_divisor(const Instance& instance, double factor) {
  std::uint64_t divisor = 0;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (!instance.is_candidate(node)) continue;
    const double scaled = instance.cost(node) * factor;
    if (scaled > 1e15 || std::abs(scaled - std::round(scaled)) > 1e-15 * scaled) return 0;
    if (divisor != 1) divisor = std::gcd(divisor, static_cast<std::uint64_t>(std::round(scaled)));
  }
  return static_cast<double>(divisor);
}

}  // namespace

CostScale::CostScale(const Instance& instance)
    : cheapest_(std::numeric_limits<double>::infinity()), cheapest_paid_(cheapest_) {
  Sum total;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (!instance.is_candidate(node)) continue;
    const double cost = instance.cost(node);
    cheapest_ = std::min(cheapest_, cost);
    if (cost > 0) cheapest_paid_ = std::min(cheapest_paid_, cost);
    total += cost;
  }
  total_ = total.value();
  for (const double factor : {1.0, 10.0, 100.0, 1000.0, 10000.0}) {
    per_one_ = factor;
    unit_ = common_divisor(instance, factor);
    if (unit_ > 0) break;
  }
  // A unit that rounding could hide is of no use.
  if (unit_ / per_one_ < 10 * kRounding * total_) unit_ = 0;
  if (unit_ > 0) total_ = stepped(total_, 0);
}

double CostScale::stepped(double amount, double offset) const {
  return (std::round(amount * per_one_ / unit_) + offset) * unit_ / per_one_;
}

double CostScale::rounded_down(double amount) const {
  return unit_ > 0 ? std::floor(amount * (1 + 1e-12) * per_one_ / unit_) * unit_ / per_one_ : amount;
}

double CostScale::below(double amount) const {
  if (unit_ > 0) return stepped(amount, -1);
  return amount > 0 ? amount * (1 - kRounding / 2) : -1;
}

double CostScale::above(double amount) const {
  return std::max(cheapest_paid_, unit_ > 0 ? stepped(amount, 1) : amount * (1 + 1e-13));
}

}  // namespace seedwise
