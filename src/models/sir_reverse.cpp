// RR sets of SIR, at about the cost of those of IC.
//
// A source that is not in the sample has failed on all its arcs into the members that were expanded so far, which
// speaks for a short period. If their exposures sum to c, its next arc is live with the usual chance times 1 / (1 + m *
// f(c)). Here m depends on that arc alone, and f(c) is c in continuous time and 1 - exp(-c) in rounds. So arcs are
// drawn as under IC, and some are rejected. Summing c would cost a degree; probing for it mostly costs nothing. Proof:
// docs/probabilities.md.

#include <array>

#include "models/live_arcs.hpp"
#include "models/sir.hpp"

namespace seedwise {
namespace {

/// An exact sum of c is quicker once the probes would be more than this share of the source's arcs.
constexpr double kProbesPerArc = 0.1;
/// A probe of a sample's line takes two searches, and so about this many times as long as one of a source's.
constexpr double kSampleProbeCost = 16;

/// An arc that is certain never fails, so it adds nothing to c.
double failing_exposure(double exposure) { return std::isinf(exposure) ? 0 : exposure; }

class SirReverse final : public ReverseKernel {
 public:
  SirReverse(const Instance& instance, Run& run)
      : infection(&*instance.infection),
        out(infection->exposures.transposed()),
        out_ends(out.arcs().arc_count()),
        out_totals(instance.node_count()),
        most_in(instance.node_count(), 0),
        chances_(instance, run) {
    for (NodeId node = 0; node < instance.node_count(); ++node) {
      double total = 0;
      for (ArcId arc = out.arcs().begin(node); arc < out.arcs().end(node); ++arc) {
        const double exposure = failing_exposure(out.probability(node, arc));
        out_ends[arc] = total += exposure;
        double& most = most_in[out.arcs().neighbours[arc]];
        most = std::max(most, exposure);
        is_even = is_even && exposure == out_ends[0];
      }
      out_totals[node] = total;
      most_out = std::max(most_out, total);
    }
  }

  [[nodiscard]] double draw_chance(NodeId node) const override { return chances_.draw_chance(node); }
  void first_arc_chances(NodeId node, std::vector<double>& chances) const override {
    chances_.first_arc_chances(node, chances);
  }
  [[nodiscard]] std::unique_ptr<RrGenerator> generator(std::optional<std::uint32_t> steps, Run& run) const override;

  /// m, for an arc with this exposure. It is greatest at 0.
  [[nodiscard]] double mean_wait(double exposure) const {
    if (infection->continuous) return 1 / (infection->recovery + exposure);
    return (1 - infection->recovery) / (std::expm1(exposure) + infection->recovery);
  }
  /// f.
  [[nodiscard]] double felt(double exposure) const { return infection->continuous ? exposure : -std::expm1(-exposure); }
  /// 0 if there is no such arc.
  [[nodiscard]] double exposure_of(NodeId source, NodeId target) const {
    const Graph& in = infection->exposures;
    const auto sources = in.arcs().of(target);
    const auto found = std::ranges::lower_bound(sources, source);
    if (found == sources.end() || *found != source) return 0;
    return in.probability(target, in.arcs().begin(target) + (found - sources.begin()));
  }

  const Infection* infection;
  Graph out;                     ///< With exposures.
  BigVector<double> out_ends;    ///< By arc: the sum of its source's exposures up to and with its own.
  BigVector<double> out_totals;  ///< By node.
  BigVector<double> most_in;     ///< By node: the greatest exposure of an arc into it.
  double most_out = 0;           ///< Of `out_totals`.
  bool is_even = true;           ///< Whether all arcs have one exposure.

 private:
  LiveArcs chances_;
};

class Rejection final : public ArcFilter {
 public:
  explicit Rejection(const SirReverse& tables)
      : tables_(&tables),
        most_wait_(tables.mean_wait(tables.is_even && !tables.out_ends.empty() ? tables.out_ends[0] : 0)),
        expanded_(tables.out.node_count(), 0) {}

  void start(std::uint64_t name) override {
    for (const NodeId node : touched_) expanded_[node] = 0;
    touched_.clear();
    for (Line& line : lines_) {
      line.name = name = mix(name + 1);
      line.nodes.clear();
      line.ends.assign(1, 0);
    }
  }

  std::size_t keep(Batch members, std::span<const Tried> tried, const std::uint64_t* marks, Tried* kept) override {
    std::size_t count = 0;
    const Tried* arc = tried.data();
    for (std::uint32_t i = 0; i < members.size; ++i) {
      const NodeId node = members.nodes[i];
      const Lane lane = members.lanes[i];
      Line& line = lines_[static_cast<std::size_t>(lane)];
      for (; arc < tried.data() + tried.size() && arc->member == i; ++arc) {
        kept[count] = *arc;
        count += (marks[arc->source] & bit_of(lane)) == 0 && accepts(arc->source, node, lane, line);
      }
      touched_.push_back(node);
      expanded_[node] |= bit_of(lane);
      if (kSampleProbeCost * line.ends.back() >= tables_->most_out) continue;  // It would never be probed again.
      line.nodes.push_back(node);
      line.ends.push_back(line.ends.back() + tables_->most_in[node]);
    }
    return count;
  }

 private:
  /// A sample's expanded members, laid end to end, each as long as the most that it can add to c.
  struct Line {
    std::vector<NodeId> nodes;
    std::vector<double> ends;  ///< Starts with 0.
    std::uint64_t name = 0;    ///< Of the sample's coins.
  };

  /// The coins of one arc in one sample. An arc that is drawn twice must get the same answer twice.
  struct Coins {
    std::uint64_t name;
    std::uint64_t used = 0;

    double next() { return unit_coin_of(name, used++); }
  };

  /// c is the marked part of a line: of the sample's, or of the source's out-arcs, whichever is quicker. While a coin
  /// of the odds m * f(length) says so, points are thrown on it; the arc is rejected if one lands on a mark.
  [[nodiscard]] bool accepts(NodeId source, NodeId target, Lane lane, const Line& line) const {
    const bool in_sample = kSampleProbeCost * line.ends.back() < tables_->out_totals[source];
    const double length = in_sample ? line.ends.back() : tables_->out_totals[source];
    Coins coins{mix(line.name + (std::uint64_t{source} << 32 | target))};
    double coin = coins.next();
    if (coin >= (1 - coin) * most_wait_ * length) return true;
    const double wait = tables_->is_even ? most_wait_ : tables_->mean_wait(tables_->exposure_of(source, target));
    const double probes = (in_sample ? kSampleProbeCost : 1) * (1 + wait * length);
    if (!(probes <= kProbesPerArc * static_cast<double>(tables_->out.arcs().degree(source)))) {
      return coin >= (1 - coin) * wait * tables_->felt(failed_exposure(source, lane));
    }
    const double felt = tables_->felt(length);
    const auto is_marked = [&](double place) {
      return in_sample ? is_marked_in_sample(source, line, place) : is_marked_out_of(source, lane, place);
    };
    for (; coin < (1 - coin) * wait * felt; coin = coins.next()) {
      if (tables_->infection->continuous) {
        if (is_marked(coins.next() * length)) return false;
        continue;
      }
      // One round's points: a Poisson process, given that it has any.
      for (double place = -std::log(1 - coins.next() * felt); place < length; place -= std::log(1 - coins.next())) {
        if (is_marked(place)) return false;
      }
    }
    return true;
  }

  [[nodiscard]] bool is_marked_out_of(NodeId source, Lane lane, double place) const {
    const Adjacency& out = tables_->out.arcs();
    const double* const ends = &tables_->out_ends[out.begin(source)];
    const std::size_t last = out.degree(source) - 1;
    const std::size_t arc = tables_->is_even ? std::min(static_cast<std::size_t>(place / ends[0]), last)
                                             : std::upper_bound(ends, ends + last, place) - ends;
    return (expanded_[out.of(source)[arc]] & bit_of(lane)) != 0;
  }

  [[nodiscard]] bool is_marked_in_sample(NodeId source, const Line& line, double place) const {
    const std::size_t member =
        std::upper_bound(line.ends.begin() + 1, line.ends.end() - 1, place) - line.ends.begin() - 1;
    return place - line.ends[member] < tables_->exposure_of(source, line.nodes[member]);
  }

  [[nodiscard]] double failed_exposure(NodeId source, Lane lane) const {
    if (tables_->is_even) {
      const std::uint64_t* const expanded = expanded_.data();
      std::uint64_t count = 0;
      for (const NodeId target : tables_->out.arcs().of(source))
        count += expanded[target] >> static_cast<unsigned>(lane) & 1;
      return static_cast<double>(count) * tables_->out_ends[0];
    }
    double sum = 0;
    tables_->out.for_each_arc(source, [&](NodeId target, double exposure) {
      sum += (expanded_[target] & bit_of(lane)) != 0 ? failing_exposure(exposure) : 0;
    });
    return sum;
  }

  const SirReverse* tables_;
  double most_wait_;
  BigVector<std::uint64_t> expanded_;  ///< By node, a bit for each sample.
  std::vector<NodeId> touched_;
  std::array<Line, kLanes> lines_;
};

std::unique_ptr<RrGenerator> SirReverse::generator(std::optional<std::uint32_t> steps, Run& run) const {
  return chances_.filtered_generator(std::make_unique<Rejection>(*this), steps, run);
}

}  // namespace

std::unique_ptr<ReverseKernel> make_sir_reverse(const Instance& instance, Run& run) {
  if (instance.has_delays()) return make_sir_reverse_by_round(instance);
  if (!instance.infection->lingers()) return LiveArcs::make(instance, run);
  run.claim_memory(instance.in.arcs().arc_count() * (sizeof(NodeId) + 2 * sizeof(double)) +
                   instance.node_count() * sizeof(double) * (3 + run.workers().count()));
  // A kernel that is never used once the run is ended, and takes no memory.
  if (run.stop_reason()) return make_sir_reverse_by_round(instance);
  return std::make_unique<SirReverse>(instance, run);
}

}  // namespace seedwise
