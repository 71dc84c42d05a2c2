#pragma once

#include <span>
#include <vector>

#include "methods/common/request.hpp"
#include "methods/dag/search.hpp"

namespace seedwise {

/// Finds good seeds and proves a certain upper bound. `seeding` may hold any seeds.
///
/// Every bound met on the way holds for any number of seeds too. If `ceilings` is not empty, its entry i is lowered to
/// the best of them for i + 1 seeds.
Solution search_and_prove(Seeding& seeding, const Request& request, std::span<double> ceilings, Run& run);

}  // namespace seedwise
