#include "coverage/greedy.hpp"

#include <algorithm>
#include <limits>
#include <queue>

#include "base/ranks.hpp"
#include "base/sum.hpp"

namespace seedwise {
namespace {

constexpr int kMostSwapPasses = 8;
/// In samples. A smaller improvement could be rounding error, and swaps could then go round in circles.
constexpr double kLeastImprovement = 1e-3;

/// What taking a seed out would lose, and the best replacement to the samples that only it covers.
struct Swap {
  double loss = 0;
  Offer replacement;
};

/// Counts, for each shortlisted node, the samples that it would inherit from `seed`.
void count_replacements(const Coverage& coverage, Slot seed, Tally& replacements) {
  replacements.make_room(coverage.shortlist().size());
  for (const Shard& shard : coverage.shards()) {
    shard.for_each_sample_of(seed, [&](std::uint32_t sample) {
      if (shard.seeds_in(sample) > 1) return;
      for (const Slot member : shard.members(sample)) replacements.add(member);
    });
  }
}

/// Empties `replacements`.
Swap swap_for(const Coverage& coverage, Slot seed, double budget_left, Tally& replacements) {
  Swap swap{.loss = coverage.gain(seed) + replacements[seed]};
  const double room = budget_left + coverage.shortlist().cost(seed);
  replacements.drain([&](Slot slot, std::uint32_t inherited) {
    const Offer offer{coverage.gain(slot) + inherited, slot};
    if (slot != seed && swap.replacement < offer && coverage.shortlist().cost(slot) <= room) swap.replacement = offer;
  });
  return swap;
}

/// `replacements` has a tally for each thread. Unfinished if the run is ended.
std::vector<Swap> find_swaps(const Coverage& coverage, std::span<const Slot> seeds, std::span<Tally> replacements,
                             Run& run) {
  std::vector<Swap> swaps(seeds.size());
  const double budget_left = coverage.shortlist().left_after(seeds);
  if (rank_count(run) == 1) {
    run.workers().for_each(seeds.size(), [&](std::size_t i, unsigned worker) {
      if (run.should_stop()) return;
      count_replacements(coverage, seeds[i], replacements[worker]);
      swaps[i] = swap_for(coverage, seeds[i], budget_left, replacements[worker]);
    });
    return swaps;
  }
  // Only one thread talks to the other ranks, so the threads count a seed each and then wait.
  for (std::size_t first = 0; first < seeds.size() && !run.should_stop(); first += replacements.size()) {
    const std::size_t wave = std::min(replacements.size(), seeds.size() - first);
    run.workers().for_each(wave, [&](std::size_t i, unsigned /*worker*/) {
      count_replacements(coverage, seeds[first + i], replacements[i]);
    });
    for (std::size_t i = 0; i < wave && replacements[i].sum_over_ranks(run); ++i) {
      swaps[first + i] = swap_for(coverage, seeds[first + i], budget_left, replacements[i]);
    }
  }
  return swaps;
}

/// The `count` shortlisted nodes with the greatest gains that are not seeds, worst first.
std::vector<Offer> best_outsiders(const Coverage& coverage, std::size_t count) {
  std::vector<Offer> offers;
  for (Slot slot = 0; slot < coverage.shortlist().size(); ++slot) {
    if (!coverage.is_seed(slot)) offers.push_back({coverage.gain(slot), slot});
  }
  const auto first = offers.end() - static_cast<std::ptrdiff_t>(std::min(count, offers.size()));
  std::nth_element(offers.begin(), first, offers.end());
  std::sort(first, offers.end());
  return {first, offers.end()};
}

/// Makes the swaps that still pay when their turn comes, weakest seed first.
void make_swaps(Coverage& coverage, std::span<Slot> seeds, std::span<const Swap> swaps, Run& run) {
  std::vector<Offer> outsiders = best_outsiders(coverage, seeds.size());
  const Shortlist& shortlist = coverage.shortlist();
  Sum budget_left(shortlist.left_after(seeds));
  std::vector<Offer> turns;
  for (Slot i = 0; i < seeds.size(); ++i) turns.push_back({swaps[i].loss, i});
  std::sort(turns.begin(), turns.end());
  for (const auto [loss, i] : turns) {
    while (!outsiders.empty() &&
           (coverage.is_seed(outsiders.back().slot) || coverage.gain(outsiders.back().slot) < outsiders.back().gain)) {
      outsiders.pop_back();
    }
    const Offer outsider = outsiders.empty() ? Offer{} : outsiders.back();
    if (std::max(outsider, swaps[i].replacement).gain <= loss + kLeastImprovement) continue;
    if (run.should_stop()) return;
    coverage.remove(seeds[i]);
    budget_left += shortlist.cost(seeds[i]);
    double best = coverage.gain(seeds[i]) + kLeastImprovement;
    for (const Slot slot : {outsider.slot, swaps[i].replacement.slot}) {
      if (slot == kNoNode || coverage.is_seed(slot) || coverage.gain(slot) <= best) continue;
      if (shortlist.cost(slot) > budget_left.value()) continue;
      best = coverage.gain(slot);
      seeds[i] = slot;
    }
    coverage.add(seeds[i]);
    budget_left -= shortlist.cost(seeds[i]);
  }
}

/// Takes the `count` best offers out of `rest`, and picks among them for as long as one beats all the others. Those
/// that fall behind go back.
void pick_among_leaders(Coverage& coverage, std::vector<Offer>& rest, std::size_t count, std::size_t k, Picks& picks,
                        Run& run) {
  const auto first = rest.end() - static_cast<std::ptrdiff_t>(count);
  std::nth_element(rest.begin(), first, rest.end());
  const Offer bar = first == rest.begin() ? Offer{-std::numeric_limits<double>::infinity()} : *first;
  std::priority_queue<Offer> queue(first, rest.end());
  rest.erase(first, rest.end());
  // Gains only fall, so an offer that is still true when it comes to the top is the best.
  for (std::size_t step = 1; picks.seeds.size() < k && !queue.empty(); ++step) {
    const Offer top = queue.top();
    queue.pop();
    const Offer now{coverage.gain(top.slot), top.slot};
    if (now.gain < top.gain) {
      now < bar ? rest.push_back(now) : queue.push(now);
      if (step % 4096 == 0 && run.should_stop()) return;
      continue;
    }
    coverage.add(now.slot);
    picks.seeds.push_back(now.slot);
    picks.gains.push_back(now.gain);
    if (run.should_stop()) return;
  }
}

}  // namespace

Picks pick_greedily(Coverage& coverage, std::span<const Slot> among, std::size_t k, Run& run) {
  std::vector<Offer> rest(among.size());
  std::ranges::transform(among, rest.begin(), [](Slot slot) { return Offer{0, slot}; });
  Picks picks;
  // Most shortlisted nodes never come near the top. Passing over them now and then is quicker than keeping them in a
  // heap.
  for (std::size_t leaders = 2 * k + 64; picks.seeds.size() < k && !rest.empty();
       leaders = std::min(2 * leaders, among.size())) {
    for (Offer& offer : rest) offer.gain = coverage.gain(offer.slot);
    pick_among_leaders(coverage, rest, std::min(leaders, rest.size()), k, picks, run);
    if (run.should_stop()) break;
  }
  return picks;
}

bool improve_by_swaps(Coverage& coverage, std::span<Slot> seeds, double worthwhile, Run& run) {
  const double first_score = coverage.score();
  std::vector<Tally> replacements(run.workers().count());
  for (int pass = 0; pass < kMostSwapPasses; ++pass) {
    const std::vector<Swap> swaps = find_swaps(coverage, seeds, replacements, run);
    if (run.stop_reason()) break;
    const double score = coverage.score();
    make_swaps(coverage, seeds, swaps, run);
    if (coverage.score() - score <= worthwhile) break;
  }
  return coverage.score() != first_score;
}

}  // namespace seedwise
