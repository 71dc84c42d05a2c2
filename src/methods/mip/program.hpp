#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "methods/common/request.hpp"
#include "network/instance.hpp"
#include "network/shape.hpp"
#include "seedwise/solve.hpp"

namespace seedwise::mip {

/// LT on a DAG as a mixed-integer program: maximise the sum of value(v) p(v), where p(v) <= x(v) + sum of b(u, v) p(u),
/// and the x(v) that are 1 keep to k and the budget. Given the x, the greatest p are the chances of activation.
///
/// Every column lies in [0, 1]. The first are the p, by node; the 0-1 columns x follow. Every row is an upper limit.
struct Program {
  std::vector<double> objective;   ///< By node.
  std::vector<NodeId> candidates;  ///< The node of each x: the candidates that the budget affords.
  std::vector<NodeId> row_nodes;   ///< The node of each of the first rows. An already-seeded node has none.
  std::vector<std::string_view> last_row_names;

  std::vector<double> limits;
  std::vector<std::uint64_t> row_starts{0};
  std::vector<std::uint64_t> columns;
  std::vector<double> coefficients;

  void add_term(std::uint64_t column, double coefficient) {
    columns.push_back(column);
    coefficients.push_back(coefficient);
  }
  void end_row(double limit) {
    limits.push_back(limit);
    row_starts.push_back(columns.size());
  }
};

/// The limits on the seeds; `budget` is set whenever the options have one. Throws InputError unless the program
/// applies.
Request program_request(const Instance& instance, const Shape& shape, const SolveOptions& options);

/// Linear time.
Program build_program(const Instance& instance, const Request& request);

/// A relaxation of `program` that is safe from a solver's absolute tolerances, whatever the sizes of the input's
/// numbers.
///
/// Each p is measured in `units`, which must be no less than it can be. Each row is scaled to a greatest entry of 1,
/// and entries that a solver would take for 0 are rounded in the direction that keeps every solution feasible.
Program conditioned(const Program& program, std::span<const double> units, double objective_unit);

}  // namespace seedwise::mip
