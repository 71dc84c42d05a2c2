#include "methods/sampling/pilot.hpp"

#include <algorithm>

#include "methods/common/ranking.hpp"
#include "methods/sampling/schedule.hpp"
#include "methods/sampling/validation.hpp"

namespace seedwise::sampling {
namespace {

/// A proof takes at least about 1 / goal^2 times as long as a pass over this many nodes and arcs.
constexpr double kPassPerProof = 1e4;
/// Enough hits to know their chance to a fifth, and the samples for each node after which to give up on them.
constexpr double kPilotHits = 24;
constexpr double kMostPilotSamples = 8;
/// Its samples hold at most about this many times the nodes and arcs.
constexpr double kMostPilotPasses = 16;
/// The best seeds meet this many times the samples that the likely ones do.
constexpr double kLeadOfBestSeeds = 1.15;
/// First arcs are counted if that leaves at most this share of the variance.
constexpr double kVarianceWorthCounting = 0.9;
constexpr double kMostTiltPerWidth = 8;

std::vector<NodeId> likely_seeds(const Sampler& sampler, std::size_t k, std::optional<double> budget) {
  const Instance& instance = sampler.instance();
  std::vector<double> scores(sampler.exact_values().begin(), sampler.exact_values().end());
  if (!budget) return highest(candidates_of(instance), scores, k);
  for (NodeId node = 0; node < scores.size(); ++node)
    scores[node] /= instance.cost(node) + *budget / static_cast<double>(k) + 1e-300;
  return highest_affordable(instance, candidates_of(instance), scores, k, *budget);
}

}  // namespace

Pilot run_pilot(Sampler& sampler, std::size_t k, std::optional<double> budget, double goal, Run& run) {
  const Instance& instance = sampler.instance();
  const double nodes = instance.node_count();
  const double pass = nodes + static_cast<double>(instance.in.arcs().arc_count());
  if (pass * goal * goal > kPassPerProof || !sampler.count_first_arcs(true)) return {};
  const std::vector<NodeId> seeds = likely_seeds(sampler, k, budget);
  Validation scores(sampler, seeds, {.sample_size = nodes}, 0.5, run);
  double exact = 0;
  double first = 0;
  for (const NodeId seed : seeds) {
    exact += sampler.exact_values()[seed];
    first += sampler.exact_values()[seed] - sampler.own_value(seed);
  }
  // Past this many, samples that mostly miss have shown that nearly all is exact.
  const double enough = kPilotHits * kMostTiltPerWidth * sampler.mass() / exact;
  do {
    if (!scores.extend(to_count(std::max(scores.samples(), 8.0)))) return {};
  } while (scores.hits() < kPilotHits && scores.samples() * scores.mean_size() < kMostPilotPasses * (pass + 1024) &&
           scores.samples() < std::min(enough, kMostPilotSamples * (nodes + 1024)));

  const auto variance = [](double chance) { return std::clamp(chance * (1 - chance), 1e-12, 0.25); };
  const double spread = kLeadOfBestSeeds * scores.estimate().value / sampler.mass();
  const double all = std::min(spread - (exact - first) / sampler.mass(), 1.0);
  const double rest = all - first / sampler.mass();
  const bool counts = variance(rest) < kVarianceWorthCounting * variance(all);
  return {counts, std::clamp(spread / variance(counts ? rest : std::min(all, 0.75)), 1.0, kMostTiltPerWidth)};
}

}  // namespace seedwise::sampling
