#include "models/sir.hpp"

#include <limits>

#include "base/text.hpp"
#include "models/agenda.hpp"
#include "network/probabilities.hpp"

namespace seedwise {
namespace {

/// Keeps periods, and their products with exposures, far inside the range of a double.
constexpr double kLeastRecovery = 1e-12;
constexpr double kMostRecoveryRate = 1e12;

double checked_recovery(const ProblemOptions& options) {
  const bool continuous = !options.rate.empty();
  if (!options.recovery) {
    throw InputError(continuous ? "SIR needs the rate of recovery.\nGive it as in --recovery 0.2, for 5 units of time."
                                : "SIR needs the chance to recover in each round.\nGive it as in --recovery 0.2, for 5 "
                                  "rounds on average.");
  }
  const double most = continuous ? kMostRecoveryRate : 1;
  if (*options.recovery >= kLeastRecovery && *options.recovery <= most) return *options.recovery;
  throw InputError("--recovery is " + number_text(*options.recovery) + ", but must be a " +
                   (continuous ? "rate" : "chance") + " from " + number_text(kLeastRecovery) + " to " +
                   number_text(most) + (continuous ? "." : ".\nFor rates in continuous time, use --rate for --prob."));
}

/// The exposure that all arcs have, or 0 if they differ.
double common_exposure(const Graph& exposures) {
  const Adjacency& arcs = exposures.arcs();
  for (ArcId arc = 1; arc < arcs.arc_count(); ++arc) {
    if (exposures.probability(0, arc) != exposures.probability(0, 0)) return 0;
  }
  return arcs.arc_count() > 0 ? exposures.probability(0, 0) : 0;
}

class SirForward final : public ForwardKernel {
 public:
  explicit SirForward(const Instance& instance)
      : out_(instance.infection->exposures.transposed()),
        period_of_(*instance.infection),
        common_exposure_(common_exposure(out_)),
        in_rounds_(!instance.infection->continuous) {}

  [[nodiscard]] const Adjacency& arcs() const { return out_.arcs(); }
  [[nodiscard]] std::unique_ptr<Cascade> cascade(std::optional<std::uint32_t> steps, Run& run) const override;

  /// Calls `visit(arc, is_live)` for each arc out of the node.
  template <class Visit>
  void try_arcs(NodeId node, World world, Visit visit) const {
    const ArcId first = arcs().begin(node);
    const ArcId end = arcs().end(node);
    if (first == end) return;
    if (world.kind != World::Kind::drawn) {
      for (ArcId arc = first; arc < end; ++arc) {
        visit(arc, world.kind == World::Kind::all_arcs || std::isinf(out_.probability(node, arc)));
      }
      return;
    }
    // Periods take the coins from the far end of the world's sequence, and arcs those from its start.
    const double period = period_of_(unit_coin_of(world.name, ~std::uint64_t{node}));
    if (common_exposure_ > 0) {
      const auto width = static_cast<std::uint64_t>(-std::expm1(-common_exposure_ * period) * kCoinRange);
      for (ArcId arc = first; arc < end; ++arc) visit(arc, coin_of(world.name, arc) < width);
      return;
    }
    for (ArcId arc = first; arc < end; ++arc) {
      visit(arc, infects(unit_coin_of(world.name, arc), out_.probability(node, arc) * period));
    }
  }

  /// Of a live arc.
  [[nodiscard]] std::uint32_t delay(ArcId arc, World world) const {
    if (world.kind != World::Kind::drawn || !in_rounds_) return 1;
    const double round = round_of_success(unit_coin_of(world.name, arc), out_.probability(0, arc));
    return static_cast<std::uint32_t>(std::min<double>(round, std::numeric_limits<std::uint32_t>::max()));
  }

  void follow(std::span<const Tagged> sources, World world, BigVector<Tagged>& hits) const override {
    hits.clear();
    for (const Tagged source : sources) {
      try_arcs(source.node, world, [&](ArcId arc, bool is_live) {
        if (is_live) hits.push_back({arcs().neighbours[arc], source.tag});
      });
    }
  }

  void follow_in_time(std::span<const Tagged> sources, World world, BigVector<Tagged>& hits,
                      BigVector<std::uint32_t>& delays) const override {
    hits.clear();
    delays.clear();
    for (const Tagged source : sources) {
      try_arcs(source.node, world, [&](ArcId arc, bool is_live) {
        if (!is_live) return;
        hits.push_back({arcs().neighbours[arc], source.tag});
        delays.push_back(delay(arc, world));
      });
    }
  }

 private:
  Graph out_;  ///< With exposures, by arc.
  PeriodLaw period_of_;
  double common_exposure_;
  bool in_rounds_;
};

class SirCascade final : public Cascade {
 public:
  SirCascade(const SirForward& out, std::optional<std::uint32_t> steps, Run& run)
      : out_(&out),
        steps_(steps),
        run_(&run),
        infected_(out.arcs().node_count(), 0),
        reached_(std::size_t{out.arcs().node_count()} + 1) {}

  void clear() override {
    for (const NodeId node : std::span(reached_.data(), count_)) infected_[node] = 0;
    count_ = head_ = 0;
    agenda_.clear();
  }

  std::span<const NodeId> reach_further(std::span<const NodeId> seeds, World world) override {
    for (const NodeId seed : seeds) infect(seed);
    for (std::uint64_t round = 0;; round = agenda_.take_round([&](NodeId node) { infect(node); })) {
      for (; head_ < count_ && round != steps_; ++head_) {
        if (work >= next_check_) {
          if (run_->should_stop()) return {};
          next_check_ = work + kWorkBetweenChecks;
        }
        work += 1 + out_->arcs().degree(reached_[head_]);
        steps_ ? schedule_from(reached_[head_], world, round) : infect_from(reached_[head_], world);
      }
      if (agenda_.empty()) return {reached_.data(), count_};
    }
  }

 private:
  static constexpr std::uint64_t kWorkBetweenChecks = 1 << 16;

  void infect(NodeId node) {
    reached_[count_] = node;
    count_ += 1 - std::exchange(infected_[node], 1);
  }

  /// Coins cannot be predicted, so this writes every target down and advances only past those to be kept.
  void infect_from(NodeId node, World world) {
    if (hits_.size() <= out_->arcs().degree(node)) hits_.resize(2 * out_->arcs().degree(node) + 1);
    const NodeId* const targets = out_->arcs().neighbours.data();
    NodeId* hit = hits_.data();
    out_->try_arcs(node, world, [&](ArcId arc, bool is_live) {
      *hit = targets[arc];
      hit += is_live;
    });
    for (const NodeId target : std::span(hits_.data(), hit)) infect(target);
  }

  void schedule_from(NodeId node, World world, std::uint64_t round) {
    out_->try_arcs(node, world, [&](ArcId arc, bool is_live) {
      const NodeId target = out_->arcs().neighbours[arc];
      if (!is_live || infected_[target] != 0) return;
      if (const std::uint64_t due = round + out_->delay(arc, world); due <= steps_) agenda_.add(due, target);
    });
  }

  const SirForward* out_;
  std::optional<std::uint32_t> steps_;
  Run* run_;
  BigVector<std::uint8_t> infected_;
  BigVector<NodeId> reached_, hits_;
  std::size_t count_ = 0, head_ = 0;
  std::uint64_t next_check_ = 0;
  Agenda<NodeId> agenda_;
};

std::unique_ptr<Cascade> SirForward::cascade(std::optional<std::uint32_t> steps, Run& run) const {
  return std::make_unique<SirCascade>(*this, steps, run);
}

std::unique_ptr<ForwardKernel> make_sir_forward(const Instance& instance, Run& /*run*/) {
  return std::make_unique<SirForward>(instance);
}

}  // namespace

Instance epidemic_on(const Network& network, const ProblemOptions& options, std::vector<Note>& notes) {
  const double recovery = checked_recovery(options);
  const auto instance_of = [&](Graph chances, Graph exposures) {
    return Instance{.model = Model::sir,
                    .in_arcs = InArcs::other,
                    .in = std::move(chances),
                    .infection = Infection{std::move(exposures), recovery, !options.rate.empty()}};
  };
  if (options.rate.empty()) {
    const Graph tries = assign_probabilities(network, options, InArcs::independent, notes);
    return instance_of(tries.mapped([&](double p) { return std::min(p / (p + recovery * (1 - p)), 1.0); }),
                       tries.mapped([](double p) { return -std::log1p(-p); }));
  }
  if (!options.prob.empty()) {
    throw InputError("--prob is a chance in each round, and --rate is for continuous time.\nGive one of them.");
  }
  if (options.steps) {
    throw InputError("--steps counts rounds, and continuous time has none.\nLeave it out, or use --prob for --rate.");
  }
  const Graph rates = assign_rates(network, options.rate, notes);
  const auto chance = [&](double rate) {
    return std::max(1 / (1 + recovery / rate), std::numeric_limits<double>::min());
  };
  return instance_of(rates.mapped(chance), rates);
}

extern const SpreadingModel kSir{
    "sir", "SIR", InArcs::other, make_sir_reverse, make_sir_forward, sizeof(NodeId) + sizeof(double)};

}  // namespace seedwise
