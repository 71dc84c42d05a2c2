#pragma once

#include <cstddef>
#include <vector>

#include "output/html/markup.hpp"

namespace seedwise {

struct Spring {
  std::size_t first, second;
  double strength;
};

/// Where `count` bodies come to rest that push each other apart, hang on `springs`, and are drawn to the origin, less
/// across than down. The same on every run.
///
/// Bodies are merged along their springs into ever fewer, which settle first and are then split again (Walshaw, Hu).
/// Far bodies push together, from a quadtree (Barnes and Hut). Takes O(n log n).
std::vector<Point> settle(std::size_t count, std::vector<Spring> springs);

}  // namespace seedwise
