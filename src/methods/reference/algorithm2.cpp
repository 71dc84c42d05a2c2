#include "methods/reference/algorithm2.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace seedwise {
namespace {

constexpr double kMostPairsTried = 4e9;
constexpr double kMostPairsKept = 5e7;
constexpr const char* kAlgorithm2 = "The paper's Algorithm 2";

/// Nothing depends on whether the root of a tree is active, so there the algorithm's last line takes the best pair.
bool is_root(const BinaryTree::Node& node) { return node.weight == 0; }

/// The pairs kept if no two fall on one grid point. Throws InputError if they, or those tried, are too many.
double count_pairs(const std::vector<BinaryTree::Node>& nodes) {
  std::vector<std::vector<double>> sizes(nodes.size());
  sizes[BinaryTree::kNothing] = {1};
  double tried = 0;
  double kept = 0;
  for (std::size_t v = nodes.size(); v-- > BinaryTree::kRoot;) {
    const std::vector<double>& left = sizes[nodes[v].left];
    const std::vector<double>& right = sizes[nodes[v].right];
    std::vector<double> size(nodes[v].budget + 1, 0);
    for (std::size_t i = 0; i < left.size(); ++i) {
      for (std::size_t j = 0; j < right.size() && i + j < size.size(); ++j) size[i + j] += left[i] * right[j];
    }
    for (std::size_t k = nodes[v].budget; nodes[v].candidate && k > 0; --k) size[k] += size[k - 1];
    tried += std::accumulate(size.begin(), size.end(), 0.0);
    if (is_root(nodes[v])) std::ranges::fill(size, 1);
    kept += std::accumulate(size.begin(), size.end(), 0.0);
    if (tried > kMostPairsTried) refuse_if_too_long(kAlgorithm2, tried, kMostPairsTried, "pair");
    if (kept > kMostPairsKept) refuse_if_too_long(kAlgorithm2, kept, kMostPairsKept, "stored pair");
    sizes[v] = std::move(size);
  }
  return kept;
}

}  // namespace

Algorithm2::Algorithm2(BinaryTree tree, Model model, double allowed_error, Run& run)
    : nodes_(std::move(tree.nodes)), model_(model), effort_(run), sets_(nodes_.size()) {
  refuse_if_too_large(kAlgorithm2, 2 * sizeof(Pair) * count_pairs(nodes_), run);
  for (const BinaryTree::Node& node : nodes_) greatest_value_ = std::max(greatest_value_, node.value);
  // M = n^2 / epsilon, where n counts the virtual nodes too, since they round as well.
  const auto n = static_cast<double>(nodes_.size() - 1);
  const double finest = std::floor(std::min(0x1p50, 0x1p62 / n));
  grid_ = allowed_error > 0 ? std::clamp(std::ceil(n * n * (greatest_value_ / allowed_error)), 1.0, finest) : finest;
  sets_[BinaryTree::kNothing] = {{Pair{}}, {0, 1}};
}

std::vector<double> Algorithm2::solve() {
  for (std::size_t v = nodes_.size(); v-- > BinaryTree::kRoot;) fill_sets(v);
  std::vector<double> best;
  for (const Pair& pair : sets_[BinaryTree::kRoot].pairs) {
    best.push_back(static_cast<double>(pair.spread) / grid_ * greatest_value_);
  }
  return best;
}

void Algorithm2::add_seeds(std::size_t count, std::vector<NodeId>& seeds) const {
  std::vector<std::uint32_t> chosen(nodes_.size());
  chosen[BinaryTree::kRoot] = sets_[BinaryTree::kRoot].starts[count];
  for (std::size_t v = BinaryTree::kRoot; v < nodes_.size(); ++v) {
    const Pair& pair = sets_[v].pairs[chosen[v]];
    if (pair.selected) seeds.push_back(nodes_[v].real);
    chosen[nodes_[v].left] = pair.left;
    chosen[nodes_[v].right] = pair.right;
  }
}

double Algorithm2::error() const {
  // A node's term is off by a step for each node below it that rounded its chance, and by one more for its own
  // rounding.
  double steps = 0;
  for (std::size_t v = BinaryTree::kRoot; v < nodes_.size(); ++v) {
    if (nodes_[v].value > 0) steps += static_cast<double>(nodes_[v].end - v);
  }
  return steps / grid_ * greatest_value_;
}

void Algorithm2::fill_sets(std::size_t v) {
  std::vector<Pair>& pairs = sets_[v].pairs;
  const auto point = [](const Pair& pair) { return std::tuple(pair.chance, pair.spread); };
  for (std::size_t k = 0; k <= nodes_[v].budget; ++k) {
    combine(v, k, false);
    if (nodes_[v].candidate && k > 0) combine(v, k - 1, true);
    const auto first = pairs.begin() + sets_[v].starts[k];
    std::sort(first, pairs.end(), [&](const Pair& a, const Pair& b) {
      effort_.spend(1);
      return point(a) < point(b);
    });
    pairs.erase(std::ranges::unique(first, pairs.end(), {}, point).begin(), pairs.end());
    sets_[v].starts.push_back(static_cast<std::uint32_t>(pairs.size()));
  }
}

/// Adds to the set being filled every pair in which the children share `below` seeds.
void Algorithm2::combine(std::size_t v, std::size_t below, bool selected) {
  const BinaryTree::Node& node = nodes_[v];
  const std::vector<std::uint32_t>& left = sets_[node.left].starts;
  const std::vector<std::uint32_t>& right = sets_[node.right].starts;
  Sets& sets = sets_[v];
  const std::size_t most = std::min(below, nodes_[node.left].budget);
  for (std::size_t i = below - std::min(below, nodes_[node.right].budget); i <= most; ++i) {
    for (std::uint32_t l = left[i]; l < left[i + 1]; ++l) {
      for (std::uint32_t r = right[below - i]; r < right[below - i + 1]; ++r) {
        effort_.spend(1);
        const Pair pair = joined(node, l, r, selected);
        if (!is_root(node) || sets.pairs.size() == sets.starts.back()) {
          sets.pairs.push_back(pair);
        } else if (pair.spread > sets.pairs.back().spread) {
          sets.pairs.back() = pair;
        }
      }
    }
  }
}

Algorithm2::Pair Algorithm2::joined(const BinaryTree::Node& node, std::uint32_t left, std::uint32_t right,
                                    bool selected) const {
  const Pair& l = sets_[node.left].pairs[left];
  const Pair& r = sets_[node.right].pairs[right];
  const double a = static_cast<double>(l.chance) * nodes_[node.left].weight;
  const double b = static_cast<double>(r.chance) * nodes_[node.right].weight;
  // IC: 1 - (1 - a)(1 - b), written so that small chances keep their digits.
  const double from_children = model_ == Model::ic ? a + b * (1 - a / grid_) : a + b;
  const double chance = selected || node.seeded ? grid_ : std::min(from_children, grid_);
  const double own = node.value > 0 ? node.value / greatest_value_ * chance : 0;
  return {static_cast<std::uint64_t>(chance), l.spread + r.spread + static_cast<std::uint64_t>(own), left, right,
          selected};
}

}  // namespace seedwise
