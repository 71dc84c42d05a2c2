#pragma once

#include <cstdint>
#include <limits>
#include <string>

namespace seedwise {

/// What a container allows.
struct Quota {
  double cores = std::numeric_limits<double>::infinity();
  double bytes = std::numeric_limits<double>::infinity();
};

/// From the control groups under `root`, of either version, that the file `memberships` names.
Quota read_quota(const std::string& root, const std::string& memberships);

/// The cores that this process may use, after affinity masks and a container's quota.
unsigned usable_cores();
/// The bytes of memory that this process may use, after a container's limit.
std::uint64_t usable_memory();
/// The share of that which a run takes unless told otherwise.
inline std::uint64_t default_memory_limit() { return usable_memory() / 5 * 4; }
/// The bytes that this process now keeps in memory; where the system does not tell, the most that it has kept.
std::uint64_t resident_memory();
/// The most that it has kept.
std::uint64_t peak_memory();

/// The bytes that it may still map under `ulimit -v`, less a tenth of that limit as a reserve.
std::uint64_t free_address_space();

}  // namespace seedwise
