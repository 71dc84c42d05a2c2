#pragma once

#include <vector>

#include "output/html/markup.hpp"
#include "output/html/sketch.hpp"

namespace seedwise {

inline constexpr double kDrawingWidth = 960;

/// Where a sketch's nodes go, in pixels.
struct Layout {
  enum class Kind { sideways, radial, free };

  Kind kind = Kind::free;
  double height = 0;
  std::vector<Point> points;  ///< By place in the sketch.

  [[nodiscard]] Point centre() const { return {kDrawingWidth / 2, height / 2}; }
};

/// A tidy forest: each leaf has a row of its own, each parent is centred on its children, and no edges cross. Roots are
/// on the left or, if there are too many leaves for that, in the middle. `leaf_margin` is the room for a leaf's label.
Layout lay_out_forest(const Sketch& sketch, double leaf_margin);

/// Edges pull and nodes push. Then nodes closer than their `radii` allow are moved apart. If `hubs` is not empty, it
/// has for each place that of a node to gather round, or SIZE_MAX. Takes O(n log n).
Layout lay_out_freely(const Sketch& sketch, const std::vector<double>& radii,
                      const std::vector<std::size_t>& hubs = {});

}  // namespace seedwise
