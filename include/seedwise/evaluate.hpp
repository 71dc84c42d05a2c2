#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "seedwise/problem.hpp"
#include "seedwise/run.hpp"

namespace seedwise {

struct EvaluateOptions {
  /// Simulate until the interval reaches no further from the estimate than this share of it. Default 0.01.
  std::optional<double> precision;
  /// Simulate this many runs instead.
  std::optional<std::uint64_t> runs;
  bool simulate = false;    ///< Simulate even where the spread can be computed exactly.
  bool activation = false;  ///< Also give each node's chance of being reached.
  bool worth = false;       ///< Also give what each seed is worth.
  RunOptions run;
  /// Nodes that are removed. With these and no seed or already-seeded node, the spread starts at a random node.
  std::vector<NodeId> blocked;
};

/// The spread that would be lost without one seed, with bounds on it.
struct SeedWorth {
  NodeId seed = 0;
  double worth = 0;
  double lower_bound = 0;
  double upper_bound = 0;
};

struct Evaluation {
  double spread = 0;
  double lower_bound = 0;
  double upper_bound = 0;
  double confidence = 1;  ///< The chance that the spread lies between the bounds.
  bool exact = true;
  std::uint64_t runs = 0;          ///< Simulated runs; 0 when exact.
  std::vector<double> activation;  ///< By node, if asked for.
  Status status = Status::optimal;
  double seconds = 0;
  std::vector<Note> notes;
  /// In the order of the seeds, if asked for, each once. `confidence` covers these bounds too.
  std::vector<SeedWorth> worth;
  bool certain = true;             ///< Whether all the bounds hold for certain.
  std::vector<GroupReach> groups;  ///< If the problem has any, by name.
};

/// The expected spread of `seeds` together with the problem's already-seeded nodes.
///
/// Exact under IC and LT on trees, whichever way their edges point, under LT on a DAG, and with a deadline of at most
/// one round; simulated otherwise, and wherever seeds may not attend.
Evaluation evaluate(const Problem& problem, std::span<const NodeId> seeds, const EvaluateOptions& options = {});

}  // namespace seedwise
