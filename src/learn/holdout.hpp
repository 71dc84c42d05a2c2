#pragma once

#include <optional>

#include "learn/cascades.hpp"
#include "network/graph.hpp"

namespace seedwise::learning {

/// Predicts, for each item, whether each user adopts it, from the in-neighbours who did so first. `in` has the learned
/// probabilities. Linear in the out-arcs of all adoptions. Nothing if the run is ended.
std::optional<Holdout> predict(const Cascades& cascades, const Graph& in, double constant, Run& run);

}  // namespace seedwise::learning
