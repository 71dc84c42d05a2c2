#pragma once

#include "methods/forest/incumbent.hpp"

namespace seedwise::forest {

/// Finds the best seeds of an in-forest within the incumbent's limits: the price at which about enough are worth
/// seeding, then a blend of tied sets, and then, for any gap that is left, counting. The argument is in
/// docs/forests.md.
void search(const Forest& forest, Incumbent& incumbent);

}  // namespace seedwise::forest
