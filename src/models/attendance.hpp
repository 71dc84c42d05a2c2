#pragma once

#include <span>
#include <vector>

#include "models/cascade.hpp"
#include "network/instance.hpp"

namespace seedwise {

/// Whether a seed takes part in this world. Independent of the world's arcs, and of all other seeds.
inline bool takes_part(const Instance& instance, NodeId seed, World world) {
  if (instance.attendance.empty()) return true;
  const double chance = instance.attendance[seed];
  if (world.kind != World::Kind::drawn) return world.kind == World::Kind::all_arcs ? chance > 0 : chance == 1;
  return unit_coin_of(mix(~world.name), seed) < chance;
}

/// Those of `seeds` that take part, which may be none. They are kept in `room` unless all must.
inline std::span<const NodeId> attendees(const Instance& instance, std::span<const NodeId> seeds, World world,
                                         std::vector<NodeId>& room) {
  if (instance.attendance.empty()) return seeds;
  room.clear();
  for (const NodeId seed : seeds) {
    if (takes_part(instance, seed, world)) room.push_back(seed);
  }
  return room;
}

}  // namespace seedwise
