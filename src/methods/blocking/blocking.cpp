#include "methods/blocking/blocking.hpp"

#include <cmath>

#include "base/proof.hpp"
#include "methods/blocking/chooser.hpp"
#include "methods/blocking/cuts.hpp"
#include "methods/blocking/evidence.hpp"
#include "methods/common/ranking.hpp"
#include "methods/sampling/first_guess.hpp"
#include "spread/simulate.hpp"

namespace seedwise {
namespace {

using namespace blocking;

/// Samples cannot meet a gap of 0, so they aim for no less than this.
constexpr double kLeastBlockingGap = 0.01;
/// At the default gap: the nodes and live arcs of a first pool and of a full one, and the most arcs that a proof tries.
constexpr double kFirstPoolEntries = 1 << 15;
constexpr double kPoolEntries = 1 << 20;
constexpr double kMostProofWork = 1.5e9;
constexpr double kMostPoolPerNode = 256;
constexpr double kLeastOutbreaks = 8;
/// A pool that flatters its nodes by more than this share of the gap is followed by one this many times as large.
constexpr double kTolerableBlockingFlattery = 0.5;
constexpr double kPoolGrowth = 4;
constexpr int kMostBlockingRounds = 3;
/// The fractions settle on the pool for about so many bundles.
constexpr std::size_t kSettlingBundles = 256;
constexpr double kEntriesPerWave = 1 << 18;
/// Beyond the forward kernel: the tables by node, and the outbreak in which all arcs are live.
constexpr std::uint64_t kBlockingBytesPerNode = 112;
constexpr std::uint64_t kBlockingBytesPerArc = 12;

/// What fresh outbreaks have shown of one choice.
struct Trial {
  Sizes sizes;
  Moments before, after, saved, by_degree;
  double work = 0;

  void merge(const Trial& other) {
    sizes.merge(other.sizes);
    before.merge(other.before);
    after.merge(other.after);
    saved.merge(other.saved);
    by_degree.merge(other.by_degree);
    work += other.work;
  }
  /// The standard error of the saving.
  [[nodiscard]] double error() const { return std::sqrt(saved.scatter) / static_cast<double>(saved.count); }
};

Blocked marks_of(const Instance& instance, std::span<const NodeId> nodes) {
  Blocked marks(instance.node_count());
  for (const NodeId node : nodes) marks[node] = 1;
  return marks;
}

class BlockingRounds {
 public:
  /// `found` holds a true answer, which this improves.
  BlockingRounds(const Limits& limits, Blocking& found, Run& run)
      : limits_(&limits),
        found_(&found),
        run_(&run),
        delta_(run.options().delta),
        gap_(std::max(limits.request.gap.value_or(kDefaultBlockingGap), kLeastBlockingGap)),
        effort_(std::clamp(std::pow(kDefaultBlockingGap / gap_, 2), 0.25, 8.0)),
        floor_(limits.instance->value_of(limits.instance->seeded)),
        outbreaks_(*limits.instance, limits.instance->seeded, run),
        walkers_(run.workers().count(), Walker(outbreaks_)),
        cuts_(limits, walkers_, run),
        degree_marks_(marks_of(*limits.instance, found.by_degree)) {}

  void improve() {
    if (run_->should_stop()) return;
    possible_ = outbreaks_.extreme(kAllArcs);
    if (run_->should_stop()) return;
    range_ = walkers_[0].reach(possible_[0], {});
    found_->most_saving = limits_->request.k > 0 ? range_ : 0;
    found_->unblocked = floor_ + range_;
    found_->degree_spread = found_->spread = found_->upper_bound =
        floor_ + walkers_[0].reach(possible_[0], degree_marks_);
    if (range_ == 0 || outbreaks_.draw(kLeastOutbreaks, 1).empty()) return;

    double entries = kFirstPoolEntries;
    for (int round = 0; round < kMostBlockingRounds; ++round) {
      const double most = effort_ * kMostPoolPerNode * (limits_->instance->node_count() + 8.0) * (round + 1);
      const double count =
          std::clamp(entries / outbreaks_.mean_size(), kLeastOutbreaks * (1 + 3 * round), std::max(most, 64.0));
      const double delta = delta_.take_of_rest(round == 0 ? 1.0 / 8 : 3.0 / 4);
      if (!take_round(count, delta, round == 0)) return;
      entries = round == 0 ? effort_ * kPoolEntries : kPoolGrowth * entries;
    }
  }

 private:
  /// Returns whether another is worth its time.
  bool take_round(double count, double delta, bool is_rough) {
    std::vector<NodeId> chosen;
    double trained = 0;
    if (limits_->request.k > 0) {
      const Wave pool = outbreaks_.draw(count, 4);
      for (std::size_t seen = 0; seen < (is_rough ? 1 : kSettlingBundles); seen += pool.size()) {
        if (pool.empty() || !cuts_.add(pool)) return false;
      }
      Chooser chooser(pool, *limits_, walkers_, *run_);
      chosen = chooser.choose(starts());
      trained = chooser.mean_saving();
    }
    if (run_->should_stop()) return false;
    if (!limits_->request.budget) limits_->fill(chosen, found_->by_degree);
    const std::optional<Trial> trial = prove(chosen, delta, is_rough ? count : 0);
    if (!trial) return false;
    return is_rough || (found_->gap > gap_ &&
                        trained - trial->saved.mean - trial->error() > kTolerableBlockingFlattery * gap_ * trained);
  }

  /// Greedy is blind to nodes that only save together, such as all those next to the sources.
  [[nodiscard]] std::vector<std::vector<NodeId>> starts() const {
    std::vector<std::vector<NodeId>> made{found_->blocked, {}, {}};
    limits_->fill(made[1], cuts_.favourites());
    const Outbreak all = possible_[0];
    std::vector<NodeId> ring;
    all.for_each_arc(0, [&](Place place, Time /*delay*/) { ring.push_back(all.nodes[place]); });
    std::ranges::sort(ring);
    ring.erase(std::ranges::unique(ring).begin(), ring.end());
    limits_->fill(made[2], ring);
    return made;
  }

  bool observe(const Wave& wave, const Blocked& marks, Trial& trial) {
    std::vector<Trial> parts(wave.size(), Trial{Sizes(range_)});
    run_->workers().for_each(wave.size(), [&](std::size_t number, unsigned worker) {
      if (run_->should_stop()) return;
      Trial& part = parts[number];
      for (std::size_t i = 0; i < wave[number].size(); ++i) {
        const Outbreak outbreak = wave[number][i];
        const double before = walkers_[worker].whole_value(outbreak);
        const double after = walkers_[worker].reach(outbreak, marks);
        part.sizes.add(before);
        part.before.add(before);
        part.after.add(after);
        part.saved.add(std::max(before - after, 0.0));
        part.by_degree.add(walkers_[worker].reach(outbreak, degree_marks_));
      }
      part.work =
          static_cast<double>(wave[number].work + 8 * (wave[number].nodes.size() + wave[number].targets.size()));
    });
    if (wave.empty() || run_->stop_reason() || (limits_->request.k > 0 && !cuts_.add(wave))) return false;
    for (const Trial& part : parts) trial.merge(part);
    return true;
  }

  /// Scores the nodes on fresh outbreaks, `count` of them or else as many as it takes. A wave that the end of the run
  /// cuts off is thrown away whole.
  std::optional<Trial> prove(const std::vector<NodeId>& chosen, double delta, double count) {
    const Blocked marks = marks_of(*limits_->instance, chosen);
    const double most_left = walkers_[0].reach(possible_[0], marks);
    const double wave_entries = std::max<double>(kEntriesPerWave, limits_->instance->node_count());
    Trial trial{Sizes(range_)};
    cuts_.start_anew();
    while (true) {
      const double drawn = static_cast<double>(trial.before.count);
      const double more = count > 0 ? count : std::min(wave_entries / outbreaks_.mean_size(), 1024 + drawn);
      if (!observe(outbreaks_.draw(std::max(more, kLeastOutbreaks), 4), marks, trial)) return std::nullopt;
      const double runs = static_cast<double>(trial.before.count);
      const double most_saved = limits_->request.k > 0 ? std::min(cuts_.most_saved(), trial.before.mean * runs) : 0;
      conclude(chosen, trial, most_saved, most_left, delta);
      if (count > 0 || is_enough(trial, most_saved / runs)) return trial;
    }
  }

  void conclude(const std::vector<NodeId>& chosen, const Trial& trial, double most_saved, double most_left,
                double delta) {
    Blocking& found = *found_;
    const double runs = static_cast<double>(trial.before.count);
    found.certain = false;
    found.most_saving = std::min(found.most_saving, trial.sizes.most_expected(most_saved, delta / 2));
    found.least_spread = std::max(
        found.least_spread, floor_ + trial.sizes.least_expected(trial.before.mean * runs - most_saved, delta / 8));
    const double least_saving = least_expectation(trial.saved, delta / 4);
    // Later nodes come from a larger pool, and take over as soon as they are known as well.
    if (runs >= shown_runs_ || least_saving >= found.least_saving) {
      shown_runs_ = runs;
      const double width = most_left > 0 ? most_left : 1;
      const Interval left = confidence_sequence(
          {trial.after.count, trial.after.mean / width, trial.after.scatter / width / width}, delta / 8);
      found.blocked = chosen;
      found.least_saving = least_saving;
      found.spread = floor_ + trial.after.mean;
      found.lower_bound = std::min(floor_ + most_left * left.low, found.spread);
      found.upper_bound = std::max(floor_ + most_left * left.high, found.spread);
      found.unblocked = floor_ + trial.before.mean;
      found.degree_spread = floor_ + trial.by_degree.mean;
      is_sealed_ = most_left == 0;
    }
    found.least_spread = std::min(found.least_spread, found.spread);
    found.most_saving = std::max(found.most_saving, found.least_saving);
    found.gap = is_sealed_ ? 0 : gap_between(found.least_saving, found.most_saving);
    run_->report(found.least_saving, found.most_saving);
  }

  /// Whether the gap is met, or more outbreaks would narrow it little, or not within the work that is allowed.
  [[nodiscard]] bool is_enough(const Trial& trial, double most_saved) const {
    const double runs = static_cast<double>(trial.before.count);
    if (trial.work > effort_ * kMostProofWork) return true;
    if (runs < shown_runs_ || runs < 32) return false;
    const double error = std::sqrt(trial.before.scatter) / runs;
    if (error > gap_ / 4 * (floor_ + trial.before.mean))
      return trial.work > effort_ * kMostProofWork / 8 && found_->gap <= gap_;
    if (found_->gap <= gap_) return true;
    const double lasting = gap_between(trial.saved.mean, most_saved);
    const double noise = found_->gap - lasting;
    const double allowed = lasting < 0.8 * gap_ ? gap_ - lasting : std::max(gap_ / 2, lasting / 4);
    // The noise falls no faster than 1 / runs.
    const double excess =
        trial.saved.mean > 0 ? found_->most_saving / std::max(most_saved, trial.saved.mean) - 1 : HUGE_VAL;
    const bool is_hopeless = trial.work * std::max(noise, excess) / allowed > 2 * effort_ * kMostProofWork;
    return noise <= allowed || (is_hopeless && trial.work > kMostProofWork / 64);
  }

  const Limits* limits_;
  Blocking* found_;
  Run* run_;
  DeltaBudget delta_;
  double gap_, effort_;
  double floor_;      ///< The value of the sources.
  double range_ = 0;  ///< The most that an outbreak can be worth beyond that.
  Outbreaks outbreaks_;
  std::vector<Walker> walkers_;
  Cuts cuts_;
  Blocked degree_marks_;
  Bundle possible_;  ///< The outbreak in which all arcs are live.
  double shown_runs_ = 0;
  bool is_sealed_ = false;  ///< Whether the blocked nodes leave nothing to reach.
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

  const std::uint64_t bytes = simulation_bytes(instance, run.workers().count()) +
                              kBlockingBytesPerNode * instance.node_count() +
                              kBlockingBytesPerArc * instance.in.arcs().arc_count();
  if (!run.should_stop() && (bytes <= (1 << 20) || run.claim_memory(bytes))) {
    run.attempt([&] { BlockingRounds(limits, found, run).improve(); });
  }
  if (found.certain) found.gap = found.upper_bound == floor ? 0 : gap_between(found.least_saving, found.most_saving);
  if (found.certain && found.upper_bound > floor) {
    found.notes.push_back({Note::Level::warning,
                           "No outbreaks were scored. The nodes are those with the most out-edges, and the outbreak "
                           "counts all that could be reached."});
  }
  return found;
}

}  // namespace seedwise
