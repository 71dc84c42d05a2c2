// The least of several values gives greedy nothing to go by while any is 0, and swaps nothing but the one that is
// least. So both lower a penalty, the sum of exp(-sharpness * value), whose fall is submodular.

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <queue>

#include "base/random.hpp"
#include "base/sum.hpp"
#include "coverage/greedy.hpp"
#include "coverage/least_coverage.hpp"

namespace seedwise {
namespace {

/// Times 1 / level. Greedy takes the first, and swaps each in turn.
constexpr std::array kSharpnesses{12.0, 60.0, 300.0};
constexpr int kPassesAtEachSharpness = 3;
/// A pass of swaps looks at this many nodes that are no seeds.
constexpr std::size_t kEntrants = 400;
/// A walk has so many steps for each seed, unless it would weigh more swaps and objectives than this.
constexpr std::size_t kWalkStepsPerSeed = 4;
constexpr std::size_t kMostWalkWork = 1 << 25;
constexpr double kWalkSharpness = 32;
/// A node that has moved stays where it is for up to so many steps, which vary so that the walk does not cycle.
constexpr std::size_t kLongestRestIn = 3;
constexpr std::size_t kLongestRestOut = 11;
constexpr std::uint64_t kRoundingStream = 0x726f756e64;  // "round"

}  // namespace

class LeastCoverage::Search {
 public:
  Search(LeastCoverage& owner, const Objectives& objectives, double level)
      : owner_(&owner), objectives_(&objectives), level_(level), gains_(objectives.offsets.size()) {}

  [[nodiscard]] const std::vector<Slot>& best() const { return best_; }

  /// Takes what the limits allow of `order`, and fills up greedily.
  void start_from(std::span<const Slot> order, bool for_cost) {
    owner_->hold({});
    seeds_.clear();
    budget_left_ = Sum(1);
    for (const Slot slot : order) {
      if (seeds_.size() < owner_->limits_.k && fits(slot)) add(slot, seeds_.emplace_back());
    }
    fill(for_cost);
  }

  void swap_seeds() {
    for (const double sharpness : kSharpnesses) {
      sharpness_ = sharpness / level_;
      for (int pass = 0; pass < kPassesAtEachSharpness && swap_each_seed(); ++pass) keep_if_best();
    }
    fill(false);
  }

  /// The nodes that the relaxation wants. Turn 0 goes down their fractions, and the others draw by them.
  [[nodiscard]] std::vector<Slot> by_fractions(unsigned turn) const {
    Random random(owner_->run_->options().rng, kRoundingStream, turn);
    std::vector<Offer> offers;
    for (Slot slot = 0; slot < owner_->size(); ++slot) {
      const double fraction = owner_->fractions_[slot];
      if (fraction > 0) offers.push_back({fraction / (turn == 0 ? 1 : 1 - random.unit()), slot});
    }
    std::sort(offers.rbegin(), offers.rend());
    std::vector<Slot> order(offers.size());
    std::ranges::transform(offers, order.begin(), &Offer::slot);
    return order;
  }

  /// Tabu search: each step takes a good swap that does not undo a recent one, even if that is a loss. It leaves the
  /// dead ends in which small objectives trap plain swaps.
  void walk() {
    if (seeds_.empty()) return;
    std::vector<Slot> others = entrants();
    const std::size_t steps = std::min(kWalkStepsPerSeed * seeds_.size(),
                                       kMostWalkWork / (seeds_.size() * (others.size() + 1) * gains_.size()));
    if (steps < seeds_.size()) return;
    sharpness_ = kWalkSharpness / level_;
    std::vector<std::vector<double>> losses(seeds_.size());
    for (std::size_t i = 0; i < seeds_.size(); ++i) {
      remove(seeds_[i]);
      add_with_loss(seeds_[i], i, losses);
    }
    std::vector<std::size_t> rests_until(owner_->size());
    for (std::size_t step = 0; step < steps && !owner_->run_->should_stop(); ++step) {
      const auto is_free = [&](Slot slot) { return rests_until[slot] <= step; };
      const std::size_t place = best_to_leave(others, losses, is_free);
      if (place == seeds_.size()) continue;
      Slot& seed = seeds_[place];
      remove(seed);
      weigh(least());
      Slot* const entrant = best_to_enter(seed, others, 0, is_free);
      rests_until[seed] = step + 2 + 7 * step % kLongestRestOut;
      rests_until[*entrant] = step + 2 + step % kLongestRestIn;
      add_with_loss(std::exchange(*entrant, seed), place, losses);
      keep_if_best();
    }
  }

 private:
  void find_gains(Slot slot, double factor) {
    std::ranges::fill(gains_, 0);
    for (std::size_t store = 0; store < objectives_->terms.size(); ++store) {
      const auto [objective, scale] = objectives_->terms[store];
      if (scale > 0) gains_[objective] += factor * scale * owner_->coverages_[store].gain(slot);
    }
  }

  /// Notes what its leaving would cost each objective, which stays about right while other seeds change.
  void add_with_loss(Slot slot, std::size_t place, std::span<std::vector<double>> losses) {
    find_gains(slot, sharpness_);
    losses[place] = gains_;
    add(slot, seeds_[place]);
  }

  /// The place of the free seed that is in the best swap, if gains and losses add up; the number of seeds if none is.
  template <class IsFree>
  std::size_t best_to_leave(std::span<const Slot> others, std::span<const std::vector<double>> losses, IsFree is_free) {
    constexpr double kLargestExponent = 300;
    const std::size_t count = gains_.size();
    weigh(least());
    std::vector<double> without(count * seeds_.size());
    for (std::size_t i = 0; i < without.size(); ++i) {
      const std::size_t objective = i / seeds_.size();
      without[i] = penalties_[objective] * std::exp(std::min(losses[i % seeds_.size()][objective], kLargestExponent));
    }
    std::pair best(HUGE_VAL, seeds_.size());
    std::vector<double> sums(seeds_.size());
    for (const Slot slot : others) {
      if (!is_free(slot)) continue;
      find_gains(slot, sharpness_);
      std::ranges::fill(sums, 0);
      for (std::size_t i = 0; i < count; ++i) {
        const double factor = gains_[i] > 0 ? std::exp(-gains_[i]) : 1;
        for (std::size_t place = 0; place < sums.size(); ++place)
          sums[place] += factor * without[i * sums.size() + place];
      }
      for (std::size_t place = 0; place < sums.size(); ++place) {
        if (sums[place] < best.first && is_free(seeds_[place]) &&
            owner_->costs_[slot] <= budget_left_.value() + owner_->costs_[seeds_[place]])
          best = {sums[place], place};
      }
    }
    return best.second;
  }

  /// Of the free `others` that fit, the one with the most relief above `bar`; else `seed`, which has just left.
  template <class IsFree>
  Slot* best_to_enter(Slot& seed, std::span<Slot> others, double bar, IsFree is_free) {
    Slot* best = &seed;
    for (Slot& slot : others) {
      if (!is_free(slot) || !fits(slot)) continue;
      if (const double fall = relief(slot, bar); fall > bar) {
        bar = fall;
        best = &slot;
      }
    }
    return best;
  }

  [[nodiscard]] bool fits(Slot slot) const {
    return !owner_->coverages_.front().is_seed(slot) && owner_->costs_[slot] <= budget_left_.value();
  }

  void add(Slot slot, Slot& place) {
    for (Coverage& coverage : owner_->coverages_) coverage.add(slot);
    budget_left_ -= owner_->costs_[slot];
    place = slot;
  }

  void remove(Slot slot) {
    for (Coverage& coverage : owner_->coverages_) coverage.remove(slot);
    budget_left_ += owner_->costs_[slot];
  }

  [[nodiscard]] double least() const { return std::ranges::min(owner_->held_values(*objectives_)); }

  /// Sets each objective's penalty, as a multiple of that of the value `origin`.
  void weigh(double origin) {
    penalties_ = owner_->held_values(*objectives_);
    for (double& value : penalties_) value = std::exp(-sharpness_ * (value - origin));
  }

  /// How far the penalty would fall with this node; or 0, if that is sure to be at most `bar`.
  double relief(Slot slot, double bar = 0) {
    find_gains(slot, sharpness_);
    if (std::inner_product(gains_.begin(), gains_.end(), penalties_.begin(), 0.0) <= bar) return 0;
    double fall = 0;
    for (std::size_t i = 0; i < gains_.size(); ++i) fall -= gains_[i] > 0 ? penalties_[i] * std::expm1(-gains_[i]) : 0;
    return fall;
  }

  /// Reliefs only fall, so an offer that is still true when it comes to the top is the best.
  void fill(bool for_cost) {
    sharpness_ = kSharpnesses.front() / level_;
    const double origin = least();
    const auto offer_of = [&](Slot slot) {
      return Offer{relief(slot) / (for_cost ? std::max(owner_->costs_[slot], 1e-200) : 1), slot};
    };
    weigh(origin);
    std::priority_queue<Offer> queue;
    for (Slot slot = 0; slot < owner_->size() && seeds_.size() < owner_->limits_.k; ++slot) {
      if (fits(slot)) queue.push(offer_of(slot));
    }
    while (seeds_.size() < owner_->limits_.k && !queue.empty()) {
      const Offer top = queue.top();
      queue.pop();
      if (!fits(top.slot)) continue;
      if (const Offer now = offer_of(top.slot); now.gain < top.gain) {
        queue.push(now);
        continue;
      }
      if (owner_->run_->should_stop()) return;
      if (top.gain == 0 && owner_->limits_.budget) break;
      add(top.slot, seeds_.emplace_back());
      weigh(origin);
    }
    keep_if_best();
  }

  /// Those that would bring the most now, and those that the relaxation wants.
  std::vector<Slot> entrants() {
    weigh(least());
    std::vector<Offer> offers;
    std::vector<Slot> slots;
    for (Slot slot = 0; slot < owner_->size(); ++slot) {
      if (owner_->coverages_.front().is_seed(slot)) continue;
      const bool is_wanted = !owner_->fractions_.empty() && owner_->fractions_[slot] > 0.1;
      is_wanted ? slots.push_back(slot) : offers.push_back({relief(slot), slot});
    }
    const auto first = offers.end() - static_cast<std::ptrdiff_t>(std::min(kEntrants, offers.size()));
    std::nth_element(offers.begin(), first, offers.end());
    for (const Offer& offer : std::span(first, offers.end())) slots.push_back(offer.slot);
    return slots;
  }

  /// Returns whether any seed changed.
  bool swap_each_seed() {
    std::vector<Slot> others = entrants();
    bool changed = false;
    for (Slot& seed : seeds_) {
      if (owner_->run_->should_stop()) return false;
      remove(seed);
      weigh(least());
      // A smaller improvement could be rounding error.
      Slot* const entrant = best_to_enter(seed, others, relief(seed) * (1 + 1e-9), [](Slot /*slot*/) { return true; });
      changed = changed || entrant != &seed;
      add(std::exchange(*entrant, seed), seed);
    }
    return changed;
  }

  /// Of seeds with one least value, the greater sum of values wins.
  void keep_if_best() {
    const std::vector<double> values = owner_->held_values(*objectives_);
    const std::pair merit(std::ranges::min(values), sum_of(values));
    if (merit <= best_merit_) return;
    best_merit_ = merit;
    best_ = seeds_;
  }

  LeastCoverage* owner_;
  const Objectives* objectives_;
  double level_;
  double sharpness_ = 0;
  std::vector<double> gains_, penalties_;  ///< By objective.
  std::vector<Slot> seeds_, best_;
  Sum budget_left_;
  std::pair<double, double> best_merit_{-std::numeric_limits<double>::infinity(), 0};
};

std::vector<NodeId> LeastCoverage::choose(const Objectives& objectives, std::span<const std::vector<NodeId>> starts,
                                          double level, unsigned walks) {
  Search search(*this, objectives, level);
  search.start_from({}, false);
  if (limits_.budget) search.start_from({}, true);
  for (const std::vector<NodeId>& start : starts) search.start_from(slots_of(start), limits_.budget.has_value());
  for (unsigned turn = 0; turn < std::max(walks, 1U) && !fractions_.empty() && !run_->should_stop(); ++turn) {
    search.start_from(search.by_fractions(turn), limits_.budget.has_value());
    if (walks > 0) search.walk();
  }
  if (walks > 0) {
    search.start_from(std::vector(search.best()), false);
    search.walk();
  }
  search.start_from(std::vector(search.best()), false);
  search.swap_seeds();
  std::vector<NodeId> seeds;
  for (const Slot slot : search.best()) seeds.push_back(nodes_[slot]);
  return seeds;
}

}  // namespace seedwise
