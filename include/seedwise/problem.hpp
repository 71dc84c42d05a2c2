#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "seedwise/network.hpp"

namespace seedwise {

/// Independent Cascade, Linear Threshold, or an epidemic whose nodes are susceptible, infected or recovered.
enum class Model { ic, lt, sir };

/// The shape of the edges whose probability is above 0. In a `forest` each tree is an out-tree or an in-tree.
enum class Structure { out_forest, in_forest, forest, dag, cyclic };

std::string_view to_string(Model model);
std::string_view to_string(Structure structure);
/// Reads "ic", "lt" or "sir" in any letter case. Throws InputError.
Model parse_model(std::string_view name);

inline constexpr std::uint64_t kDefaultRng = 1;

/// Each vector is empty, for the default, or has one entry a node.
struct NodeAttributes {
  std::vector<double> value;    ///< What reaching the node is worth. Default 1.
  std::vector<bool> candidate;  ///< Whether it may be chosen as a seed. Default true.
  std::vector<bool> seeded;     ///< Active for free: counts in the spread, but not in k or the seeds. Default false.
  std::vector<double> cost;     ///< What seeding it takes from a budget; may be 0. Default 1.
  /// The chance that it takes part if it is chosen as a seed. If it does not, it can still be reached. Default 1.
  std::vector<double> attend;
  /// The name of its group, or empty for none. With groups, results also give the reach of each.
  std::vector<std::string> group;
  std::vector<std::string> name;  ///< What summaries and reports call it beside its label; empty for nothing.
};

/// How much of one group some seeds reach.
struct GroupReach {
  std::string name;
  double size = 0;         ///< The value of its nodes together; their number if there are no values.
  double spread = 0;       ///< The part of that which is reached.
  double share = 0;        ///< spread / size.
  double lower_bound = 0;  ///< On that spread.
  double upper_bound = 0;  ///< Likewise.
};

struct ProblemOptions {
  Model model = Model::ic;
  /// A constant ("0.1"), "wc", "wc:S", "trivalency", "uniform:LO:HI" or "normalize". Empty means the network's own
  /// weights, or "wc" if it has none.
  std::string prob;
  NodeAttributes nodes;
  std::uint64_t rng = kDefaultRng;  ///< For "trivalency" and "uniform".
  /// Count only the nodes that are reached within this many rounds. Seeds are active in round 0.
  std::optional<std::uint32_t> steps;
  /// For SIR, which needs it: the chance that an infected node recovers after each round in which it has tried its
  /// neighbours with `prob`. With `rate`, the rate of recovery.
  std::optional<double> recovery;
  /// For SIR in continuous time, in place of `prob`: the rate of infection along an edge. A constant ("0.3"), or
  /// "weights" for the network's own.
  std::string rate;
  std::optional<double> attend;  ///< One chance for all nodes, in place of `nodes.attend`.
};

struct Instance;

/// A network with a diffusion model, edge probabilities and node attributes. Immutable and cheap to copy.
class Problem {
 public:
  /// Throws InputError if a probability or attribute is out of range, or if LT weights into a node sum to above 1.
  explicit Problem(Network network, const ProblemOptions& options = {});

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] Model model() const;
  /// The spread if every node were reached.
  [[nodiscard]] double total_value() const;
  /// Where the probabilities came from, and every guess and repair made in assigning them.
  [[nodiscard]] const std::vector<Note>& notes() const { return notes_; }

  /// For the library's own use.
  [[nodiscard]] const Instance& instance() const { return *instance_; }

 private:
  Network network_;
  std::vector<Note> notes_;
  std::shared_ptr<const Instance> instance_;
};

}  // namespace seedwise
