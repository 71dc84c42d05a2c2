#pragma once

#include <span>
#include <vector>

#include "methods/reference/binary_tree.hpp"
#include "methods/reference/effort.hpp"

namespace seedwise {

/// The paper's Algorithm 1: the best seeds of out-trees, under either model.
///
/// I(v, k, p) is the most that k seeds below v yield if v is activated from above with probability p. As p is fixed by
/// the nearest seeded ancestor, the states are filled in one ancestor at a time, each once. Between ancestors only
/// I_sel(v, k) is kept, which does not depend on p. O(depth * n * k) time and O(n * k) memory.
class Algorithm1 {
 public:
  /// Throws InputError if it would not finish or fit. `solve` and `add_seeds` throw Effort::Ended.
  Algorithm1(BinaryTree tree, Run& run);

  /// The optimum for each number of seeds.
  std::vector<double> solve();
  void add_seeds(std::size_t count, std::vector<NodeId>& seeds);

 private:
  /// A number of seeds to be placed in a subtree.
  struct Share {
    std::size_t node, count;
  };

  std::span<double> row(BigVector<double>& table, std::size_t v) const;
  void fill_subtree(std::size_t top);
  void fill_unselected(std::size_t v);
  void split(Share share, std::vector<Share>& shares);

  std::vector<BinaryTree::Node> nodes_;
  Effort effort_;
  std::vector<std::size_t> row_start_;
  BigVector<double> selected_;   ///< I_sel(v, k).
  BigVector<double> influence_;  ///< I(v, k, p), for the ancestor at hand.
  std::vector<double> chance_;   ///< p, for the ancestor at hand.
};

/// The i for which left[i] + right[k - i] is greatest. There must be one.
std::size_t best_split(std::span<const double> left, std::span<const double> right, std::size_t k);

}  // namespace seedwise
