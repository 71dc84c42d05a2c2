#include "learn/fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/random.hpp"

namespace seedwise::learning {
namespace {

/// The pseudo-trials that are tried, from the most down, until so many in a row predict worse than the best.
constexpr std::array kShrinkages{1024.0, 256.0, 64.0, 32.0, 16.0, 8.0, 4.0, 2.0, 1.0, 0.5, 0.25};
constexpr int kMostWorse = 2;
/// The few numbers that all arcs share are fitted on users with about this many suspects in all.
constexpr double kSuspectsForTuning = 1 << 18;
/// EM ends once no probability moves by this share of itself, or after so many steps.
constexpr double kSettledForTuning = 1e-2;
constexpr double kSettled = 1e-4;
constexpr int kMostEmSteps = 200;
constexpr std::size_t kUsersPerBlock = 64;
constexpr std::size_t kNoFold = kFolds;
/// No probability reaches 1, so that what follows a failure keeps a likelihood.
constexpr double kMostProbability = 1 - 1e-9;

using ByClass = std::array<double, kDelayClasses>;

/// The law of a live arc's delay, which is even within each class.
struct Delays {
  explicit Delays(const ByClass& masses) {
    const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
    double below = 0;
    for (std::size_t i = 0; i < kDelayClasses; ++i) {
      mass[i] = masses[i] / total;
      now[i] = mass[i] / ticks_in_class(i);
      sooner[i] = std::min(below + (mass[i] - now[i]) / 2, 1 - now[i]);
      below += mass[i];
    }
  }

  ByClass mass{};
  /// For a delay in the middle of each class: the chance of just that, and of a shorter one.
  ByClass now{}, sooner{};
};

/// Calls `visit(suspect, fired, late)` for the suspects of one adoption, with the chances that its arc was live and
/// took just the time that passed, or longer. Returns the chance that any fired just then, given that none had before.
template <class ProbabilityOf, class Visit>
double blame(std::span<const Suspect> suspects, const Delays& delays, ProbabilityOf probability_of, Visit visit) {
  const auto hazard = [&](const Suspect& one) {
    const double p = probability_of(one);
    return p * delays.now[one.delay_class] / (1 - p * delays.sooner[one.delay_class]);
  };
  double any = 0;
  for (const Suspect& one : suspects) any += (1 - any) * hazard(one);
  for (const Suspect& one : suspects) {
    const double p = probability_of(one);
    const double passed = delays.sooner[one.delay_class] + delays.now[one.delay_class];
    const double fired = any > 0 ? hazard(one) / any : 0;
    visit(one, fired, (1 - fired) * p * (1 - passed) / (1 - p * passed));
  }
  return any;
}

/// Calls `visit(suspects)` for each adoption.
template <class Visit>
void for_each_adoption(std::span<const Suspect> suspects, Visit visit) {
  for (std::size_t first = 0, i = 0; i < suspects.size(); ++i) {
    if (!suspects[i].is_last) continue;
    visit(suspects.subspan(first, i + 1 - first));
    first = i + 1;
  }
}

/// The arcs into one user, which are fitted apart from all others. One thread's scratch.
class UserFit {
 public:
  UserFit(const Evidence& evidence, const Adjacency& in, const Delays& delays, double constant)
      : evidence_(&evidence), in_(&in), delays_(&delays), constant_(constant) {}

  /// Counts the user's trials, but for those in one fold.
  void load(NodeId user, std::size_t left_out) {
    user_ = user;
    left_out_ = left_out;
    trials_.assign(in_->degree(user), 0);
    sure_.assign(trials_.size(), 0);
    shared_.clear();
    for (std::size_t place = 0; place < trials_.size(); ++place) {
      for (std::size_t fold = 0; fold < kFolds; ++fold) trials_[place] += fold == left_out ? 0 : failures(place)[fold];
    }
    for_each_adoption(evidence_->suspects_of(user), [&](std::span<const Suspect> suspects) {
      if (suspects.front().fold == left_out) return;
      for (const Suspect& one : suspects) ++trials_[one.place];
      if (suspects.size() == 1) ++sure_[suspects.front().place];
      if (suspects.size() > 1) shared_.insert(shared_.end(), suspects.begin(), suspects.end());
    });
  }

  /// Improves `p`, which is by in-arc.
  void fit(std::span<double> p, double shrinkage, double settled, Run& run) {
    for (int step = 0; step < kMostEmSteps && (shared_.size() < 4096 || !run.should_stop()); ++step) {
      live_ = sure_;
      for_each_adoption(shared_, [&](std::span<const Suspect> suspects) {
        blame(
            suspects, *delays_, [&](const Suspect& one) { return p[one.place]; },
            [&](const Suspect& one, double fired, double late) { live_[one.place] += fired + late; });
      });
      bool moved = false;
      for (std::size_t place = 0; place < p.size(); ++place) {
        const double next =
            std::min((live_[place] + shrinkage * constant_) / (trials_[place] + shrinkage), kMostProbability);
        moved = moved || std::abs(next - p[place]) > settled * next;
        p[place] = next;
      }
      if (!moved || shared_.empty()) return;
    }
  }

  /// The logarithm of the likelihood of the fold that was left out.
  [[nodiscard]] double held_out_likelihood(std::span<const double> p) const {
    double sum = 0;
    for (std::size_t place = 0; place < p.size(); ++place) {
      if (failures(place)[left_out_] > 0) sum += failures(place)[left_out_] * std::log1p(-p[place]);
    }
    for_each_adoption(evidence_->suspects_of(user_), [&](std::span<const Suspect> suspects) {
      if (suspects.front().fold != left_out_) return;
      const auto not_sooner = [&](const Suspect& one, double /*fired*/, double /*late*/) {
        sum += std::log1p(-p[one.place] * delays_->sooner[one.delay_class]);
      };
      const double any = blame(suspects, *delays_, [&](const Suspect& one) { return p[one.place]; }, not_sooner);
      sum += std::log(std::max(any, 1e-300));
    });
    return sum;
  }

 private:
  [[nodiscard]] const Evidence::ByFold& failures(std::size_t place) const {
    return evidence_->failures[in_->begin(user_) + place];
  }

  const Evidence* evidence_;
  const Adjacency* in_;
  const Delays* delays_;
  double constant_;
  NodeId user_ = 0;
  std::size_t left_out_ = kNoFold;
  std::vector<double> trials_, sure_, live_;  ///< By in-arc. `sure_` counts the adoptions that it alone can explain.
  std::vector<Suspect> shared_;               ///< Of the adoptions with several.
};

class Fitter {
 public:
  Fitter(const Evidence& evidence, const Adjacency& in, Run& run) : evidence_(&evidence), in_(&in), run_(&run) {
    Random random(run.options().rng, kFolds);
    // Enough users for that many suspects, in a random order.
    std::vector<NodeId> order(in.node_count());
    std::iota(order.begin(), order.end(), NodeId{0});
    double suspects = 0;
    for (std::size_t i = 0; i < order.size() && suspects < kSuspectsForTuning; ++i) {
      std::swap(order[i], order[i + random.below(order.size() - i)]);
      if (in.degree(order[i]) > 0) users_.push_back(order[i]);
      suspects += static_cast<double>(evidence.suspects_of(order[i]).size());
    }
    std::ranges::sort(users_);
  }

  Fit fit() {
    fit_constant();
    Fit found{constant_, evidence_->items > 1 ? choose_shrinkage() : std::nullopt,
              BigVector<double>(in_->arc_count(), constant_)};
    if (!found.shrinkage) return found;
    for_each_block(in_->node_count(), [&](std::size_t first, std::size_t last, UserFit& user) {
      for (auto node = static_cast<NodeId>(first); node < last; ++node) {
        user.load(node, kNoFold);
        user.fit(std::span(found.probabilities).subspan(in_->begin(node), in_->degree(node)), *found.shrinkage,
                 kSettled, *run_);
      }
    });
    return found;
  }

 private:
  template <class Task>
  void for_each_block(std::size_t count, Task task) {
    // Few users must still keep all threads busy.
    const std::size_t size = std::clamp<std::size_t>(count / 64, 1, kUsersPerBlock);
    run_->workers().for_each((count + size - 1) / size, [&](std::size_t block, unsigned /*worker*/) {
      UserFit user(*evidence_, *in_, delays_, constant_);
      if (!run_->should_stop()) task(block * size, std::min(count, (block + 1) * size), user);
    });
  }

  /// EM on one probability and the law of the delays. Half a success in one more trial keeps it inside (0, 1).
  void fit_constant() {
    double trials = 1;
    ByClass seen{};
    seen.fill(1e-9);
    for (const NodeId user : users_) {
      for (ArcId arc = in_->begin(user); arc < in_->end(user); ++arc) {
        for (const std::uint32_t count : evidence_->failures[arc]) trials += count;
      }
      trials += static_cast<double>(evidence_->suspects_of(user).size());
      for (const Suspect& one : evidence_->suspects_of(user)) ++seen[one.delay_class];
    }
    delays_ = Delays(seen);
    constant_ = (static_cast<double>(evidence_->explained) + 0.5) / (static_cast<double>(evidence_->trials) + 1);
    for (int step = 0; step < kMostEmSteps && !run_->should_stop(); ++step) {
      const ByClass live = expected_delays();
      const double next = std::min((std::accumulate(live.begin(), live.end(), 0.0) + 0.5) / trials, kMostProbability);
      const Delays before = std::exchange(delays_, Delays(live));
      double moved = std::abs(next / constant_ - 1);
      constant_ = next;
      for (std::size_t i = 0; i < kDelayClasses; ++i) moved += std::abs(delays_.mass[i] - before.mass[i]);
      if (moved < kSettled) return;
    }
  }

  /// The live arcs expected in each class. One that was late is shared among the delays still to come.
  [[nodiscard]] ByClass expected_delays() const {
    ByClass live{};
    ByClass late{};
    live.fill(1e-9);
    for (const NodeId user : users_) {
      for_each_adoption(evidence_->suspects_of(user), [&](std::span<const Suspect> suspects) {
        blame(
            suspects, delays_, [&](const Suspect& /*one*/) { return constant_; },
            [&](const Suspect& one, double fired, double too_late) {
              live[one.delay_class] += fired;
              late[one.delay_class] += too_late;
            });
      });
    }
    double per_mass = 0;
    for (std::size_t i = 0; i < kDelayClasses; ++i) {
      const double own = late[i] / std::max(1 - delays_.sooner[i] - delays_.now[i], 1e-12);
      live[i] += per_mass * delays_.mass[i] + own * (delays_.mass[i] - delays_.now[i]) / 2;
      per_mass += own;
    }
    return live;
  }

  /// Each fold is predicted from the others. Nothing if no shrinkage predicts better than the constant.
  std::optional<double> choose_shrinkage() {
    std::vector<std::size_t> starts{0};
    for (const NodeId user : users_) starts.push_back(starts.back() + kFolds * in_->degree(user));
    BigVector<double> fitted(starts.back(), constant_);
    const auto likelihood_with = [&](std::optional<double> shrinkage) {
      std::vector<double> sums(users_.size());
      for_each_block(users_.size(), [&](std::size_t first, std::size_t last, UserFit& user) {
        for (std::size_t i = first * kFolds; i < last * kFolds; ++i) {
          const std::size_t degree = in_->degree(users_[i / kFolds]);
          const auto p = std::span(fitted).subspan(starts[i / kFolds] + i % kFolds * degree, degree);
          user.load(users_[i / kFolds], i % kFolds);
          if (shrinkage) user.fit(p, *shrinkage, kSettledForTuning, *run_);
          sums[i / kFolds] += user.held_out_likelihood(p);
        }
      });
      return std::accumulate(sums.begin(), sums.end(), 0.0);
    };
    std::optional<double> best;
    double most = likelihood_with(best);
    int worse = 0;
    for (const double shrinkage : kShrinkages) {
      const double likelihood = likelihood_with(shrinkage);
      if (run_->stop_reason()) return std::nullopt;
      worse = likelihood > most + 1e-9 * std::abs(most) ? 0 : worse + 1;
      if (worse == kMostWorse) break;
      if (worse > 0) continue;
      most = likelihood;
      best = shrinkage;
    }
    return best;
  }

  const Evidence* evidence_;
  const Adjacency* in_;
  Run* run_;
  std::vector<NodeId> users_;  ///< Those on whom the shared numbers are fitted.
  double constant_ = 0;
  Delays delays_{ByClass{1}};
};

}  // namespace

Fit fit_probabilities(const Evidence& evidence, const Adjacency& in, Run& run) {
  return Fitter(evidence, in, run).fit();
}

}  // namespace seedwise::learning
