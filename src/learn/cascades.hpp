#pragma once

#include <span>
#include <vector>

#include "base/run.hpp"
#include "network/adjacency.hpp"
#include "seedwise/learn.hpp"

namespace seedwise::learning {

/// A log by item: each user once, earliest first.
class Cascades {
 public:
  struct Step {
    double time;
    NodeId user;
  };

  /// Throws InputError if a user is no node, or a time is not finite.
  Cascades(const AdoptionLog& log, NodeId nodes, Run& run);

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::span<const Step> operator[](std::size_t item) const {
    return {steps_.data() + starts_[item], starts_[item + 1] - starts_[item]};
  }
  [[nodiscard]] std::uint64_t adoptions() const { return steps_.size(); }
  /// The least time between two adoptions of one item that are not tied; infinite if there are none.
  [[nodiscard]] double tick() const { return tick_; }

 private:
  BigVector<Step> steps_;
  std::vector<std::size_t> starts_{0};
  double tick_;
};

}  // namespace seedwise::learning
