#include "methods/forest/incumbent.hpp"

#include <algorithm>
#include <cassert>

namespace seedwise::forest {

namespace {

/// What rounding can hide of the difference between the total value and the base.
constexpr double kRoundingShare = 1e-15;

}  // namespace

Incumbent::Incumbent(const Instance& instance, const Request& request, double base, Run& run)
    : limits_{request.k, request.spending_limit(), !request.budget || request.k < instance.candidate_count},
      gap_(request.gap),
      base_(base),
      nodes_(instance.node_count()),
      run_(run),
      upper_(request.k == 0 ? 0 : std::max(0.0, instance.total_value - base) + (base > 0 ? kRoundingShare * base : 0)) {
}

Bits Incumbent::seeds_of(const Choice& first, const Choice& second) const {
  Bits seeds = set_of(first.seeds, nodes_);
  for (const NodeId node : second.seeds) seeds.add(node);
  return seeds;
}

Bits Incumbent::start_from(const Choice& choice) const {
  return limits_.admit(choice.seeds.size(), choice.cost) ? set_of(choice.seeds, nodes_) : Bits(nodes_);
}

void Incumbent::offer(const Choice& choice) {
  if (limits_.admit(choice.seeds.size(), choice.cost) && choice.spread >= best_.spread) best_ = choice;
  run_.report(base_ + best_.spread, base_ + upper_);
}

void Incumbent::bound_by(double bound) {
  assert(bound >= best_.spread - kOptimalGap * (base_ + best_.spread));  // No bound is below a solution.
  upper_ = std::min(upper_, bound);
  run_.report(base_ + best_.spread, base_ + upper_);
}

void Incumbent::bound_by(const LagrangianBound& lagrangian) {
  if (lagrangian.bound <= lagrangian_.bound) lagrangian_ = lagrangian;
  bound_by(lagrangian.bound);
}

bool Incumbent::within(double gap) const { return gap_between(best_.spread, upper_) <= gap; }

bool Incumbent::done() const {
  return run_.stop_reason() || within(std::max(kExactGap, 0.999 * gap_.value_or(thinned_ ? kFallbackGap : 0)));
}

double Incumbent::allowed_loss(double coarseness) const {
  const double share = std::max(coarseness * gap_.value_or(kFallbackGap), kExactGap / 10) / 2;
  return share * std::max(best_.spread, vouched_);
}

Thinning Incumbent::thinning(const ContractedTree& tree, double coarseness) const {
  const auto joins = static_cast<double>(std::max<std::size_t>(tree.cascade_joins, 1));
  const bool eager = gap_.has_value() || thinned_;
  return {allowed_loss(0) / joins, allowed_loss(coarseness) / joins, eager ? std::size_t{4} : 512, eager};
}

double Incumbent::work_limit(const ContractedTree& tree) const {
  if (!gap_ && limits_.has_budget()) return within(1e-3) ? 3e5 + nodes_ : 5e7 + 50.0 * nodes_;
  if (!gap_ && tree.cascade_joins > 0 && within(kFallbackGap)) return 3e6 + 10.0 * nodes_;
  return std::numeric_limits<double>::infinity();
}

void Incumbent::close_gap(const std::function<std::optional<Counted>(double)>& count) {
  for (double margin = (lagrangian_.bound - best_.spread) / 64; !done(); margin *= 4) {
    const double enough = lagrangian_.bound - best_.spread;
    if (thinned_ || margin > enough) margin = enough;
    const std::optional<Counted> found = count(margin);
    if (!found) return;
    offer(found->choice);
    // The set need not be the best one now: added up in another order, its cost can pass the limit by a last bit.
    bound_by(std::max({best_.spread, found->choice.spread + found->loss, lagrangian_.bound - margin}));
    if (margin == enough) return;
  }
}

}  // namespace seedwise::forest
