#include "methods/forest/margin_search.hpp"

#include <algorithm>

#include "methods/forest/counted_pass.hpp"
#include "methods/forest/price_search.hpp"
#include "methods/forest/reduce.hpp"

namespace seedwise::forest {

std::optional<Counted> MarginSearch::best_within(double margin, double coarseness) {
  if (margin > widest_ && !fold_for(margin)) return std::nullopt;
  margin += surplus_ + kExactGap / 10 * incumbent_.upper_bound();
  if (tree_.cascade_joins > 0) margin += incumbent_.allowed_loss(coarseness);
  ContractedTree tree = tree_;
  if (!fix_clear_subtrees(tree, margin, coarseness)) return std::nullopt;

  const LagrangianBound& lagrangian = incumbent_.lagrangian();
  const CountedPass::Task task{incumbent_.limits().less(tree.fixed),
                               lagrangian.scale,
                               lagrangian.price,
                               margin,
                               incumbent_.thinning(tree, coarseness),
                               incumbent_.work_limit(tree_)};
  const auto found = CountedPass(incumbent_.run()).best(tree, task);
  if (!found) return std::nullopt;
  return Counted{choice_of(tree, found->places), found->loss};
}

/// Leaves room for the margins to come, as far as that takes in few more nodes. False if the run was ended.
bool MarginSearch::fold_for(double margin) {
  const LagrangianBound& lagrangian = incumbent_.lagrangian();
  const double room = lagrangian.price * lagrangian.scale.weight(1, forest_.typical_cost()) / 16;
  widest_ = std::max(margin, std::min(room, lagrangian.bound - incumbent_.best().spread));
  tree_ = worth_their_price(forest_, lagrangian.scale, lagrangian.price, widest_, incumbent_);
  if (incumbent_.limits().has_budget()) return true;
  // This tree has other leaves barred than the one that gave the bound, so its best priced set may be better.
  const SplitPrice price{
      .scale = lagrangian.scale, .early = lagrangian.price, .late = lagrangian.price, .margin = widest_};
  const auto priced = PricedPass(incumbent_.run()).run(tree_, schedule(tree_, true), price, incumbent_.thinning(tree_));
  if (!priced) return false;
  const double bound = lagrangian.bound_from(choice_of(tree_, priced->places), incumbent_.limits()) + priced->loss;
  surplus_ = std::max(0.0, bound - lagrangian.bound);
  return true;
}

/// Pays the margin for each node in which a set differs from the incumbent's best. Where that set's part of a subtree
/// is still the one best way to seed it, no set within the margin has another. False if the run was ended.
bool MarginSearch::fix_clear_subtrees(ContractedTree& tree, double margin, double coarseness) const {
  if (incumbent_.thinned() || tree.is_mixed() || mostly_twins(tree, schedule(tree, true))) return true;
  const LagrangianBound& lagrangian = incumbent_.lagrangian();
  const Bits best = set_of(incumbent_.best().seeds, forest_.size());
  const SplitPrice price{lagrangian.scale, lagrangian.price, lagrangian.price, 0, &best, margin};
  Bits settled(forest_.size());
  const auto found = PricedPass(incumbent_.run())
                         .run(tree, schedule(tree, false), price, incumbent_.thinning(tree, coarseness), &settled);
  if (!found) return false;
  Bits rival(forest_.size());
  for (const NodeId place : found->places) rival.add(tree.ids[place]);
  fix_settled_subtrees(tree, settled, best, rival);
  return true;
}

}  // namespace seedwise::forest
