#include <algorithm>
#include <iterator>
#include <utility>

#include "methods/common/ranking.hpp"
#include "methods/forest/counted_pass.hpp"
#include "methods/forest/forest.hpp"
#include "methods/forest/price_search.hpp"

namespace seedwise {
namespace {

/// Turns the changes between best sets into those between points, which make up their count with other candidates where
/// more seeds add nothing.
class PointSeeds {
 public:
  explicit PointSeeds(const Instance& instance) : instance_(instance), in_best_(instance.node_count()) {}

  /// The best set changes by these nodes, and then has as many as the point.
  void change(CurvePoint& point, std::vector<NodeId> added, std::vector<NodeId> removed) {
    for (const NodeId node : added) in_best_[node] = true;
    for (const NodeId node : removed) in_best_[node] = false;
    std::erase_if(added, [&](NodeId node) { return std::ranges::binary_search(fillers_, node); });
    std::ranges::copy_if(fillers_, std::back_inserter(removed), [&](NodeId node) { return !in_best_[node]; });
    fillers_.clear();
    std::ranges::sort(point.added = std::move(added));
    std::ranges::sort(point.removed = std::move(removed));
  }

  void fill(CurvePoint& point) {
    NodeId node = fillers_.empty() ? 0 : fillers_.back() + 1;
    while (in_best_[node] || !instance_.is_candidate(node)) ++node;
    fillers_.push_back(node);
    point.added = {node};
  }

 private:
  const Instance& instance_;
  std::vector<bool> in_best_;
  std::vector<NodeId> fillers_;  ///< Rising.
};

/// One counting pass for all counts, which drops any way to seed a subtree that fewer seeds match at `floor` a seed.
/// If the best j seeds were lost that way, they are within `floor` a seed of the best for a smaller count. So the pass
/// is exact if each point rises by more than that. Nothing if it is not, or if the pass gave up.
std::optional<Curve> count_all(const Instance& instance, const forest::Forest& nodes, double base, double floor,
                               const Request& request, forest::Incumbent& incumbent, bool& gave_up) {
  const forest::ContractedTree tree = forest::worth_their_price(nodes, {}, floor, 0, incumbent);
  const auto k = static_cast<double>(request.k);
  const forest::CountedPass::Task task{.limits = incumbent.limits(),
                                       .price = floor,
                                       .thinning = incumbent.thinning(tree, 1 / k),
                                       .work_limit = 1e7 + 20 * k * tree.size()};
  forest::CountedPass pass(incumbent.run());
  const auto found = pass.every_count(tree, task);
  gave_up = !found;
  if (!found) return std::nullopt;
  for (std::size_t count = 1; count <= request.k && floor > 0; ++count) {
    if (found->sets[count] == 0 || found->spreads[count] < found->spreads[count - 1] + floor) return std::nullopt;
  }

  Curve curve;
  PointSeeds seeds(instance);
  std::size_t best = 0;
  for (std::size_t count = 1; count <= request.k; ++count) {
    gave_up = incumbent.run().should_stop();
    if (gave_up) return std::nullopt;
    CurvePoint& point = curve.points.emplace_back(CurvePoint{.k = count});
    if (found->spreads[count] > found->spreads[best]) {
      auto [added, removed] = pass.pointers().change(found->sets[std::exchange(best, count)], found->sets[count]);
      for (NodeId& place : added) place = tree.ids[place];
      for (NodeId& place : removed) place = tree.ids[place];
      seeds.change(point, std::move(added), std::move(removed));
    } else {
      seeds.fill(point);
    }
    point.spread = point.lower_bound = base + found->spreads[best];
    point.upper_bound = point.spread + found->loss;
  }
  return curve;
}

}  // namespace

std::optional<Curve> curve_forest(const Instance& instance, const Shape& shape, const Request& request, Run& run) {
  forest::check_applies(instance, shape);
  if (instance.steps) return std::nullopt;
  const double base = forest::base_spread(instance, shape);
  const forest::Forest nodes(instance, shape);
  forest::Incumbent incumbent(instance, request, base, run);
  forest::PriceSearch(nodes, {}, incumbent).find_price();
  bool gave_up = false;
  for (const double share : {0.8, 0.4, 0.05, 0.0}) {
    std::optional<Curve> curve =
        count_all(instance, nodes, base, share * incumbent.lagrangian().price, request, incumbent, gave_up);
    if (curve || gave_up) return curve;
  }
  return std::nullopt;
}

}  // namespace seedwise
