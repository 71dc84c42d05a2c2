#pragma once

#include <cstddef>
#include <vector>

#include "network/instance.hpp"
#include "network/shape.hpp"

namespace seedwise {

/// The out-trees or the in-trees of a forest as one binary tree, as both of the paper's algorithms want it.
///
/// Virtual nodes, which are worth nothing and cannot be seeded, halve each list of more than two children and pass on
/// influence with probability 1. The root is virtual too, and the trees hang below it on edges of probability 0.
struct BinaryTree {
  enum class Direction { out, in };

  /// Stands for a missing child: a virtual leaf.
  static constexpr std::size_t kNothing = 0;
  static constexpr std::size_t kRoot = 1;

  struct Node {
    NodeId real = kNoNode;
    bool candidate = false;
    bool seeded = false;
    double value = 0;
    double weight = 0;  ///< Of the edge between it and its parent.
    std::size_t left = kNothing, right = kNothing;
    std::size_t end = 0;     ///< Its subtree is the nodes from it up to here.
    std::size_t budget = 0;  ///< The most seeds that its subtree can take: k, or its candidates if they are fewer.
  };

  BinaryTree(const Instance& instance, const Shape& shape, Direction direction, std::size_t k);

  std::vector<Node> nodes;  ///< Each before its children.
};

}  // namespace seedwise
