#pragma once

#include <cstddef>
#include <cstdint>

#include "seedwise/network.hpp"

namespace seedwise {

/// A sample's number within its batch. Not a character type, whose stores would alias everything.
enum class Lane : std::uint8_t {};
inline constexpr std::size_t kLanes = 62;

constexpr std::uint64_t bit_of(Lane lane) { return std::uint64_t{1} << static_cast<unsigned>(lane); }

/// Up to kLanes samples, interleaved: `nodes[i]` is in the sample `lanes[i]`.
struct Batch {
  const NodeId* nodes = nullptr;
  const Lane* lanes = nullptr;
  std::size_t size = 0;
};

}  // namespace seedwise
