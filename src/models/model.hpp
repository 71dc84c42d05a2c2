#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "models/cascade.hpp"
#include "models/rr_generator.hpp"
#include "network/instance.hpp"

namespace seedwise {

/// All that the library knows of a model of spreading. A model is a law of live arcs, in which a node is reached if a
/// path of them leads to it from a seed (Kempe, Kleinberg and Tardos). Sampling and simulation need nothing else.
struct SpreadingModel {
  std::string_view name;  ///< As users spell it.
  std::string_view title;
  InArcs in_arcs;
  /// Each takes linear time, and leaves its kernel unfinished if the run is ended.
  std::unique_ptr<ReverseKernel> (*reverse)(const Instance& instance, Run& run);
  std::unique_ptr<ForwardKernel> (*forward)(const Instance& instance, Run& run);
  std::uint64_t forward_bytes_per_arc;
};

/// In the order of `Model`.
std::span<const SpreadingModel* const> spreading_models();

inline const SpreadingModel& spreading_model(Model model) {
  return *spreading_models()[static_cast<std::size_t>(model)];
}

}  // namespace seedwise
