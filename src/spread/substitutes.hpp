#pragma once

#include <span>
#include <vector>

#include "base/run.hpp"
#include "network/instance.hpp"
#include "network/shape.hpp"

namespace seedwise {

/// What happens if one seed refuses.
struct Substitute {
  NodeId node = kNoNode;
  double worth = 0;  ///< What is lost with nobody in its place.
  double loss = 0;   ///< What is lost with `node` in its place.
  double loss_error = 0;
};

/// Distinct seeds, and by seed the most that its substitute may cost.
struct Vacancies {
  std::span<const NodeId> seeds;
  std::vector<double> most_cost;
};

/// By seed, from one pass over the network for each. Nothing if the spread is not exact, if that would take more than
/// a few seconds, or if the run is ended. May throw Overrun.
std::vector<Substitute> exact_substitutes(const Instance& instance, const Shape& shape, const Vacancies& vacancies,
                                          Run& run);

/// By seed, a few candidates that may take its place, with the likeliest first. One set of reverse samples serves all
/// seeds. If the run is ended, they rest on what was drawn until then.
std::vector<std::vector<NodeId>> shortlist_substitutes(const Instance& instance, const Vacancies& vacancies, Run& run);

/// Leaves of each shortlist its first node, or one that does clearly better in simulated campaigns.
void narrow_shortlists(const Instance& instance, std::span<const NodeId> seeds,
                       std::vector<std::vector<NodeId>>& shortlists, Run& run);

/// By seed, the loss with the node that is left of its shortlist, from campaigns that played no part in choosing that.
/// Nothing if the run is ended before there are any. Method: docs/simulation.md.
std::vector<Substitute> score_substitutes(const Instance& instance, std::span<const NodeId> seeds,
                                          const std::vector<std::vector<NodeId>>& shortlists, Run& run);

}  // namespace seedwise
