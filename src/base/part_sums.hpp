#pragma once

#include <functional>

#include "base/ranks.hpp"

namespace seedwise {

/// Makes the first part's array the sum of the arrays of all parts on all ranks. They have one size, and are found by
/// `array_of`. False if the run was ended instead.
template <class Parts, class ArrayOf = std::identity>
bool sum_into_first(Parts& parts, Run& run, ArrayOf array_of = {}) {
  auto& total = std::invoke(array_of, parts.front());
  for (std::size_t part = 1; part < parts.size(); ++part) {
    const auto& more = std::invoke(array_of, parts[part]);
    for (std::size_t i = 0; i < total.size(); ++i) total[i] += more[i];
  }
  return sum_over_ranks(total, run);
}

}  // namespace seedwise
