#pragma once

#include <bit>
#include <span>

#include "network/instance.hpp"
#include "network/shape.hpp"

namespace seedwise {

/// All that the rest of a tree needs to know of a part that meets it at one node. Why: docs/forests.md.
struct Side {
  double worth;   ///< What the part gains if the rest activates that node.
  double chance;  ///< That the part activates it.
};

/// Numbers below this become 0, since arithmetic on denormal numbers is a hundred times slower. By a mask,
/// because zeros come in no pattern that a branch could foresee.
inline double flushed(double number) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(number) & (0 - std::uint64_t{number >= 1e-290}));
}

/// Two parts that meet at one node. Their chances overlap under IC, and add under LT.
inline Side joined(Side first, Side second, bool overlap) {
  if (!overlap) return {first.worth + second.worth, first.chance + second.chance};
  return {flushed(first.worth * (1 - second.chance) + second.worth * (1 - first.chance)),
          first.chance + (1 - first.chance) * second.chance};
}

/// The probabilities of the arcs between a node and its parent; 0 for one that is missing.
struct Crossing {
  double down, up;
};

/// By node. The shape must be a mixed tree, as for the next function.
BigVector<Crossing> crossings_of(const Instance& instance, const Shape& shape);

/// By node.
struct TreeSpread {
  BigVector<double> activation;
  /// What a node that is not active from the start would add as a seed, and what would be lost without one that is.
  BigVector<double> differences;
};

/// From the nodes that `starts` marks. Two passes, with no division.
TreeSpread spread_on_mixed_tree(const Instance& instance, const Shape& shape, std::span<const std::uint8_t> starts);

}  // namespace seedwise
