#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "seedwise/problem.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

struct Inspection {
  Structure structure = Structure::cyclic;
  Method method = Method::sampling;  ///< What `solve` would run.
  bool exact = false;                ///< Whether the spread of a seed set can be computed exactly.
  std::size_t candidates = 0;
  std::size_t seeded = 0;
  /// What keeps the network from a stronger method, in plain words and with the nodes named.
  std::vector<std::string> obstacles;
  bool tree = false;  ///< Whether there is no cycle once directions are ignored.
};

/// The problem's shape and the method that applies to it. Linear time.
Inspection inspect(const Problem& problem);

}  // namespace seedwise
