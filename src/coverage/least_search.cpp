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

 private:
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
    std::ranges::fill(gains_, 0);
    for (std::size_t store = 0; store < objectives_->terms.size(); ++store) {
      const auto [objective, scale] = objectives_->terms[store];
      gains_[objective] += sharpness_ * scale * owner_->coverages_[store].gain(slot);
    }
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
      double most = relief(seed) * (1 + 1e-9);
      Slot* heir = &seed;
      for (Slot& slot : others) {
        if (!fits(slot)) continue;
        if (const double fall = relief(slot, most); fall > most) {
          most = fall;
          heir = &slot;
        }
      }
      changed = changed || heir != &seed;
      add(std::exchange(*heir, seed), seed);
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
                                          double level, unsigned roundings) {
  Search search(*this, objectives, level);
  search.start_from({}, false);
  if (limits_.budget) search.start_from({}, true);
  for (const std::vector<NodeId>& start : starts) search.start_from(slots_of(start), limits_.budget.has_value());
  for (unsigned rounding = 0; rounding < roundings && !fractions_.empty() && !run_->should_stop(); ++rounding) {
    // The first goes down the fractions, and the others draw by them and are worth swapping on their own.
    Random random(run_->options().rng, kRoundingStream, rounding);
    std::vector<Offer> offers;
    for (Slot slot = 0; slot < size(); ++slot) {
      if (fractions_[slot] > 0) offers.push_back({fractions_[slot] / (rounding == 0 ? 1 : 1 - random.unit()), slot});
    }
    std::sort(offers.rbegin(), offers.rend());
    std::vector<Slot> order(offers.size());
    std::ranges::transform(offers, order.begin(), &Offer::slot);
    search.start_from(order, limits_.budget.has_value());
    if (rounding > 0) search.swap_seeds();
  }
  search.start_from(std::vector(search.best()), false);
  search.swap_seeds();
  std::vector<NodeId> seeds;
  for (const Slot slot : search.best()) seeds.push_back(nodes_[slot]);
  return seeds;
}

}  // namespace seedwise
