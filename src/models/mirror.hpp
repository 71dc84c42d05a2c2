#pragma once

#include "models/rr_generator.hpp"
#include "network/instance.hpp"

namespace seedwise {

/// The instance in which the spread of some nodes is the value of the single sources whose cascades reach one of them.
/// `as_independent` says that such a cascade has the law that it would have under IC. Linear time.
Instance mirror_of(const Instance& instance, bool as_independent);

/// For an instance with `mirrored`: its samples are forward cascades in that one.
std::unique_ptr<ReverseKernel> mirror_kernel(const Instance& instance, Run& run);

}  // namespace seedwise
