#include "coverage/shortlist.hpp"

#include <algorithm>

#include "base/sum.hpp"
#include "network/spans.hpp"

namespace seedwise {
namespace {

struct Scan {
  std::vector<NodeId> nodes;
  double ceiling = 0;
  double forgotten_ceiling = 0;
  double most_exact_score = 0;
};

double score_of(const SetStore& sets, NodeId node) { return sets.own_score(node) + sets.count(node); }

/// The candidates that score above `floor`, in rising order.
Scan scan_above(const SetStore& sets, double floor, Run& run) {
  const Elements& elements = sets.elements();
  std::vector<Scan> scans(elements.size() / kNodesPerSpan + 1);
  for_each_span(elements.size(), run, [&](NodeId first, NodeId last, unsigned /*worker*/) {
    Scan scan;
    for (NodeId node = first; node < last; ++node) {
      if (!elements.is_candidate(node)) continue;
      scan.most_exact_score = std::max(scan.most_exact_score, sets.exact_score(node));
      const double score = score_of(sets, node);
      if (score > floor && !sets.is_forgotten(node)) {
        scan.nodes.push_back(node);
      } else {
        scan.ceiling = std::max(scan.ceiling, score);
        if (sets.is_forgotten(node)) scan.forgotten_ceiling = std::max(scan.forgotten_ceiling, score);
      }
    }
    scans[first / kNodesPerSpan] = std::move(scan);
  });
  Scan all;
  for (const Scan& scan : scans) {
    all.nodes.insert(all.nodes.end(), scan.nodes.begin(), scan.nodes.end());
    all.ceiling = std::max(all.ceiling, scan.ceiling);
    all.forgotten_ceiling = std::max(all.forgotten_ceiling, scan.forgotten_ceiling);
    all.most_exact_score = std::max(all.most_exact_score, scan.most_exact_score);
  }
  return all;
}

/// Adds candidates until there are `enough`, or all that are not forgotten.
Scan scan_enough(const SetStore& sets, std::size_t enough, double floor, Run& run) {
  Scan scan = scan_above(sets, floor, run);
  if (scan.nodes.size() >= enough) return scan;
  std::vector<std::pair<double, NodeId>> others;
  for (NodeId node = 0; node < sets.elements().size(); ++node) {
    const double score = score_of(sets, node);
    if (sets.elements().is_candidate(node) && !sets.is_forgotten(node) && score <= floor)
      others.emplace_back(-score, node);
  }
  // Twice as many leave room for overlap among the best.
  const auto end =
      others.begin() + static_cast<std::ptrdiff_t>(std::min(others.size(), 2 * (enough - scan.nodes.size())));
  std::nth_element(others.begin(), end, others.end());
  for (auto other = others.begin(); other != end; ++other) scan.nodes.push_back(other->second);
  scan.ceiling = std::max(scan.forgotten_ceiling, end == others.end() ? 0 : -end->first);
  return scan;
}

}  // namespace

Shortlist::Shortlist(const SetStore& sets, std::size_t k, double floor, std::span<const NodeId> wanted, Run& run) {
  Scan scan = scan_enough(sets, std::min<std::size_t>(k + 1, sets.elements().candidate_count), floor, run);
  nodes = std::move(scan.nodes);
  ceiling = scan.ceiling;
  most_exact_score = scan.most_exact_score;
  complete(sets, wanted);
}

Shortlist::Shortlist(const SetStore& sets, double budget, Price floor, std::span<const NodeId> wanted) {
  const Elements& elements = sets.elements();
  NodeId best = kNoNode;
  double best_score = -1;
  for (NodeId node = 0; node < elements.size(); ++node) {
    if (!elements.is_candidate(node) || elements.cost(node) > budget) continue;
    most_exact_score = std::max(most_exact_score, sets.exact_score(node));
    const double score = score_of(sets, node);
    const double share = share_of_budget(elements.cost(node), budget);
    if (score > best_score) best = node;
    best_score = std::max(best_score, score);
    if (score > floor.of(share)) {
      nodes.push_back(node);
    } else {
      ceiling = std::max(ceiling, score);
      outsiders.add(score, share);
    }
  }
  nodes.push_back(best);
  complete(sets, wanted);
  for (const NodeId node : nodes) costs.push_back(share_of_budget(elements.cost(node), budget));
}

double Shortlist::left_after(std::span<const Slot> seeds) const {
  Sum left(1);
  for (const Slot seed : seeds) left -= cost(seed);
  return left.value();
}

void Shortlist::complete(const SetStore& sets, std::span<const NodeId> wanted) {
  const auto sorted = std::ranges::is_sorted_until(nodes) - nodes.begin();
  nodes.insert(nodes.end(), wanted.begin(), wanted.end());
  if (sets.sentinel() != kNoNode) nodes.push_back(sets.sentinel());
  std::sort(nodes.begin() + sorted, nodes.end());
  std::inplace_merge(nodes.begin(), nodes.begin() + sorted, nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  scores.reserve(nodes.size());
  for (const NodeId node : nodes) {
    scores.push_back(score_of(sets, node));
    exact_scores.push_back(sets.exact_score(node));
    entries += sets.count(node);
  }
}

Slot Shortlist::slot_of(NodeId node) const {
  return static_cast<Slot>(std::ranges::lower_bound(nodes, node) - nodes.begin());
}

}  // namespace seedwise
