#include "methods/common/ranking.hpp"

#include <algorithm>
#include <functional>

#include "base/sum.hpp"
#include "base/text.hpp"

namespace seedwise {

std::vector<NodeId> candidates_of(const Instance& instance) {
  std::vector<NodeId> candidates;
  candidates.reserve(instance.candidate_count);
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (instance.is_candidate(node)) candidates.push_back(node);
  }
  return candidates;
}

std::vector<NodeId> highest(std::vector<NodeId> pool, std::span<const double> scores, std::size_t count) {
  const auto before = [&](NodeId a, NodeId b) { return scores[a] != scores[b] ? scores[a] > scores[b] : a < b; };
  if (count < pool.size()) {
    std::ranges::nth_element(pool, pool.begin() + static_cast<std::ptrdiff_t>(count), before);
    pool.resize(count);
  }
  std::ranges::sort(pool, before);
  return pool;
}

std::vector<NodeId> highest_affordable(const Instance& instance, std::vector<NodeId> pool,
                                       std::span<const double> scores, std::size_t count, double budget) {
  std::erase_if(pool, [&](NodeId node) { return instance.cost(node) > budget; });
  std::vector<NodeId> taken;
  Sum left(budget);
  // Mostly the first few use up the budget, so the ranking is sorted a stretch at a time.
  for (std::size_t stretch = std::min<std::size_t>(count, 1024); taken.size() < count && !pool.empty(); stretch *= 8) {
    const std::vector<NodeId> first = highest(pool, scores, stretch);
    for (const NodeId node : first) {
      if (taken.size() == count || instance.cost(node) > left.value()) continue;
      taken.push_back(node);
      left -= instance.cost(node);
    }
    const NodeId last = first.back();
    std::erase_if(pool, [&](NodeId node) {
      return scores[node] > scores[last] || (scores[node] == scores[last] && node <= last) ||
             instance.cost(node) > left.value();
    });
  }
  return taken;
}

std::vector<double> top_scores(const Instance& instance, std::span<const double> scores, std::size_t k) {
  if (k == 0) return {};
  // Scores gather until there are twice enough; the k highest stay, and set the bar for later ones.
  std::vector<double> top;
  double bar = 0;
  const auto trim = [&] {
    std::ranges::nth_element(top, top.begin() + static_cast<std::ptrdiff_t>(k - 1), std::greater());
    bar = top[k - 1];
    top.resize(k);
  };
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (scores[node] <= bar || !instance.is_candidate(node)) continue;
    top.push_back(scores[node]);
    if (top.size() == 2 * k) trim();
  }
  if (top.size() > k) trim();
  return top;
}

double top_sum(const Instance& instance, std::span<const double> scores, std::size_t k) {
  return sum_of(top_scores(instance, scores, k));
}

void share_gains(Solution& solution, std::size_t first, double together) {
  const std::span<double> gains = std::span(solution.gains).subspan(first);
  const double estimated = sum_of(gains);
  for (double& gain : gains) gain = estimated > 0 ? gain / estimated * std::max(together, 0.0) : 0;
  if (gains.size() < 2) return;
  solution.exact_gains = false;
  solution.notes.push_back({Note::Level::info, "The gains of the last " + count_text(gains.size(), "seed") +
                                                   " are estimates; their sum and the spread are not affected."});
}

void set_changes(CurvePoint& point, std::span<const NodeId> before, std::span<const NodeId> after) {
  const auto only_in = [](std::span<const NodeId> some, std::span<const NodeId> others) {
    std::vector<NodeId> sorted(others.begin(), others.end());
    std::ranges::sort(sorted);
    std::vector<NodeId> result;
    std::ranges::remove_copy_if(some, std::back_inserter(result),
                                [&](NodeId node) { return std::ranges::binary_search(sorted, node); });
    return result;
  };
  point.added = only_in(after, before);
  point.removed = only_in(before, after);
}

}  // namespace seedwise
