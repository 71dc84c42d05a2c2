#include "support/oracle.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <map>

namespace seedwise::testing {
namespace {

/// The chance that exactly the edges in `live` are live. Under LT a node has at most one live in-edge.
double chance_of(const Case& given, std::uint32_t live) {
  double chance = 1;
  double unpicked[32];
  std::fill_n(unpicked, given.nodes, 1.0);
  std::uint32_t picked = 0;
  for (std::size_t i = 0; i < given.edges.size(); ++i) {
    const auto [source, target, p] = given.edges[i];
    const bool is_live = (live >> i & 1) != 0;
    chance *= is_live ? p : given.model == Model::ic ? 1 - p : 1;
    if (given.model == Model::lt && is_live && (picked >> target & 1) != 0) return 0;
    if (is_live) picked |= 1U << target;
    unpicked[target] -= p;
  }
  for (NodeId node = 0; given.model == Model::lt && node < given.nodes; ++node) {
    if ((picked >> node & 1) == 0) chance *= std::max(0.0, unpicked[node]);
  }
  return chance;
}

/// By node, the set of nodes that reach it over live edges in time.
void find_reachers(const Case& given, std::uint32_t live, std::vector<std::uint32_t>& reachers) {
  for (NodeId node = 0; node < given.nodes; ++node) reachers[node] = 1U << node;
  bool grew = true;
  for (std::uint32_t round = 0; grew && round < given.steps.value_or(given.nodes); ++round) {
    std::uint32_t before[32];
    std::ranges::copy(reachers, before);
    grew = false;
    for (std::uint32_t rest = live; rest != 0; rest &= rest - 1) {
      const Case::Edge& edge = given.edges[std::countr_zero(rest)];
      grew |= (before[edge.source] & ~reachers[edge.target]) != 0;
      reachers[edge.target] |= before[edge.source];
    }
  }
}

/// Calls `visit(chance, reachers)` for each outcome of IC or LT.
template <class Visit>
void for_each_outcome(const Case& given, Visit visit) {
  std::vector<std::uint32_t> reachers(given.nodes);
  for (std::uint32_t live = 0; live < 1U << given.edges.size(); ++live) {
    const double chance = chance_of(given, live);
    if (chance == 0) continue;
    find_reachers(given, live, reachers);
    visit(chance, reachers);
  }
}

/// The chance that a node's out-edges succeed in just these `rounds`, where 0 is never or after the deadline. With no
/// deadline, 1 is in any round.
double chance_of_rounds(const Case& given, std::span<const double> p, std::span<const std::uint32_t> rounds) {
  const double recovery = given.recovery.value_or(1);
  double total = 0;
  if (given.continuous) {
    // By inclusion and exclusion, from the chance that all of some edges fail.
    for (std::uint32_t also = 0; also < 1U << p.size(); ++also) {
      double rate = 0;
      bool is_subset = true;
      for (std::size_t i = 0; i < p.size(); ++i) {
        is_subset = is_subset && (rounds[i] > 0 || (also >> i & 1) == 0);
        rate += rounds[i] == 0 || (also >> i & 1) != 0 ? p[i] : 0;
      }
      if (is_subset) total += (std::popcount(also) % 2 == 0 ? 1 : -1) * recovery / (recovery + rate);
    }
    return total;
  }
  double ill = 1;
  for (std::uint32_t period = 1; ill > 1e-16; ++period, ill *= 1 - recovery) {
    const std::uint32_t tries = std::min(period, given.steps.value_or(period));
    double chance = ill * recovery;
    for (std::size_t i = 0; i < p.size(); ++i) {
      const double never = std::pow(1 - p[i], tries);
      const double just_then = rounds[i] > tries ? 0 : std::pow(1 - p[i], rounds[i] - 1.0) * p[i];
      chance *= rounds[i] == 0 ? never : given.steps ? just_then : 1 - never;
    }
    total += chance;
  }
  return total;
}

/// The same for SIR: each edge has a round of success, or none.
template <class Visit>
void for_each_epidemic(const Case& given, Visit visit) {
  const std::uint32_t ways = given.steps.value_or(1) + 1;
  std::vector<std::map<std::vector<std::uint32_t>, double>> known(given.nodes);
  std::vector<std::uint32_t> rounds(given.edges.size());
  std::vector<std::uint32_t> reachers(given.nodes);
  for (std::uint32_t outcome = 0; outcome < std::pow(ways, rounds.size()); ++outcome) {
    for (std::uint32_t i = 0, rest = outcome; i < rounds.size(); ++i, rest /= ways) rounds[i] = rest % ways;
    double chance = 1;
    std::ranges::fill(reachers, 0);
    for (NodeId node = 0; node < given.nodes; ++node) {
      std::vector<double> p;
      std::vector<std::uint32_t> own;
      std::vector<std::uint32_t> times(given.nodes, 1000);
      times[node] = 0;
      for (std::size_t step = 0; step < given.nodes * rounds.size(); ++step) {
        const std::size_t i = step % rounds.size();
        const auto [source, target, chance_a_round] = given.edges[i];
        if (rounds[i] > 0) times[target] = std::min(times[target], times[source] + rounds[i]);
        if (step != i || source != node) continue;
        p.push_back(chance_a_round);
        own.push_back(rounds[i]);
      }
      if (!known[node].contains(own)) known[node][own] = chance_of_rounds(given, p, own);
      chance *= known[node][own];
      for (NodeId target = 0; target < given.nodes; ++target) {
        if (times[target] <= given.steps.value_or(999)) reachers[target] |= 1U << node;
      }
    }
    visit(chance, reachers);
  }
}

/// By set of nodes: the expected value of the nodes that only members of the set reach.
std::vector<double> reached_only_from(const Case& given, Oracle::Question question) {
  std::vector<double> values(std::size_t{1} << given.nodes, 0);
  const auto add = [&](double chance, const std::vector<std::uint32_t>& reachers) {
    for (NodeId node = 0; node < given.nodes; ++node) {
      std::uint32_t reached = 0;
      for (NodeId other = 0; other < given.nodes && question == Oracle::Question::detection; ++other)
        reached |= (reachers[other] >> node & 1U) << other;
      values[question == Oracle::Question::detection ? reached : reachers[node]] +=
          chance * (given.attributes.value.empty() ? 1 : given.attributes.value[node]);
    }
  };
  given.model == Model::sir ? for_each_epidemic(given, add) : for_each_outcome(given, add);
  for (NodeId node = 0; node < given.nodes; ++node) {
    for (std::uint32_t set = 0; set < values.size(); ++set) {
      if ((set >> node & 1) != 0) values[set] += values[set ^ 1U << node];
    }
  }
  return values;
}

}  // namespace

Oracle::Oracle(const Case& given, Question question)
    : costs_(std::size_t{1} << given.nodes, 0), spreads_(costs_.size()) {
  for (const NodeId node : given.candidates()) candidates_ |= 1U << node;
  std::uint32_t seeded = 0;
  for (NodeId node = 0; node < given.attributes.seeded.size(); ++node) {
    if (given.attributes.seeded[node]) seeded |= 1U << node;
  }
  for (std::uint32_t set = 1; set < costs_.size(); ++set) {
    costs_[set] =
        costs_[set & (set - 1)] + (given.attributes.cost.empty() ? 1 : given.attributes.cost[std::countr_zero(set)]);
  }
  const std::vector<double> only = reached_only_from(given, question);
  for (std::uint32_t set = 0; set < only.size(); ++set)
    spreads_[set] = only.back() - only[(only.size() - 1) & ~(seeded | set)];
  for (NodeId node = 0; node < given.attributes.attend.size(); ++node) {
    for (std::uint32_t set = 0; set < spreads_.size(); ++set) {
      if ((set >> node & 1) != 0)
        spreads_[set] = std::lerp(spreads_[set ^ 1U << node], spreads_[set], given.attributes.attend[node]);
    }
  }
}

double Oracle::spread(std::span<const NodeId> seeds) const {
  std::uint32_t set = 0;
  for (const NodeId seed : seeds) set |= 1U << seed;
  return spread_of_set(set);
}

double Oracle::optimum(std::size_t k, double budget) const {
  double best = spread_of_set(0);
  for (std::uint32_t set = candidates_; set != 0; set = (set - 1) & candidates_) {
    const bool allowed = static_cast<std::size_t>(std::popcount(set)) <= k && costs_[set] <= budget * (1 + 1e-12);
    if (allowed) best = std::max(best, spread_of_set(set));
  }
  return best;
}

double Oracle::least_cost(double target, std::size_t k) const {
  double least = spread_of_set(0) >= target ? 0 : std::numeric_limits<double>::infinity();
  for (std::uint32_t set = candidates_; set != 0; set = (set - 1) & candidates_) {
    const bool enough = static_cast<std::size_t>(std::popcount(set)) <= k && spread_of_set(set) >= target;
    if (enough) least = std::min(least, costs_[set]);
  }
  return least;
}

}  // namespace seedwise::testing
