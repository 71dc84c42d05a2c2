#pragma once

#include <algorithm>
#include <optional>

#include "forest/forest.hpp"
#include "network/instance.hpp"
#include "network/shape.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

/// The strongest method that applies, unless its first answer would come long after the time limit.
inline Method choose_method(const Instance& instance, const Shape& shape, std::optional<double> time_limit = {}) {
  if (forest_applies(instance, shape)) {
    const bool late =
        instance.steps && time_limit && deadline_seconds(instance, shape) > std::max(2 * *time_limit, 2.0);
    return late ? Method::sampling : Method::forest;
  }
  if (instance.steps) return Method::sampling;
  return instance.model == Model::lt && shape.structure == Structure::dag ? Method::dag : Method::sampling;
}

}  // namespace seedwise
