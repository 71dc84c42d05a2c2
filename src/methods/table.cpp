#include "methods/table.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "methods/dag/dag.hpp"
#include "methods/forest/forest.hpp"
#include "methods/reference/reference.hpp"
#include "methods/sampling/sampling.hpp"

namespace seedwise {
namespace {

/// Not if its first answer would come long after the time limit.
bool forest_suits(const Circumstances& given) {
  if (!forest_applies(given.instance, given.shape)) return false;
  if (!given.instance.steps || !given.time_limit) return true;
  return deadline_seconds(given.instance, given.shape) <= std::max(2 * *given.time_limit, 2.0);
}

bool exhaustive_suits(const Circumstances& given) {
  return given.k && is_exhaustive_quick(given.instance, given.shape, *given.k);
}

bool dag_suits(const Circumstances& given) {
  return given.instance.in_arcs == InArcs::exclusive && given.shape.structure == Structure::dag;
}

/// Where the optimum is asked for and the bound leaves it open, a small network still gets it.
Solution solve_dag_or_enumerate(const Instance& instance, const Shape& shape, const Request& request, Run& run) {
  Solution found = solve_dag(instance, shape, request, run);
  const bool is_open = request.gap == 0.0 && request.gap_of(found.lower_bound, found.upper_bound) > kOptimalGap;
  if (!is_open || run.should_stop() || !is_exhaustive_quick(instance, shape, request.k)) return found;
  Solution enumerated = solve_exhaustive(instance, shape, request, run);
  return run.stop_reason() ? found : enumerated;
}

/// The first feature of the problem that the method lacks, as the rest of a sentence about it; empty if there is none.
std::string shortcoming(const MethodEntry& method, const Circumstances& given) {
  const auto lacks = [&](Feature feature, bool needed) { return needed && (method.features & feature) == 0; };
  if (lacks(kBudget, given.has_budget)) return "takes no costs.\nLeave out --budget or --method.";
  if (lacks(kDeadline, given.instance.steps.has_value())) return "takes no deadline.\nLeave out --steps or --method.";
  if (lacks(kAttendance, !given.instance.attendance.empty())) {
    return "needs seeds that are sure to take part.\nLeave out --attend or --method.";
  }
  if (lacks(kOtherModel, given.instance.mirrored != nullptr)) {
    return "finds sensors only where edges pass an outbreak on independently: under IC, or LT on a tree.\nLeave out "
           "--method.";
  }
  if (lacks(kOtherModel, given.instance.in_arcs == InArcs::other)) {
    return "is proven for SIR only on trees, and with no deadline.\nLeave out --method.";
  }
  return "";
}

}  // namespace

std::span<const MethodEntry> method_table() {
  static const auto table = std::to_array<MethodEntry>({
      {Method::automatic, "auto"},
      {Method::forest, "forest", "a dynamic program over the trees", kBudget | kDeadline, forest_suits, solve_forest,
       curve_forest, default_forest_gap},
      {Method::dag, "dag", "exact greedy choice and swaps", kBudget, dag_suits, solve_dag_or_enumerate, curve_dag},
      {Method::sampling, "sampling", "reverse-reachable sets", kBudget | kDeadline | kOtherModel | kAttendance,
       [](const Circumstances& given) { return !exhaustive_suits(given); }, solve_by_sampling, curve_by_sampling,
       MethodEntry{}.default_gap, reach_by_sampling},
      {Method::greedy, "greedy", "", kBudget | kDeadline, nullptr, solve_greedy},
      {Method::exhaustive, "exhaustive", "", kBudget | kDeadline, exhaustive_suits, solve_exhaustive},
      {Method::paper, "paper", "", 0, nullptr, solve_paper},
      {Method::mip, "mip", "an integer program, by HiGHS", kBudget},  // It needs a solver: see questions/mip.hpp.
  });
  return table;
}

const MethodEntry& choose_method(const Circumstances& circumstances, Method named) {
  if (named == Method::automatic) {
    return *std::ranges::find_if(method_table(), [&](const MethodEntry& method) {
      return method.suits != nullptr && shortcoming(method, circumstances).empty() && method.suits(circumstances);
    });
  }
  const MethodEntry& method = method_entry(named);
  const std::string cause = shortcoming(method, circumstances);
  if (!cause.empty()) throw InputError("--method " + std::string(method.name) + " " + cause);
  return method;
}

std::string_view to_string(Method method) { return method_entry(method).name; }

Method parse_method(std::string_view name) { return parse_name<Method>(name, method_table().size(), "method"); }

}  // namespace seedwise
