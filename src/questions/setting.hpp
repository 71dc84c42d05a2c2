#pragma once

#include <optional>
#include <span>
#include <vector>

#include "network/instance.hpp"
#include "network/shape.hpp"

namespace seedwise {

/// A problem with its shape, without a deadline that no path is long enough to miss, and as IC where SIR has the same
/// spreads. Refers to the problem.
class Setting {
 public:
  /// Linear time.
  explicit Setting(const Instance& instance);
  explicit Setting(const Problem& problem) : Setting(problem.instance()) {}

  [[nodiscard]] const Instance& instance() const { return simpler_ ? *simpler_ : *given_; }
  [[nodiscard]] const Shape& shape() const { return shape_; }

 private:
  const Instance* given_;
  Shape shape_;
  std::optional<Instance> simpler_;
};

/// A caller's seeds in their order, each once. Notes a repeat, and throws InputError if one is no node.
std::vector<NodeId> distinct_seeds(const Problem& problem, std::span<const NodeId> seeds, std::vector<Note>& notes);

}  // namespace seedwise
