#pragma once

#include "methods/sampling/round_loop.hpp"

namespace seedwise::sampling {

/// A hash of all that decides which samples are drawn and what is made of them. Ranks compare it, since samples of
/// different problems would add up to a false bound. Linear time.
std::uint64_t fingerprint(const Instance& instance, const Parameters& parameters, const RunOptions& options);

}  // namespace seedwise::sampling
