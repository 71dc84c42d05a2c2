#pragma once

#include <cstdint>
#include <vector>

#include "methods/reference/binary_tree.hpp"
#include "methods/reference/effort.hpp"

namespace seedwise {

/// The paper's Algorithm 2, an FPTAS for in-trees under IC. Under LT only the rule that joins two children differs.
///
/// S(v, k) holds every pair (chance that v is active, spread in its subtree) that k seeds achieve, rounded down to a
/// grid. No pair is dropped for being worse than another, so time and memory grow like the number of seed sets.
class Algorithm2 {
 public:
  /// The grid is made so fine that rounding loses at most `allowed_error`, as far as 64 bits allow.
  /// Throws InputError if it would not finish or fit. `solve` throws Effort::Ended.
  Algorithm2(BinaryTree tree, Model model, double allowed_error, Run& run);

  /// The greatest rounded spread for each number of seeds.
  std::vector<double> solve();
  void add_seeds(std::size_t count, std::vector<NodeId>& seeds) const;
  /// The most that the true spread of any seeds is above their rounded spread.
  [[nodiscard]] double error() const;

 private:
  struct Pair {
    std::uint64_t chance, spread;  ///< In steps of the grid.
    std::uint32_t left, right;     ///< The children's pairs that it came from.
    bool selected;
  };
  /// One node's pairs: those with exactly k seeds are from starts[k] up to starts[k + 1].
  struct Sets {
    std::vector<Pair> pairs;
    std::vector<std::uint32_t> starts{0};
  };

  void fill_sets(std::size_t v);
  void combine(std::size_t v, std::size_t below, bool selected);
  [[nodiscard]] Pair joined(const BinaryTree::Node& node, std::uint32_t left, std::uint32_t right, bool selected) const;

  std::vector<BinaryTree::Node> nodes_;
  Model model_;
  Effort effort_;
  double greatest_value_ = 0;
  double grid_ = 1;  ///< M: a chance moves in steps of 1 / M, and a spread in steps of greatest_value_ / M.
  std::vector<Sets> sets_;
};

}  // namespace seedwise
