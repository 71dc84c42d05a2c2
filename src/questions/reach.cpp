#include "questions/reach.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "questions/cost_scale.hpp"

namespace seedwise {
namespace {

/// The solves at the greatest budget take this share of delta each, and random numbers that do not depend on the
/// target. So a target that they proved in one call, and that its error advises, they prove again in the next.
constexpr double kTopDeltaShare = 1.0 / 16;
constexpr std::size_t kMostTopTrials = 3;
constexpr std::uint64_t kReachStream = 0x7265616368;  // "reach"
/// A method that answers a target by itself takes this share of the rest.
constexpr double kAtOnceDeltaShare = 0.85;
/// Each other solve takes this share of the delta that is left.
constexpr double kDeltaShare = 0.125;
constexpr std::size_t kMostTrials = 60;
/// Until two trials show otherwise, a seed is taken to reach this many nodes, and the spread to grow as this power of
/// the budget.
constexpr double kUsualReach = 20;
constexpr double kUsualPower = 0.7;

/// One solve. `budget` is negative for the trial with no seeds at all.
struct Trial {
  double budget, lower_bound, upper_bound;
  bool certain;
};

/// A short decimal that is no greater, but for the rounding that a target is forgiven.
double shortened(double amount, int digits) {
  if (amount <= 0) return 0;
  const int places = digits - 1 - static_cast<int>(std::floor(std::log10(amount)));
  const double scale = std::pow(10.0, std::abs(places));
  const double roomy = amount * (1 + 1e-13);
  return places >= 0 ? std::floor(roomy * scale) / scale : std::floor(roomy / scale) * scale;
}
using TrialBound = double Trial::*;

/// Finds the budgets at which the lower and the upper bound cross the target. The first gives the seeds, and the second
/// the proof.
class ReachSearch {
 public:
  ReachSearch(const Question& question, double target, Run& run)
      : question_(question),
        run_(run),
        scale_(question.instance()),
        request_(question.request()),
        target_(target),
        enough_(target * (1 - 1e-12)),
        most_(std::min(scale_.total(), scale_.rounded_down(request_.budget.value_or(scale_.total())))),
        delta_(run.options().delta),
        top_delta_(delta_.take(kTopDeltaShare)),
        rng_(run.options().rng) {
    delta_.take((kMostTopTrials - 1) * kTopDeltaShare);
    if (question.instance().costs.empty()) most_ = static_cast<double>(request_.k);
  }

  Solution solve() {
    try_budget(-1);
    if (scale_.cheapest() == 0 && request_.k > 0) {
      // The upper bound must cover all that costs no more, which includes the free seeds.
      best_ = {.lower_bound = -1};
      try_budget(0);
    }
    if (try_at_once()) return conclude();
    find_any();
    if (!reached() && !run_.stop_reason()) refuse();
    if (reached()) narrow(&Trial::lower_bound, best_.exact ? best_.gap / 50 : best_.gap / 4);
    if (reached()) narrow(&Trial::upper_bound, best_.gap / 2);
    return conclude();
  }

 private:
  [[nodiscard]] bool reached() const { return best_.lower_bound >= enough_; }

  void try_budget(double budget) {
    const bool is_top = budget >= most_ && top_trials_ < kMostTopTrials;
    // The two kinds of trial draw from streams of their own.
    const std::uint64_t rng =
        Random(rng_, kReachStream + (is_top ? 1 : 0), is_top ? top_trials_++ : trials_.size()).next();
    run_.resample(is_top ? top_delta_ : delta_.take_of_rest(kDeltaShare), rng);
    Request request = request_.with_k(budget < 0 ? 0 : request_.k);
    request.budget = std::max(budget, 0.0);
    Solution found = question_.answer(simplified(question_.instance(), request), run_);
    trials_.push_back({budget, found.lower_bound, found.upper_bound, found.certain});
    if (is_top || trials_.size() == 1) repeatable_ = std::max(repeatable_, found.lower_bound);
    if (is_top) top_estimate_ = found.exact ? 0 : found.spread;
    const bool cheaper = found.cost < best_.cost * (1 - CostScale::kRounding / 4);
    const bool better = reached() ? found.lower_bound >= enough_ && cheaper : found.lower_bound >= best_.lower_bound;
    if (better) best_ = std::move(found);
  }

  /// True if the method has found, by itself, seeds that get there.
  bool try_at_once() {
    const auto reach = question_.method().reach;
    if (reach == nullptr || reached() || request_.k == 0) return false;
    DeltaBudget rest = delta_;
    run_.resample(rest.take_of_rest(kAtOnceDeltaShare), Random(rng_, kReachStream + 2).next());
    std::optional<Solution> found;
    run_.attempt([&] { found = reach(question_.instance(), question_.shape(), request_, enough_, run_); });
    if (!found) return false;
    delta_ = rest;
    if (found->lower_bound <= best_.lower_bound) return false;
    best_ = *std::move(found);
    best_.cost = static_cast<double>(best_.seeds.size());
    best_.added_gap = best_.gap = gap_between(best_.lower_bound, best_.upper_bound);
    best_.exact_gains = best_.exact_gains && best_.exact;
    if (!reached()) return false;
    if (const double too_few = best_.least_cost.value_or(0) - 1; too_few > 0) trials_.push_back({too_few, 0, 0, false});
    cut_short_ = run_.stop_reason().has_value();
    return true;
  }

  /// Raises the budget until some seeds get there, or it can rise no more.
  void find_any() {
    if (request_.k == 0) return;
    const Instance& instance = question_.instance();
    if (target_ > instance.total_value * (1 + 1e-12)) try_budget(most_);
    while (!reached() && trials_.back().budget < most_) {
      const double last = trials_.back().budget;
      const double first_guess = scale_.total() * target_ / instance.total_value / kUsualReach;
      // Overshooting a little ends this phase. Once the run is ended, only an answer matters, not how good it is.
      const double guess = last < 0 ? first_guess : 1.02 * interpolate(&Trial::lower_bound);
      const double growth = run_.stop_reason() ? 4 : trials_.size() > 4 ? 2 : 1;
      const double least = last < 0 ? scale_.cheapest() : std::max(scale_.above(last), growth * last);
      try_budget(std::min(scale_.rounded_down(std::max(guess, least)), most_));
    }
    // Where only sampling error is in the way, more samples may get there.
    while (top_trials_ < kMostTopTrials && !reached() && top_estimate_ > target_) {
      request_.gap = request_.gap.value_or(question_.gap()) / 3;
      try_budget(most_);
    }
  }

  /// The budget at which the bound would meet the target, by a power law through the last two trials.
  [[nodiscard]] double interpolate(TrialBound bound) const {
    const double base = trials_.front().lower_bound;
    const Trial& last = trials_.back();
    const Trial& before = trials_[trials_.size() - 2];
    double power = std::log((last.*bound - base) / (before.*bound - base)) / std::log(last.budget / before.budget);
    power = power > 0 && std::isfinite(power) ? std::clamp(power, 0.05, 2.0) : kUsualPower;
    const double guess = last.budget * std::pow((target_ - base) / (last.*bound - base), 1 / power);
    return guess > 0 ? std::min(guess, 100 * last.budget) : 4 * last.budget;
  }

  /// The greatest budget tried, below what the best seeds cost, at which the bound falls short.
  [[nodiscard]] const Trial* last_short(TrialBound bound) const {
    const Trial* found = nullptr;
    for (const Trial& trial : trials_) {
      const bool is_short = trial.*bound < enough_ && (trial.budget < best_.cost || !reached());
      if (is_short && (found == nullptr || trial.budget > found->budget)) found = &trial;
    }
    return found;
  }

  /// The least cost that a trial which fell short leaves open.
  [[nodiscard]] double cost_after(const Trial* trial) const {
    if (trial == nullptr) return 0;
    return trial->budget < 0 ? scale_.cheapest() : scale_.above(trial->budget);
  }

  /// Closes in on where the bound crosses the target, until that is known to within the share `tolerance`.
  void narrow(TrialBound bound, double tolerance) {
    std::vector<double> widths;
    while (trials_.size() < kMostTrials) {
      const double low = cost_after(last_short(bound));
      double crossed = best_.cost;
      for (const Trial& trial : trials_) {
        if (trial.*bound >= enough_ && trial.budget >= low) crossed = std::min(crossed, trial.budget);
      }
      const double high = scale_.below(crossed);
      if (high < low || crossed - low <= tolerance * crossed) return;
      cut_short_ = run_.should_stop();
      if (cut_short_) return;
      widths.push_back(high - low);
      const bool slow = widths.size() > 3 && widths.back() > widths[widths.size() - 4] / 2;
      const double guess = slow ? (low + high) / 2 : interpolate(bound);
      try_budget(stands_still(bound) ? high : std::clamp(scale_.rounded_down(guess), low, high));
    }
  }

  /// Whether the last trial fell short just as an earlier one did. Then few sets are left in question, and the one
  /// budget that can end the search is worth a try.
  [[nodiscard]] bool stands_still(TrialBound bound) const {
    const double last = trials_.back().*bound;
    return last < enough_ && std::ranges::count(trials_, last, bound) > 1;
  }

  [[noreturn]] void refuse() const {
    const Instance& instance = question_.instance();
    const bool few = request_.k < instance.candidate_count;
    std::string seeds = few ? "the best " + count_text(request_.k, "seed") : "all candidates together";
    if (request_.budget) seeds = (few ? seeds : "the best seeds") + " within the budget";
    const double most = std::max(trials_.back().upper_bound, best_.lower_bound);
    const std::string sure = number_text(shortened(repeatable_, best_.exact ? 10 : 6));
    const std::string spread = best_.gap <= kOptimalGap ? sure : "between " + sure + " and " + number_text(most);
    const bool open = most >= enough_;
    throw InputError("--reach " + number_text(target_) + (open ? " cannot be proven: " : " is out of reach: ") +
                     "the spread of " + seeds + " is " + spread + ".\nAsk for at most " + sure +
                     (few || request_.budget ? ", or raise -k or --budget" : "") +
                     (open && !best_.exact ? ", or use a smaller --gap." : "."));
  }

  Solution conclude() {
    Solution found = best_;
    const Trial* const proof = last_short(&Trial::upper_bound);
    const double least = cost_after(proof);
    const bool cheapest = reached() && least >= found.cost * (1 - CostScale::kRounding);
    found.least_cost = cheapest ? found.cost : least;
    found.certain = found.certain && (proof == nullptr || proof->certain);
    if (reached()) {
      // Only rounding can have left these below the target.
      for (double* amount : {&found.lower_bound, &found.spread, &found.upper_bound}) {
        *amount = std::max(*amount, target_);
      }
    } else {
      found.notes.push_back({Note::Level::warning, "The run ended before any seeds were proven to reach the target."});
    }
    question_.finish(found, run_);
    if (cheapest && found.status == Status::bound_stalled) found.status = Status::within_gap;
    if (!cheapest && found.status == Status::optimal) found.status = Status::within_gap;
    if (!cheapest && (cut_short_ || !reached())) found.status = run_.stop_reason().value_or(found.status);
    return found;
  }

  const Question& question_;
  Run& run_;
  CostScale scale_;
  Request request_;
  double target_, enough_;
  double most_;  ///< The greatest budget worth trying.
  DeltaBudget delta_;
  double top_delta_;
  std::uint64_t rng_;
  std::size_t top_trials_ = 0;
  double top_estimate_ = 0;  ///< The spread in the last of those, unless it is exact.
  double repeatable_ = 0;    ///< The greatest lower bound that a call with any other target would find too.
  std::vector<Trial> trials_;
  Solution best_;  ///< The cheapest seeds that get there or, while there are none, those that come nearest.
  bool cut_short_ = false;
};

}  // namespace

Solution solve_for_reach(const Question& question, double target, Run& run) {
  return ReachSearch(question, target, run).solve();
}

}  // namespace seedwise
