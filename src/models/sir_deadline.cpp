// RR sets of SIR in rounds, under a deadline: Dijkstra's search along live arcs, each as long as its round of success.
// Every in-arc of a member gets a coin, and a source's period is a hash of the sample and the source.

#include "models/agenda.hpp"
#include "models/sir.hpp"

namespace seedwise {
namespace {

class SirDeadlineGenerator final : public RrGenerator {
 public:
  SirDeadlineGenerator(const Infection& infection, std::optional<std::uint32_t> steps, Run& run)
      : RrGenerator(infection.exposures.node_count(), steps, run), in_(&infection.exposures), period_of_(infection) {}

 private:
  bool walk(std::span<const NodeId> roots, Random& random) override {
    const std::uint64_t periods = random.next();
    start(roots);
    agenda_.clear();
    std::size_t head = 0;
    for (std::uint64_t round = 0;;) {
      for (; head < size_; ++head) {
        if (head % kStride == kStride - 1 && run_->should_stop()) return false;
        if ((stopped() & bit_of(lanes_[head])) == 0) expand(nodes_[head], lanes_[head], round, periods, random);
      }
      if (agenda_.empty()) return true;
      due_.clear();
      round = agenda_.take_round([&](Draw draw) { due_.push_back(draw); });
      admit(due_);
    }
  }

  void expand(NodeId node, Lane lane, std::uint64_t round, std::uint64_t periods, Random& random) {
    const auto left = static_cast<double>(steps_.value_or(0) - round);
    if (left == 0) return;
    in_->for_each_arc(node, [&](NodeId source, double exposure) {
      const double coin = random.unit();
      if (coin >= exposure * left || (marks_[source] & bit_of(lane)) != 0) return;
      const Draw draw = draw_of(source, lane);
      const double delay = round_of_success(coin, exposure);
      if (delay <= left && delay <= period_of_(unit_coin_of(periods, draw))) {
        agenda_.add(round + static_cast<std::uint64_t>(delay), draw);
      }
    });
  }

  const Graph* in_;
  PeriodLaw period_of_;
  Agenda<Draw> agenda_;
  std::vector<Draw> due_;
};

class SirDeadlineKernel final : public ReverseKernel {
 public:
  explicit SirDeadlineKernel(const Instance& instance) : instance_(&instance) {}

  [[nodiscard]] double draw_chance(NodeId node) const override {
    return instance_->steps == 0U || instance_->in.arcs().degree(node) == 0 ? 0 : 1;
  }
  [[nodiscard]] std::unique_ptr<RrGenerator> generator(std::optional<std::uint32_t> steps, Run& run) const override {
    return std::make_unique<SirDeadlineGenerator>(*instance_->infection, steps, run);
  }

 private:
  const Instance* instance_;
};

}  // namespace

std::unique_ptr<ReverseKernel> make_sir_reverse_by_round(const Instance& instance) {
  return std::make_unique<SirDeadlineKernel>(instance);
}

}  // namespace seedwise
