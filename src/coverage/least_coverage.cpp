#include "coverage/least_coverage.hpp"

#include <algorithm>

#include "coverage/greedy.hpp"

namespace seedwise {

LeastCoverage::LeastCoverage(std::vector<const SetStore*> stores, SeedLimits limits, std::size_t breadth,
                             std::span<const NodeId> wanted, Run& run)
    : stores_(std::move(stores)), limits_(limits), run_(&run), nodes_(wanted.begin(), wanted.end()) {
  for (const SetStore* sets : stores_) {
    add_best(*sets, limits.budget ? breadth : std::max(breadth, limits.k), false);
    if (limits.budget) add_best(*sets, breadth, true);
  }
  std::ranges::sort(nodes_);
  nodes_.erase(std::unique(nodes_.begin(), nodes_.end()), nodes_.end());
  for (const NodeId node : nodes_) costs_.push_back(cost_of(node));
  for (const SetStore* sets : stores_) {
    if (!run.should_stop()) coverages_.emplace_back(*sets, Shortlist(*sets, nodes_), run);
  }
}

bool LeastCoverage::may_choose(NodeId node) const {
  const Elements& elements = stores_.front()->elements();
  return elements.is_candidate(node) && (!limits_.budget || elements.cost(node) <= *limits_.budget);
}

double LeastCoverage::cost_of(NodeId node) const {
  return limits_.budget ? share_of_budget(stores_.front()->elements().cost(node), *limits_.budget) : 0;
}

void LeastCoverage::add_best(const SetStore& sets, std::size_t count, bool for_cost) {
  // Offers gather until there are twice enough; the best stay, and set the bar for later ones.
  std::vector<Offer> best;
  double bar = -1;
  const auto trim = [&] {
    if (best.size() <= count) return;
    std::nth_element(best.rbegin(), best.rend() - static_cast<std::ptrdiff_t>(count) - 1, best.rend());
    bar = best[count].gain;
    best.resize(count);
  };
  for (NodeId node = 0; node < sets.elements().size(); ++node) {
    const double score = sets.own_score(node) + sets.count(node);
    const double merit = for_cost ? score / std::max(cost_of(node), 1e-200) : score;
    if (merit <= bar || !may_choose(node)) continue;
    best.push_back({merit, node});
    if (best.size() > 2 * count) trim();
  }
  trim();
  for (const Offer& offer : best) nodes_.push_back(offer.slot);
}

std::vector<Slot> LeastCoverage::slots_of(std::span<const NodeId> nodes) const {
  std::vector<Slot> slots;
  for (const NodeId node : nodes) slots.push_back(coverages_.front().shortlist().slot_of(node));
  return slots;
}

void LeastCoverage::hold(std::span<const Slot> seeds) {
  for (Coverage& coverage : coverages_) {
    coverage.clear();
    for (const Slot seed : seeds) coverage.add(seed);
  }
}

std::vector<double> LeastCoverage::held_values(const Objectives& objectives) const {
  std::vector<double> values = objectives.offsets;
  for (std::size_t store = 0; store < coverages_.size(); ++store) {
    values[objectives.terms[store].objective] += objectives.terms[store].scale * coverages_[store].score();
  }
  return values;
}

std::vector<double> LeastCoverage::values(const Objectives& objectives, std::span<const NodeId> seeds) {
  hold(slots_of(seeds));
  return held_values(objectives);
}

}  // namespace seedwise
