#include "methods/blocking/blocking.hpp"

#include <cmath>

#include "base/proof.hpp"
#include "methods/blocking/chooser.hpp"
#include "methods/blocking/survey.hpp"
#include "methods/common/ranking.hpp"
#include "methods/sampling/first_guess.hpp"
#include "spread/simulate.hpp"

namespace seedwise {
namespace {

using namespace blocking;

/// Samples cannot meet a gap of 0, so they aim for no less than this.
constexpr double kLeastBlockingGap = 0.0125;
/// The nodes and live arcs of a first pool, and at the default gap those of a full one.
constexpr double kFirstPoolEntries = 1 << 15;
constexpr double kPoolEntries = 1 << 20;
constexpr double kMostPoolEffort = 8;
constexpr double kMostPoolPerNode = 256;
constexpr double kLeastOutbreaks = 8;
/// Before a full pool, the cuts see outbreaks until their mean has a standard error of the gap over this, or for a
/// share of the work that is left.
constexpr double kScoutingErrorsPerGap = 8;
constexpr double kScoutingShare = 0.3;
/// The first choice is among the favourites that fill the limits this many times over.
constexpr double kNarrowChoice = 1.25;
/// A choice that leads by more than this share of the gap in its pool is judged on so many times as many outbreaks.
constexpr double kNegligibleLead = 0.03;
constexpr double kJudgingPerPool = 2;
/// A pool that flatters its nodes by more than this share of the gap is followed by one this many times as large.
constexpr double kTolerableBlockingFlattery = 0.5;
constexpr double kPoolGrowth = 4;
constexpr int kMostBlockingRounds = 4;
/// The fractions settle on a first pool for about so many bundles, and on a full one.
constexpr std::size_t kFirstSettlingBundles = 32;
constexpr std::size_t kSettlingBundles = 128;
/// Work is counted in arcs that are tried. At the default gap a run takes about so much, and so much more for each
/// node and arc. An outbreak from a random node is mostly tiny, and needs several times that.
constexpr double kMostBlockingWork = 2e9;
constexpr double kMostWorkPerArc = 200;
constexpr double kEffortOfRandomSource = 4;
/// A proof that would take this many times the work allowed ends after as many times less.
constexpr double kHopelessWork = 128;
/// Beyond the forward kernel: the tables by node, and the outbreak in which all arcs are live.
constexpr std::uint64_t kBlockingBytesPerNode = 112;
constexpr std::uint64_t kBlockingBytesPerArc = 12;

double most_work(const Instance& instance) {
  const auto size = static_cast<double>(instance.node_count() + instance.in.arcs().arc_count());
  return (instance.seeded.empty() ? kEffortOfRandomSource : 1) * kMostBlockingWork + kMostWorkPerArc * size;
}

class BlockingRounds {
 public:
  /// `found` holds a true answer, which this improves.
  BlockingRounds(const Limits& limits, Blocking& found, Run& run)
      : limits_(&limits),
        found_(&found),
        run_(&run),
        delta_(run.options().delta),
        saving_delta_(delta_.take(0.5)),
        spread_delta_(delta_.take(0.1)),
        gap_(std::max(limits.request.gap.value_or(kDefaultBlockingGap), kLeastBlockingGap)),
        effort_(std::max(std::pow(kDefaultBlockingGap / gap_, 2), 0.25)),
        most_work_(effort_ * most_work(*limits.instance)),
        floor_(limits.instance->value_of(limits.instance->seeded)),
        outbreaks_(*limits.instance, limits.instance->seeded, run),
        walkers_(run.workers().count(), Walker(outbreaks_)),
        degree_marks_(marks_of(found.by_degree)) {}

  void improve() {
    if (run_->should_stop()) return;
    possible_ = outbreaks_.extreme(kAllArcs);
    if (run_->should_stop()) return;
    const double range = walkers_[0].reach(possible_[0], {});
    const double most_left = walkers_[0].reach(possible_[0], degree_marks_);
    found_->most_saving = limits_->request.k > 0 ? range : 0;
    found_->unblocked = floor_ + range;
    found_->degree_spread = found_->spread = found_->upper_bound = floor_ + most_left;
    is_sealed_ = most_left == 0;
    found_->gap = is_sealed_ ? 0 : gap_between(0, found_->most_saving);
    if (range == 0 || outbreaks_.draw(kLeastOutbreaks, 1).empty()) return;
    survey_.emplace(*limits_, range, outbreaks_, walkers_, *run_);

    const double pool_effort = std::min(effort_, kMostPoolEffort);
    double entries = kFirstPoolEntries;
    for (int round = 0; round < kMostBlockingRounds; ++round) {
      const double most = pool_effort * kMostPoolPerNode * (limits_->instance->node_count() + 8.0) * (round + 1);
      const double count =
          std::clamp(entries / outbreaks_.mean_size(), kLeastOutbreaks * (1 + 3 * round), std::max(most, 64.0));
      if (!take_round(count, round == 0, round + 1 == kMostBlockingRounds)) return;
      entries = round == 0 ? pool_effort * kPoolEntries : kPoolGrowth * entries;
    }
  }

 private:
  /// The nodes of a round.
  struct Choice {
    std::vector<NodeId> nodes;
    double trained = 0;  ///< What they save in the pool.
    double work = 0;     ///< What choosing them took.
    Blocked marks;
    double most_left = 0;  ///< What they leave with all arcs live.
    double delta = 0;
  };

  /// Returns whether another is worth its time.
  bool take_round(double count, bool is_rough, bool is_last) {
    Choice choice;
    const double work_before = survey_->work();
    // No pool can improve on nodes that leave nothing to reach, but one that misses a rare arc could do worse.
    if (is_sealed_) choice.nodes = found_->blocked;
    if (!is_sealed_ && limits_->request.k > 0 && !choose(count, is_rough, choice)) return false;
    if (!limits_->request.budget) limits_->fill(choice.nodes, found_->by_degree);
    choice.work = survey_->work() - work_before;
    choice.marks = marks_of(choice.nodes);
    choice.most_left = walkers_[0].reach(possible_[0], choice.marks);
    choice.delta = delta_.take_of_rest(is_rough ? 1.0 / 16 : 2.0 / 3);
    for (Trial trial;;) {
      const double wanted = is_rough ? count : std::max(std::min(1024.0, count / 4), trial.runs() / 16);
      if (!survey_->score(wanted, choice.marks, degree_marks_, trial)) return false;
      conclude(choice, trial);
      if (is_rough || (!is_last && wants_larger_pool(choice, trial))) return true;
      if (is_enough(trial)) return false;
    }
  }

  /// The cuts have seen far more outbreaks than a pool holds, so their favourites are a choice that no pool flatters.
  /// But they take nodes in fractions, and may miss the best whole ones. Unless the first choice is near their bound, a
  /// wider search follows, and fresh outbreaks settle a doubt.
  bool choose(double count, bool is_rough, Choice& choice) {
    if (!is_rough && !scout(count)) return false;
    const Wave pool = survey_->draw_pool(count, is_rough ? kFirstSettlingBundles : kSettlingBundles);
    if (pool.empty()) return false;
    const std::vector<NodeId> favourites = survey_->cuts().favourites();
    Chooser chooser(pool, *limits_, walkers_, *run_);
    chooser.try_nodes(filled(favourites));
    chooser.try_nodes(filled(next_to_sources()));
    choice.nodes = chooser.improve(survey_->cuts().leading(favourites, kNarrowChoice));
    choice.trained = chooser.mean_saving();
    std::vector<NodeId> bolder;
    if (chooser.share_saved() <= (1 - gap_ / 2) * survey_->cuts().most_share_saved()) {
      chooser.try_nodes(found_->blocked);
      chooser.try_greedy(favourites);
      bolder = chooser.improve(favourites);
    }
    survey_->charge(chooser.work());
    if (run_->should_stop()) return false;
    if (chooser.mean_saving() <= (1 + kNegligibleLead * gap_) * choice.trained) return true;
    Trial trial;
    if (!survey_->score(kJudgingPerPool * count, marks_of(bolder), marks_of(choice.nodes), trial)) return false;
    if (trial.after.mean <= trial.rival_after.mean) choice = {bolder, chooser.mean_saving()};
    return true;
  }

  /// Where outbreaks differ much in size, it takes many to show the nodes that matter.
  bool scout(double count) {
    const double most_work = survey_->work() + kScoutingShare * (most_work_ - survey_->work());
    while (survey_->cuts().sizes().relative_error() > gap_ / kScoutingErrorsPerGap && survey_->work() < most_work) {
      if (!survey_->scout(count / 4)) return false;
    }
    return true;
  }

  [[nodiscard]] std::vector<NodeId> filled(std::span<const NodeId> ranked) const {
    std::vector<NodeId> nodes;
    limits_->fill(nodes, ranked);
    return nodes;
  }

  /// Greedy is blind to nodes that only save together, as all these do.
  [[nodiscard]] std::vector<NodeId> next_to_sources() const {
    const Outbreak all = possible_[0];
    std::vector<NodeId> ring;
    all.for_each_arc(0, [&](Place place, Time /*delay*/) { ring.push_back(all.nodes[place]); });
    std::ranges::sort(ring);
    ring.erase(std::ranges::unique(ring).begin(), ring.end());
    return ring;
  }

  [[nodiscard]] Blocked marks_of(std::span<const NodeId> nodes) const {
    Blocked marks(limits_->instance->node_count());
    for (const NodeId node : nodes) marks[node] = 1;
    return marks;
  }

  void conclude(const Choice& choice, const Trial& trial) {
    Blocking& found = *found_;
    const Cuts::Bounds bounds = survey_->cuts().bounds(saving_delta_, spread_delta_);
    most_saved_ = bounds.mean_saving;
    found.certain = false;
    found.most_saving = std::min(found.most_saving, bounds.most_saving);
    found.least_spread = std::max(found.least_spread, floor_ + bounds.least_left);
    const double least_saving = least_expectation(trial.saved, choice.delta * 2 / 3);
    // Later nodes come from a larger pool, and take over as soon as they are known as well.
    if (trial.runs() >= shown_runs_ || least_saving >= found.least_saving) {
      shown_runs_ = trial.runs();
      const double width = choice.most_left > 0 ? choice.most_left : 1;
      const Interval left = confidence_sequence(
          {trial.after.count, trial.after.mean / width, trial.after.scatter / width / width}, choice.delta / 3);
      found.blocked = choice.nodes;
      found.least_saving = least_saving;
      found.spread = floor_ + trial.after.mean;
      found.lower_bound = std::min(floor_ + choice.most_left * left.low, found.spread);
      found.upper_bound = std::max(floor_ + choice.most_left * left.high, found.spread);
      found.unblocked = floor_ + trial.before.mean;
      found.degree_spread = floor_ + trial.rival_after.mean;
      is_sealed_ = choice.most_left == 0;
    }
    found.least_spread = std::min(found.least_spread, found.spread);
    found.most_saving = std::max(found.most_saving, found.least_saving);
    found.gap = is_sealed_ ? 0 : gap_between(found.least_saving, found.most_saving);
    run_->report(found.least_saving, found.most_saving);
  }

  /// Whether the pool has clearly flattered its nodes, and there is work left for a larger one and its proof.
  [[nodiscard]] bool wants_larger_pool(const Choice& choice, const Trial& trial) const {
    const double error = trial.error_of(trial.saved);
    return found_->gap > gap_ && trial.runs() >= std::max(shown_runs_, 32.0) && error < gap_ / 4 * trial.saved.mean &&
           choice.trained - trial.saved.mean - error > kTolerableBlockingFlattery * gap_ * choice.trained &&
           survey_->work() + 1.5 * kPoolGrowth * choice.work < most_work_;
  }

  /// Whether the gap is met, or more outbreaks would narrow it little, or not within the work that is allowed.
  [[nodiscard]] bool is_enough(const Trial& trial) const {
    if (trial.runs() < std::min(shown_runs_, 32.0)) return false;
    if (survey_->work() > most_work_) return true;
    if (trial.runs() < std::max(shown_runs_, 32.0)) return false;
    if (trial.error_of(trial.before) > gap_ / 4 * (floor_ + trial.before.mean))
      return survey_->work() > most_work_ / 4 && found_->gap <= gap_;
    if (found_->gap <= gap_) return true;
    const double lasting = gap_between(trial.saved.mean, most_saved_);
    const double allowed = lasting < 0.8 * gap_ ? gap_ - lasting : std::max(gap_ / 2, lasting / 4);
    // The noise falls no faster than 1 / runs.
    const double excess = found_->most_saving / std::max({most_saved_, trial.saved.mean, 1e-300}) - 1;
    const bool is_hopeless = survey_->work() * std::min(excess, 1e9) / allowed > kHopelessWork * most_work_;
    return found_->gap - lasting <= allowed || (is_hopeless && survey_->work() > most_work_ / kHopelessWork);
  }

  const Limits* limits_;
  Blocking* found_;
  Run* run_;
  DeltaBudget delta_;
  double saving_delta_, spread_delta_;
  double gap_, effort_, most_work_;
  double floor_;  ///< The value of the sources.
  Outbreaks outbreaks_;
  std::vector<Walker> walkers_;
  std::optional<Survey> survey_;
  Blocked degree_marks_;
  Bundle possible_;  ///< The outbreak in which all arcs are live.
  double shown_runs_ = 0;
  bool is_sealed_ = false;  ///< Whether the blocked nodes leave nothing to reach.
  double most_saved_ = 0;   ///< By any nodes, in the mean of the outbreaks so far.
};

}  // namespace

Blocking block_by_sampling(const Instance& instance, const Request& request, Run& run) {
  Limits limits{&instance, request};
  if (request.budget) limits.request.k = sampling::most_affordable(instance, request.k, request.spending_limit());
  const std::vector<NodeId> degrees = out_degrees(instance);
  const double floor = instance.value_of(instance.seeded);
  const double whole = std::max(instance.total_value, floor);
  Blocking found{.sources = instance.seeded,
                 .spread = whole,
                 .lower_bound = floor,
                 .upper_bound = whole,
                 .unblocked = whole,
                 .least_spread = floor,
                 .most_saving = limits.request.k > 0 ? whole : 0,
                 .degree_spread = whole};
  const std::size_t ranked = request.budget ? instance.node_count() : request.k;
  limits.fill(found.by_degree, ranked_by(candidates_of(instance), ranked, [&](NodeId node) { return degrees[node]; }));
  found.blocked = found.by_degree;
  found.gap = gap_between(0, found.most_saving);

  const std::uint64_t bytes = simulation_bytes(instance, run.workers().count()) +
                              kBlockingBytesPerNode * instance.node_count() +
                              kBlockingBytesPerArc * instance.in.arcs().arc_count();
  if (!run.should_stop() && (bytes <= (1 << 20) || run.claim_memory(bytes))) {
    run.attempt([&] { BlockingRounds(limits, found, run).improve(); });
  }
  if (found.certain && (found.gap > 0 || found.upper_bound > floor)) {
    found.notes.push_back({Note::Level::warning,
                           "No outbreaks were scored. The nodes are those with the most out-edges, and the outbreak "
                           "counts all that could be reached."});
  }
  return found;
}

}  // namespace seedwise
