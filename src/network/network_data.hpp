#pragma once

#include <memory>
#include <string>
#include <vector>

#include "network/adjacency.hpp"
#include "network/labels.hpp"

namespace seedwise {

/// Stands for a weight that is missing, negative or no number. Its sign tells it from a weight of 0.
inline constexpr double kFaultyWeight = -0.0;

/// What a Network holds.
struct NetworkData {
  std::string name;  ///< The file that it came from, for messages; empty if built in memory.
  Labels labels;
  /// Each node's in-neighbours in rising order, with repeats (which are thus adjacent) and without self-loops.
  std::shared_ptr<const Adjacency> in;
  ArcId distinct_arcs = 0;

  /// By arc; empty if the input has no weights.
  BigVector<double> weights;
  /// Whether the weights will be used is only known with the probability scheme, so their faults wait here as whole
  /// error messages. The first is set if a weight is missing, negative or no number; the second if one is above 1.
  std::string invalid_weight;
  std::string weight_above_one;
  /// A warning for when the weights are not used: some are 0 or negative, which may mean that there is no such edge.
  std::string unweighted_caveat;

  std::vector<Note> notes;
};

}  // namespace seedwise
