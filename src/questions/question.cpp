#include "questions/question.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <queue>

#include "base/text.hpp"
#include "methods/sampling/sampling.hpp"
#include "spread/exact.hpp"

namespace seedwise {
namespace {

void check_amount(std::optional<double> amount, const std::string& name) {
  if (!amount || (*amount >= 0 && std::isfinite(*amount))) return;
  throw InputError(name + " is " + number_text(*amount) + ", but must be a finite number, 0 or more.");
}

}  // namespace

void check_options(const SolveOptions& options) {
  if (options.fair) throw InputError("--fair belongs to solve and compare.\nLeave it out.");
  if (options.method == Method::mip) {
    throw InputError("--method mip needs HiGHS, which only solve in Python calls.\nUse that, or `seedwise export`.");
  }
  if (!options.k && !options.budget && !options.reach) {
    throw InputError("The number of seeds is missing.\nGive it with -k, such as -k 10, or give --budget or --reach.");
  }
  if (options.gap && !(*options.gap >= 0 && *options.gap < 1)) {
    throw InputError("--gap is " + number_text(*options.gap) + ", but must be at least 0 and below 1.\n" +
                     "For seeds within 2% of the best, use --gap 0.02.");
  }
  check_amount(options.budget, "--budget");
  check_amount(options.reach, "--reach");
}

std::vector<Note> notes_on(const Instance& instance, const SolveOptions& options) {
  std::vector<Note> notes;
  const bool only_k = !options.budget && !options.reach;
  if (only_k && options.k > instance.candidate_count) {
    notes.push_back(
        {Note::Level::warning, "k is " + std::to_string(options.k.value_or(0)) + ", but the network has only " +
                                   count_text(instance.candidate_count, "candidate") + "; all are chosen."});
  }
  if (only_k && !instance.costs.empty()) {
    notes.push_back({Note::Level::info, "The nodes have costs, but without --budget these do not limit the choice."});
  }
  if (options.budget && instance.costs.empty()) {
    notes.push_back({Note::Level::info, "Every node costs 1, so the budget counts seeds. Costs come from --nodes."});
  }
  return notes;
}

Request simplified(const Instance& instance, Request request) {
  request.k = std::min<std::size_t>(request.k, instance.candidate_count);
  if (!request.budget) return request;
  const auto by_count = [&](std::size_t k) {
    request.k = k;
    request.budget.reset();
    return request;
  };
  if (request.k == 0) return by_count(0);
  const double limit = request.spending_limit();
  double cheapest = std::numeric_limits<double>::infinity();
  double dearest = 0;
  std::priority_queue<double, std::vector<double>, std::greater<>> dearest_k;
  Sum most_spent;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (!instance.is_candidate(node)) continue;
    const double cost = instance.cost(node);
    cheapest = std::min(cheapest, cost);
    dearest = std::max(dearest, cost);
    if (most_spent.value() > limit) {
      // Mostly a few candidates show that the budget binds, and does more than count seeds.
      if (cheapest < dearest && cheapest <= limit) return request;
    } else if (dearest_k.size() < request.k) {
      dearest_k.push(cost);
      most_spent += cost;
    } else if (cost > dearest_k.top()) {
      most_spent += cost;
      most_spent -= dearest_k.top();
      dearest_k.pop();
      dearest_k.push(cost);
    }
  }
  if (most_spent.value() <= limit) return by_count(request.k);
  if (cheapest < dearest && cheapest <= limit) return request;
  return by_count(std::min(request.k, static_cast<std::size_t>(limit / cheapest)));
}

Question::Question(const Instance& given, const SolveOptions& options, Run& run)
    : Setting(given), delta_(options.run.delta), notes_(notes_on(instance(), options)) {
  check_options(options);
  request_ = simplified(instance(), {options.k.value_or(instance().candidate_count), options.gap, options.budget});
  method_ = &choose_method({instance(), shape(), request_.budget.has_value(), options.run.time_limit, request_.k},
                           options.method);
  if (options.method == Method::automatic && method_->id == Method::sampling && shape().is_tree() && instance().steps) {
    notes_.push_back({Note::Level::info,
                      "This is a tree, but with --steps its seeds come from sampling, and are not "
                      "proven optimal. Without a deadline they can be."});
  }
  if (!instance().seeded.empty() && has_exact_spread(instance(), shape())) {
    has_base_ = run.attempt([&] { request_.base = exact_spread(instance(), shape(), {}, &run); });
    if (!has_base_) request_.base = instance().total_value;
  }
}

Solution Question::answer(const Request& request, Run& run) const {
  // A target gives its trials a budget that the options did not have.
  choose_method({instance(), shape(), request.budget.has_value()}, method_->id);
  Solution solution;
  if (!has_base_ || !run.attempt([&] { solution = method_->solve(instance(), shape(), request, run); })) {
    solution = guess_solution(instance(), request);
  }
  solution.cost = instance().cost_of(solution.seeds);
  assert(solution.seeds.size() <= request.k && solution.gains.size() == solution.seeds.size());
  assert(std::ranges::all_of(solution.seeds, [&](NodeId seed) { return instance().is_candidate(seed); }));
  assert(solution.cost <= request.spending_limit() * (1 + 1e-12));
  assert(solution.lower_bound <= solution.spread && solution.spread <= solution.upper_bound);
  solution.gap = gap_between(solution.lower_bound, solution.upper_bound);
  solution.added_gap = added_gap_of(solution, request);
  solution.exact_gains = solution.exact_gains && solution.exact;
  return solution;
}

double Question::added_gap_of(const Solution& solution, const Request& request) const {
  if (instance().seeded.empty()) return solution.gap;
  const bool no_choice = request.k == 0 || (!request.budget && request.k == instance().candidate_count);
  if (no_choice || solution.gap == 0) return 0;
  if (has_exact_spread(instance(), shape())) return request.gap_of(solution.lower_bound, solution.upper_bound);
  return method_->id == Method::sampling ? solution.added_gap : 1;
}

}  // namespace seedwise
