#include "methods/reference/algorithm1.hpp"

#include <algorithm>
#include <limits>

namespace seedwise {
namespace {

constexpr double kImpossible = -std::numeric_limits<double>::infinity();
constexpr double kMostSteps = 3e11;
/// What visiting a node costs apart from its budgets, in steps of the innermost loop.
constexpr double kStepsPerNode = 50;

/// The ways to take i of at most `a` and j of at most `b` with i + j at most k, where neither a nor b is above k.
double splits(double a, double b, double k) {
  const double excess = std::max(a + b - k, 0.0);
  return (a + 1) * (b + 1) - excess * (excess + 1) / 2;
}

double steps_needed(const std::vector<BinaryTree::Node>& nodes) {
  std::vector<double> subtree_steps(nodes.size(), 0);
  double steps = 0;
  for (std::size_t v = nodes.size(); v-- > BinaryTree::kRoot;) {
    const BinaryTree::Node& node = nodes[v];
    subtree_steps[v] = subtree_steps[node.left] + subtree_steps[node.right] + kStepsPerNode + 2.0 * node.budget +
                       splits(nodes[node.left].budget, nodes[node.right].budget, node.budget);
    if (v == BinaryTree::kRoot || (node.candidate && node.budget > 0)) steps += subtree_steps[v];
  }
  return steps;
}

}  // namespace

Algorithm1::Algorithm1(BinaryTree tree, Run& run)
    : nodes_(std::move(tree.nodes)), effort_(run), row_start_(1, 0), chance_(nodes_.size(), 0) {
  const std::string name = "The paper's Algorithm 1";
  refuse_if_too_long(name, steps_needed(nodes_), kMostSteps, "step");
  for (const BinaryTree::Node& node : nodes_) row_start_.push_back(row_start_.back() + node.budget + 1);
  refuse_if_too_large(name, 2.0 * sizeof(double) * static_cast<double>(row_start_.back()), run);
  selected_.resize(row_start_.back());
  influence_.resize(row_start_.back());
  row(influence_, BinaryTree::kNothing)[0] = 0;
}

std::vector<double> Algorithm1::solve() {
  for (std::size_t v = nodes_.size(); v-- > BinaryTree::kRoot;) {
    if (!nodes_[v].candidate || nodes_[v].budget == 0) continue;
    // I_sel(v, k) = I_no(v, k - 1, 1).
    fill_subtree(v);
    std::ranges::copy(row(influence_, v).first(nodes_[v].budget), row(selected_, v).begin() + 1);
  }
  fill_subtree(BinaryTree::kRoot);
  const auto best = row(influence_, BinaryTree::kRoot);
  return {best.begin(), best.end()};
}

void Algorithm1::add_seeds(std::size_t count, std::vector<NodeId>& seeds) {
  std::vector<Share> below_seeds{{BinaryTree::kRoot, count}};
  std::vector<Share> shares;
  while (!below_seeds.empty()) {
    const Share top = below_seeds.back();
    below_seeds.pop_back();
    if (top.count == 0) continue;
    fill_subtree(top.node);
    for (split(top, shares); !shares.empty();) {
      const auto [v, k] = shares.back();
      shares.pop_back();
      if (nodes_[v].candidate && row(influence_, v)[k] == row(selected_, v)[k]) {
        seeds.push_back(nodes_[v].real);
        below_seeds.push_back({v, k - 1});
      } else {
        split({v, k}, shares);
      }
    }
  }
}

std::span<double> Algorithm1::row(BigVector<double>& table, std::size_t v) const {
  return {table.data() + row_start_[v], nodes_[v].budget + 1};
}

/// Fills in I_no(top, k, 1) and the states below that it needs. For the root, 1 is as good as 0: nothing passes on.
void Algorithm1::fill_subtree(std::size_t top) {
  chance_[top] = 1;
  for (std::size_t v = top; v < nodes_[top].end; ++v) {
    if (nodes_[v].seeded) chance_[v] = 1;
    // Denormal numbers are slow, and too small to matter.
    const double p = chance_[v] < 1e-200 ? 0 : chance_[v];
    for (const std::size_t child : {nodes_[v].left, nodes_[v].right}) chance_[child] = p * nodes_[child].weight;
  }
  for (std::size_t v = nodes_[top].end; --v > top;) {
    fill_unselected(v);
    if (!nodes_[v].candidate) continue;
    const auto best = row(influence_, v);
    const auto selected = row(selected_, v);
    for (std::size_t k = 1; k < best.size(); ++k) best[k] = std::max(best[k], selected[k]);
  }
  fill_unselected(top);
}

/// I_no(v, k, p) = max over i of I(left, i, p b) + I(right, k - i, p b) + p * value.
void Algorithm1::fill_unselected(std::size_t v) {
  auto shorter = row(influence_, nodes_[v].left);
  auto longer = row(influence_, nodes_[v].right);
  if (shorter.size() > longer.size()) std::swap(shorter, longer);
  const auto best = row(influence_, v);
  std::ranges::fill(best, kImpossible);
  for (std::size_t i = 0; i < shorter.size(); ++i) {
    const double rest = shorter[i] + chance_[v] * nodes_[v].value;
    const std::size_t count = std::min(longer.size(), best.size() - i);
    for (std::size_t j = 0; j < count; ++j) best[i + j] = std::max(best[i + j], rest + longer[j]);
    effort_.spend(count);
  }
}

/// Divides a node's seeds between its children as I_no does.
void Algorithm1::split(Share share, std::vector<Share>& shares) {
  const BinaryTree::Node& node = nodes_[share.node];
  const std::size_t i = best_split(row(influence_, node.left), row(influence_, node.right), share.count);
  if (i > 0) shares.push_back({node.left, i});
  if (i < share.count) shares.push_back({node.right, share.count - i});
}

std::size_t best_split(std::span<const double> left, std::span<const double> right, std::size_t k) {
  std::size_t best = k - std::min(k, right.size() - 1);
  for (std::size_t i = best + 1; i <= k && i < left.size(); ++i) {
    if (left[i] + right[k - i] > left[best] + right[k - best]) best = i;
  }
  return best;
}

}  // namespace seedwise
