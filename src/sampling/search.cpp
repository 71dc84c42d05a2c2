#include "sampling/search.hpp"

#include <algorithm>
#include <limits>
#include <queue>

#include "base/ranks.hpp"
#include "base/sum.hpp"

namespace seedwise::sampling {
namespace {

constexpr int kMostSwapPasses = 8;
/// In samples. A smaller improvement could be rounding error, and swaps could then go round in circles.
constexpr double kLeastImprovement = 1e-3;

/// What taking a seed out would lose, and the best heir to the samples that only it covers.
struct Vacancy {
  double loss = 0;
  Offer heir;
};

/// Counts, for each contender, the samples that it would inherit from `seed`.
void count_heirs(const Coverage& coverage, Slot seed, Tally& heirs) {
  heirs.make_room(coverage.contenders().size());
  for (const Shard& shard : coverage.shards()) {
    shard.for_each_sample_of(seed, [&](std::uint32_t sample) {
      if (shard.seeds_in(sample) > 1) return;
      for (const Slot member : shard.members(sample)) heirs.add(member);
    });
  }
}

/// Empties `heirs`.
Vacancy vacancy_of(const Coverage& coverage, Slot seed, double money_left, Tally& heirs) {
  Vacancy vacancy{.loss = coverage.gain(seed) + heirs[seed]};
  const double room = money_left + coverage.contenders().cost(seed);
  heirs.drain([&](Slot slot, std::uint32_t inherited) {
    const Offer offer{coverage.gain(slot) + inherited, slot};
    if (slot != seed && vacancy.heir < offer && coverage.contenders().cost(slot) <= room) vacancy.heir = offer;
  });
  return vacancy;
}

/// `heirs` has a tally for each thread. Unfinished if the run is ended.
std::vector<Vacancy> find_vacancies(const Coverage& coverage, std::span<const Slot> seeds, std::span<Tally> heirs,
                                    Run& run) {
  std::vector<Vacancy> vacancies(seeds.size());
  const double money_left = coverage.contenders().left_after(seeds);
  if (rank_count(run) == 1) {
    run.workers().for_each(seeds.size(), [&](std::size_t i, unsigned worker) {
      if (run.should_stop()) return;
      count_heirs(coverage, seeds[i], heirs[worker]);
      vacancies[i] = vacancy_of(coverage, seeds[i], money_left, heirs[worker]);
    });
    return vacancies;
  }
  // Only one thread talks to the other ranks, so the threads count a seed each and then wait.
  for (std::size_t first = 0; first < seeds.size() && !run.should_stop(); first += heirs.size()) {
    const std::size_t wave = std::min(heirs.size(), seeds.size() - first);
    run.workers().for_each(
        wave, [&](std::size_t i, unsigned /*worker*/) { count_heirs(coverage, seeds[first + i], heirs[i]); });
    for (std::size_t i = 0; i < wave && heirs[i].sum_over_ranks(run); ++i) {
      vacancies[first + i] = vacancy_of(coverage, seeds[first + i], money_left, heirs[i]);
    }
  }
  return vacancies;
}

/// The `count` contenders with the greatest gains that are not seeds, worst first.
std::vector<Offer> best_outsiders(const Coverage& coverage, std::size_t count) {
  std::vector<Offer> offers;
  for (Slot slot = 0; slot < coverage.contenders().size(); ++slot) {
    if (!coverage.is_seed(slot)) offers.push_back({coverage.gain(slot), slot});
  }
  const auto first = offers.end() - static_cast<std::ptrdiff_t>(std::min(count, offers.size()));
  std::nth_element(offers.begin(), first, offers.end());
  std::sort(first, offers.end());
  return {first, offers.end()};
}

/// Makes the swaps that still pay when their turn comes, weakest seed first.
void fill_vacancies(Coverage& coverage, std::span<Slot> seeds, std::span<const Vacancy> vacancies, Run& run) {
  std::vector<Offer> outsiders = best_outsiders(coverage, seeds.size());
  const Contenders& contenders = coverage.contenders();
  Sum money_left(contenders.left_after(seeds));
  std::vector<Offer> turns;
  for (Slot i = 0; i < seeds.size(); ++i) turns.push_back({vacancies[i].loss, i});
  std::sort(turns.begin(), turns.end());
  for (const auto [loss, i] : turns) {
    while (!outsiders.empty() &&
           (coverage.is_seed(outsiders.back().slot) || coverage.gain(outsiders.back().slot) < outsiders.back().gain)) {
      outsiders.pop_back();
    }
    const Offer outsider = outsiders.empty() ? Offer{} : outsiders.back();
    if (std::max(outsider, vacancies[i].heir).gain <= loss + kLeastImprovement) continue;
    if (run.should_stop()) return;
    coverage.remove(seeds[i]);
    money_left += contenders.cost(seeds[i]);
    double best = coverage.gain(seeds[i]) + kLeastImprovement;
    for (const Slot slot : {outsider.slot, vacancies[i].heir.slot}) {
      if (slot == kNoNode || coverage.is_seed(slot) || coverage.gain(slot) <= best) continue;
      if (contenders.cost(slot) > money_left.value()) continue;
      best = coverage.gain(slot);
      seeds[i] = slot;
    }
    coverage.add(seeds[i]);
    money_left -= contenders.cost(seeds[i]);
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
  // Most contenders never come near the top. Passing over them now and then is quicker than keeping them in a heap.
  for (std::size_t leaders = 2 * k + 64; picks.seeds.size() < k; leaders = std::min(2 * leaders, among.size())) {
    for (Offer& offer : rest) offer.gain = coverage.gain(offer.slot);
    pick_among_leaders(coverage, rest, std::min(leaders, rest.size()), k, picks, run);
    if (run.should_stop()) break;
  }
  return picks;
}

bool improve_by_swaps(Coverage& coverage, std::span<Slot> seeds, double worthwhile, Run& run) {
  const double first_score = coverage.score();
  std::vector<Tally> heirs(run.workers().count());
  for (int pass = 0; pass < kMostSwapPasses; ++pass) {
    const std::vector<Vacancy> vacancies = find_vacancies(coverage, seeds, heirs, run);
    if (run.stop_reason()) break;
    const double score = coverage.score();
    fill_vacancies(coverage, seeds, vacancies, run);
    if (coverage.score() - score <= worthwhile) break;
  }
  return coverage.score() != first_score;
}

}  // namespace seedwise::sampling
