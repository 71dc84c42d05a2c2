#include "methods/mip/mip.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/run.hpp"
#include "base/text.hpp"
#include "methods/common/ranking.hpp"
#include "methods/dag/dag.hpp"
#include "spread/exact.hpp"

namespace seedwise::mip {
namespace {

/// The solver's tolerances are absolute, so the objective is scaled to about this many bits.
constexpr int kObjectiveBits = 20;

/// Our own answer, which the solver's findings improve.
class MipDriver {
 public:
  MipDriver(const Instance& instance, const Shape& shape, const Request& request, Solution& best, Run& run)
      : instance_(instance), shape_(shape), request_(request), best_(best), run_(run), own_bound_(best.upper_bound) {}

  [[nodiscard]] bool is_gap_met() const {
    return request_.gap_of(best_.spread, best_.upper_bound) <= std::max(request_.gap.value_or(0), kOptimalGap);
  }

  void run(const Solver& solver) {
    Program program = build_program(instance_, request_);
    const BigVector<double> units = exact_activation(instance_, shape_, program.candidates);
    // A power of two, so that values which are whole numbers keep their common divisor.
    const double unit = std::ldexp(1.0, std::max(std::ilogb(own_bound_) - kObjectiveBits, -1000));
    program = conditioned(program, units, unit);
    const std::string failure =
        solver(program, start(program, units), [&](const auto& chosen, double bound, auto bytes) {
          if (chosen) take_seeds(program, *chosen);
          take_bound(bound * unit);
          run_.report(best_.spread, best_.upper_bound);
          return !is_gap_met() && run_.claim_memory(bytes) && !run_.should_stop();
        });
    if (!failure.empty()) best_.notes.push_back({Note::Level::warning, "HiGHS gave up: " + failure});
    if (improved_) list_seeds();
    note_bound();
  }

 private:
  [[nodiscard]] std::vector<double> start(const Program& program, std::span<const double> units) const {
    const BigVector<double> activation = exact_activation(instance_, shape_, best_.seeds);
    std::vector<double> columns(units.size() + program.candidates.size());
    for (std::size_t node = 0; node < units.size(); ++node) {
      columns[node] = units[node] > 0 ? activation[node] / units[node] : 0;
    }
    for (const NodeId seed : best_.seeds) {
      const auto found = std::ranges::lower_bound(program.candidates, seed);
      columns.at(units.size() + (found - program.candidates.begin())) = 1;
    }
    return columns;
  }

  /// The solver's tolerances may let it overspend.
  void take_seeds(const Program& program, const std::vector<std::size_t>& chosen) {
    std::vector<NodeId> seeds(chosen.size());
    std::ranges::transform(chosen, seeds.begin(), [&](std::size_t place) { return program.candidates.at(place); });
    if (seeds.size() > request_.k || instance_.cost_of(seeds) > request_.spending_limit()) return;
    if (!request_.budget) fill_up(seeds);
    const double spread = spread_of(instance_, exact_activation(instance_, shape_, seeds));
    if (spread <= best_.spread) return;
    best_.seeds = std::move(seeds);
    best_.spread = spread;
    improved_ = true;
  }

  void fill_up(std::vector<NodeId>& seeds) const {
    if (seeds.size() == request_.k) return;
    BigVector<double> gains = exact_margins(instance_, shape_, seeds).gains;
    for (const NodeId seed : seeds) gains[seed] = -1;
    const std::vector<NodeId> more = highest(candidates_of(instance_), gains, request_.k - seeds.size());
    seeds.insert(seeds.end(), more.begin(), more.end());
  }

  /// Seeds that pass a bound by more than rounding refute it, and then none of the solver's is believed.
  void take_bound(double bound) {
    solver_bound_ = std::min(solver_bound_, bound);
    best_.upper_bound = std::max(best_.spread, is_refuted() ? own_bound_ : std::min(own_bound_, solver_bound_));
  }

  [[nodiscard]] bool is_refuted() const { return solver_bound_ < best_.spread * (1 - kOptimalGap); }

  /// The run may have ended, and the gains should still be exact.
  void list_seeds() {
    Run listing({.threads = 1, .time_limit = 0.5});
    const Solution listed = list_linear_seeds(instance_, shape_, best_.seeds, run_.stop_reason() ? listing : run_);
    best_.seeds = listed.seeds;
    best_.gains = listed.gains;
    best_.exact_gains = listed.exact_gains;
    best_.lower_bound = best_.spread;
    best_.notes.insert(best_.notes.end(), listed.notes.begin(), listed.notes.end());
  }

  void note_bound() {
    if (is_refuted()) {
      best_.notes.push_back({Note::Level::warning, "HiGHS's bound, " + number_text(solver_bound_) +
                                                       ", is below the spread of these seeds, so it is not used."});
    } else if (solver_bound_ < own_bound_) {
      best_.notes.push_back({Note::Level::info,
                             "The upper bound is HiGHS's, and holds up to its tolerances. Without it, "
                             "the bound is " +
                                 number_text(own_bound_) + "."});
    }
  }

  const Instance& instance_;
  const Shape& shape_;
  const Request& request_;
  Solution& best_;
  Run& run_;
  double own_bound_;
  double solver_bound_ = std::numeric_limits<double>::infinity();
  bool improved_ = false;
};

}  // namespace

void improve(Solution& best, const Solver& solver, const Instance& instance, const Shape& shape, const Request& request,
             Run& run) {
  MipDriver driver(instance, shape, request, best, run);
  if (!driver.is_gap_met() && !run.should_stop()) driver.run(solver);
}

}  // namespace seedwise::mip
