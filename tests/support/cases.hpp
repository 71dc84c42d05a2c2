#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "base/random.hpp"
#include "seedwise/problem.hpp"

namespace seedwise::testing {

/// How many of a property test's trials to run. Sanitizers are ten times slower, and look for faults that show early.
constexpr int trial_count(int all) {
#ifdef __SANITIZE_ADDRESS__
  return all / 8;
#else
  return all;
#endif
}

/// A network from text such as "a b .5; b c .5; z".
Network network_of(std::string_view text, bool undirected = false);
Problem problem_of(std::string_view text, Model model = Model::ic, const std::string& prob = "");
/// The nodes with these labels, which are separated by spaces.
std::vector<NodeId> nodes_of(const Problem& problem, std::string_view labels);
/// The labels of these nodes, separated by spaces.
std::string labels_of(const Problem& problem, const std::vector<NodeId>& nodes);
/// The message of the InputError that `action` throws, or "no error".
std::string error_of(const std::function<void()>& action);

/// A small problem in a form that oracles read without the library's help.
struct Case {
  struct Edge {
    NodeId source, target;
    double p;
  };

  NodeId nodes = 0;
  std::vector<Edge> edges;
  Model model = Model::ic;
  NodeAttributes attributes;
  std::optional<std::uint32_t> steps;
  std::optional<double> recovery;  ///< Under SIR.
  bool continuous = false;         ///< Under SIR: whether `recovery` and each edge's `p` are rates.

  [[nodiscard]] Problem problem() const;
  [[nodiscard]] std::vector<NodeId> candidates() const;
  /// Enough to rebuild the case when a test fails.
  [[nodiscard]] std::string text() const;
};

enum class Kind { out_forest, in_forest, mixed_forest, polytree, dag, cyclic };

/// A random case with shuffled node numbers. Some have probabilities of 0 and 1, ties, values, barred and seeded nodes.
/// `dag` and `cyclic` cases have up to `extra_edges` more edges than a tree, and may by chance have a simpler shape.
Case random_case(Random& random, Kind kind, Model model, NodeId nodes, unsigned extra_edges = 3);

/// Makes an IC case one of SIR, in rounds or in continuous time. In rounds it sometimes gets a deadline, if it has so
/// few edges that the oracle can afford one.
void draw_epidemic(Case& made, Random& random);

/// Gives the nodes chances to attend: one for all, or any, with 0 and 1 among them.
void draw_attendance(Case& made, Random& random);

/// Gives the case costs: whole numbers, tenths, or any, and sometimes 0.
void draw_costs(Case& made, Random& random);

}  // namespace seedwise::testing
