#include "methods/mip/program.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace seedwise::mip {
namespace {

/// Well above the solver's tolerances.
constexpr double kLeastEntry = 1e-6;

void add_node_rows(Program& program, const Instance& instance) {
  std::size_t next = 0;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (instance.is_seeded(node)) continue;
    program.row_nodes.push_back(node);
    program.add_term(node, 1);
    if (next < program.candidates.size() && program.candidates[next] == node) {
      program.add_term(instance.node_count() + next++, -1);
    }
    instance.in.for_each_arc(node, [&](NodeId source, double weight) { program.add_term(source, -weight); });
    program.end_row(0);
  }
}

template <class Cost>
void add_seed_row(Program& program, std::string_view name, double limit, Cost cost) {
  if (program.candidates.empty()) return;
  for (std::size_t i = 0; i < program.candidates.size(); ++i) {
    program.add_term(program.objective.size() + i, cost(program.candidates[i]));
  }
  program.end_row(limit);
  program.last_row_names.push_back(name);
}

void add_conditioned_row(Program& scaled, const Program& program, std::size_t row, std::span<const double> units) {
  const auto entry = [&](std::uint64_t term) {
    return program.coefficients[term] * (program.columns[term] < units.size() ? units[program.columns[term]] : 1);
  };
  const std::uint64_t begin = program.row_starts[row];
  const std::uint64_t end = program.row_starts[row + 1];
  double greatest = 0;
  for (std::uint64_t term = begin; term < end; ++term) greatest = std::max(greatest, std::abs(entry(term)));
  if (greatest == 0) return;
  double limit = program.limits[row] / greatest;
  for (std::uint64_t term = begin; term < end; ++term) {
    const double share = entry(term) / greatest;
    if (std::abs(share) >= kLeastEntry) {
      scaled.add_term(program.columns[term], share);
    } else {
      limit -= std::min(share, 0.0);
    }
  }
  scaled.end_row(limit);
}

}  // namespace

Request program_request(const Instance& instance, const Shape& shape, const SolveOptions& options) {
  const auto refuse = [](const std::string& rest) { throw InputError("The integer program " + rest); };
  if (!instance.attendance.empty()) refuse("needs seeds that are sure to take part.\nLeave out --attend.");
  if (instance.in_arcs != InArcs::exclusive) refuse("is for the LT model.\nUse --model lt.");
  if (shape.structure == Structure::cyclic) {
    refuse("needs a network without cycles, and this one has some.\nRun `seedwise inspect` to see one.");
  }
  if (instance.steps) refuse("cannot count rounds.\nLeave out --steps.");
  if (options.reach) refuse("finds the greatest spread, not the cheapest seeds.\nLeave out --reach.");
  if (!options.k && !options.budget) refuse("needs a limit on the seeds.\nGive -k, --budget or both.");
  if (options.budget && !(*options.budget >= 0 && std::isfinite(*options.budget))) {
    throw InputError("--budget is " + number_text(*options.budget) + ", but must be a number of 0 or more.");
  }
  const std::size_t k = std::min<std::size_t>(options.k.value_or(SIZE_MAX), instance.candidate_count);
  return {k, options.gap, options.budget};
}

Program build_program(const Instance& instance, const Request& request) {
  Program program;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    program.objective.push_back(instance.value(node));
    if (instance.is_candidate(node) && instance.cost(node) <= request.spending_limit())
      program.candidates.push_back(node);
  }
  add_node_rows(program, instance);
  if (request.k < program.candidates.size()) {
    add_seed_row(program, "seeds", static_cast<double>(request.k), [](NodeId) { return 1.0; });
  }
  if (request.budget)
    add_seed_row(program, "budget", *request.budget, [&](NodeId node) { return instance.cost(node); });
  return program;
}

Program conditioned(const Program& program, std::span<const double> units, double objective_unit) {
  Program scaled{.objective = program.objective, .candidates = program.candidates};
  for (std::size_t node = 0; node < units.size(); ++node) {
    scaled.objective[node] = program.objective[node] * units[node] / objective_unit;
  }
  for (std::size_t row = 0; row < program.limits.size(); ++row) add_conditioned_row(scaled, program, row, units);
  return scaled;
}

}  // namespace seedwise::mip
