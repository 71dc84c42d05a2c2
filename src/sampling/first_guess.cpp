#include "sampling/first_guess.hpp"

#include <algorithm>
#include <numeric>

#include "spread/packing.hpp"
#include "spread/ranking.hpp"

namespace seedwise::sampling {
namespace {

template <class Load>
Pack pack_nodes(const Instance& instance, std::size_t k, double money, Load load) {
  std::vector<Lot> lots;
  for (const NodeId node : candidates_of(instance)) {
    if (instance.cost(node) <= money) lots.push_back({load(node), share_of_budget(instance.cost(node), money)});
  }
  return pack(std::move(lots), k);
}

/// The better of two rankings: by reach, and by reach for the price.
std::vector<NodeId> guess_within(const Instance& instance, std::span<const double> reach, std::size_t k, double money) {
  const Price price = pack_nodes(instance, k, money, [&](NodeId node) { return reach[node]; }).price;
  std::vector<NodeId> useful = candidates_of(instance);
  std::erase_if(useful, [&](NodeId node) { return reach[node] <= 0 || instance.cost(node) > money; });
  BigVector<double> merits(instance.node_count());
  for (const NodeId node : useful) {
    merits[node] = reach[node] / std::max(price.of(share_of_budget(instance.cost(node), money)), 1e-100);
  }
  const auto total = [&](const std::vector<NodeId>& nodes) {
    return std::accumulate(nodes.begin(), nodes.end(), 0.0, [&](double sum, NodeId node) { return sum + reach[node]; });
  };
  return std::ranges::max(highest_affordable(instance, useful, merits, k, money),
                          highest_affordable(instance, useful, reach, k, money), {}, total);
}

}  // namespace

double certain_spread(const Instance& instance, std::span<const NodeId> seeds) {
  return instance.value_of(instance.seeded) + instance.value_of(seeds);
}

BigVector<double> one_step_reach(const Instance& instance) {
  BigVector<double> reach(instance.node_count(), 0);
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (instance.is_seeded(node)) continue;
    const double value = instance.value(node);
    reach[node] += value;
    if (instance.steps == 0U) continue;
    instance.in.for_each_arc(node, [&](NodeId source, double p) { reach[source] += p * value; });
  }
  return reach;
}

std::size_t most_affordable(const Instance& instance, std::size_t k, double money) {
  std::vector<double> costs;
  for (const NodeId node : candidates_of(instance)) costs.push_back(instance.cost(node));
  // Rounding must not make the count too small.
  double left = money * (1 + 1e-9);
  std::size_t count = 0;
  for (std::span<double> open = costs; !open.empty() && count < k;) {
    const std::size_t half = open.size() / 2;
    std::ranges::nth_element(open, open.begin() + static_cast<std::ptrdiff_t>(half));
    const std::span<double> cheaper = open.first(half + 1);
    const double cost = sum_of(cheaper);
    const bool fits = cost <= left && open[half] <= money;
    left -= fits ? cost : 0;
    count += fits ? cheaper.size() : 0;
    open = fits ? open.subspan(half + 1) : open.first(half);
  }
  return std::min(count, k);
}

double most_value(const Instance& instance, std::size_t k, double money) {
  return pack_nodes(instance, k, money, [&](NodeId node) { return instance.value(node); }).bound;
}

std::vector<NodeId> first_guess(const Instance& instance, std::size_t k, std::optional<double> money) {
  const BigVector<double> reach = one_step_reach(instance);
  std::vector<NodeId> nodes =
      money ? guess_within(instance, reach, k, *money) : highest(candidates_of(instance), reach, k);
  std::ranges::stable_sort(nodes, [&](NodeId a, NodeId b) { return instance.value(a) > instance.value(b); });
  return nodes;
}

}  // namespace seedwise::sampling
