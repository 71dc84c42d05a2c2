#pragma once

// Saito, Nakano and Kimura's EM, with delays: a live arc takes a random time, whose law all arcs share and which is
// learned too. A suspect whose usual delay has long passed has probably failed. Method: docs/probabilities.md.

#include <optional>

#include "learn/evidence.hpp"

namespace seedwise::learning {

struct Fit {
  double constant = 0;
  std::optional<double> shrinkage;  ///< Empty if every arc gets the constant.
  BigVector<double> probabilities;  ///< By arc.
};

/// Fits the constant and the delays, chooses the shrinkage, and fits each arc. What the end of the run cuts off keeps
/// the constant. The same on any number of threads.
Fit fit_probabilities(const Evidence& evidence, const Adjacency& in, Run& run);

}  // namespace seedwise::learning
