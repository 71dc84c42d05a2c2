#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "spread/exact.hpp"

namespace seedwise {

/// The spread of any seeds in a tiny network, from going through every outcome of the live edges once.
class Outcomes {
 public:
  static constexpr NodeId kMostNodes = 64;

  /// Of a network with at most kMostNodes.
  static double count(const Instance& instance);

  /// For at most kMostNodes, and a `count` below 2^32.
  Outcomes(const Instance& instance, Run& run);

  /// Whether the constructor would take no more than a moment.
  static bool are_few(const Instance& instance);

  /// Takes time in proportion to `size`.
  [[nodiscard]] Margins margins(std::span<const NodeId> seeds) const;
  [[nodiscard]] std::size_t size() const { return reaches_.size(); }
  /// The chance of the outcomes that were left out, as if worth nothing, because the run was ended.
  [[nodiscard]] double unseen() const { return unseen_; }

 private:
  /// The expected value of the nodes that are reached from each of `sources`, a set of bits, and from no other node.
  struct Reach {
    std::uint64_t sources;
    double value;
  };

  const Instance& instance_;
  std::vector<Reach> reaches_;
  double unseen_ = 0;
};

}  // namespace seedwise
