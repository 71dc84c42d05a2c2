#include "questions/rules_of_thumb.hpp"

#include <algorithm>
#include <cmath>

#include "base/random.hpp"
#include "methods/common/greedy_plans.hpp"
#include "methods/common/ranking.hpp"

namespace seedwise {
namespace {

constexpr double kDamping = 0.85;
constexpr int kMostPageRankPasses = 100;
constexpr double kPageRankSettled = 1e-6;
constexpr std::uint64_t kRandomSeedsStream = 0x636f6d70617265;  // "compare"

std::vector<double> out_degrees(const Instance& instance) {
  std::vector<double> degrees(instance.node_count(), 0);
  for (const NodeId source : instance.in.arcs().neighbours) ++degrees[source];
  return degrees;
}

/// Up to a common factor: a walk that ends at a node with no in-arc starts anew anywhere, which only scales the ranks.
std::vector<double> page_ranks(const Graph& in, Run& run) {
  std::vector<double> ranks(in.node_count(), 1);
  std::vector<double> next;
  for (int pass = 0; pass < kMostPageRankPasses && (pass == 0 || !run.should_stop()); ++pass) {
    next.assign(ranks.size(), 1);
    for (NodeId node = 0; node < ranks.size(); ++node) {
      double total = 0;
      in.for_each_arc(node, [&](NodeId /*source*/, double p) { total += p; });
      in.for_each_arc(node, [&](NodeId source, double p) { next[source] += kDamping * ranks[node] * (p / total); });
    }
    double change = 0;
    for (NodeId node = 0; node < ranks.size(); ++node) change += std::abs(next[node] - ranks[node]);
    ranks.swap(next);
    if (change <= kPageRankSettled * static_cast<double>(ranks.size())) break;
  }
  return ranks;
}

std::vector<double> random_scores(NodeId nodes, std::uint64_t rng) {
  Random random(rng, kRandomSeedsStream);
  std::vector<double> scores(nodes);
  std::ranges::generate(scores, [&] { return random.unit(); });
  return scores;
}

std::vector<NodeId> down_the_ranking(const Instance& instance, const Request& request, std::span<const double> scores) {
  return highest_affordable(instance, candidates_of(instance), scores, request.k, request.spending_limit());
}

std::vector<std::vector<NodeId>> forms_of(const Instance& instance, const Request& request,
                                          std::span<const double> scores) {
  std::vector<std::vector<NodeId>> forms{down_the_ranking(instance, request, scores)};
  if (!request.budget) return forms;
  for (const GreedyPlan& plan : greedy_plans(instance, scores, request)) {
    std::vector<NodeId> seeds = take_at_once(instance, plan, scores);
    if (std::ranges::find(forms, seeds) == forms.end()) forms.push_back(std::move(seeds));
  }
  return forms;
}

}  // namespace

std::vector<Rule> rules_of_thumb(const Instance& instance, const Request& request, Run& run) {
  std::vector<double> degrees = out_degrees(instance);
  // A node counts itself too, so that budget which is left over still buys something.
  for (double& degree : degrees) ++degree;
  return {{"degree", forms_of(instance, request, degrees)},
          {"pagerank", forms_of(instance, request, page_ranks(instance.in, run))},
          {"random", {down_the_ranking(instance, request, random_scores(instance.node_count(), run.options().rng))}}};
}

}  // namespace seedwise
