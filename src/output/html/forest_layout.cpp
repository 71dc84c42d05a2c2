#include <algorithm>
#include <cmath>
#include <numbers>

#include "output/html/layout.hpp"

namespace seedwise {
namespace {

constexpr double kMostRowsSideways = 60;
constexpr double kTreeMargin = 28;
constexpr double kRadialHeight = 800;

struct Slot {
  std::vector<std::size_t> children;
  double depth = 0;
  double height = 0;  ///< Edges down to the furthest leaf.
  double row = 0;
};

struct Grid {
  std::vector<Slot> slots;
  double rows = 0;
  double depth = 0;
  std::size_t roots = 0;
};

Grid arrange_in_rows(const std::vector<std::size_t>& parents) {
  Grid grid{std::vector<Slot>(parents.size())};
  std::vector<std::size_t> pending;
  for (std::size_t place = parents.size(); place-- > 0;) {
    (parents[place] == place ? pending : grid.slots[parents[place]].children).push_back(place);
  }
  grid.roots = pending.size();
  std::vector<std::size_t> preorder;
  while (!pending.empty()) {
    Slot& slot = grid.slots[preorder.emplace_back(pending.back())];
    pending.pop_back();
    if (slot.children.empty()) slot.row = grid.rows++;
    grid.depth = std::max(grid.depth, slot.depth);
    for (const std::size_t child : slot.children) grid.slots[pending.emplace_back(child)].depth = slot.depth + 1;
  }
  for (; !preorder.empty(); preorder.pop_back()) {
    Slot& slot = grid.slots[preorder.back()];
    if (slot.children.empty()) continue;
    slot.row = (grid.slots[slot.children.front()].row + grid.slots[slot.children.back()].row) / 2;
    for (const std::size_t child : slot.children) slot.height = std::max(slot.height, grid.slots[child].height + 1);
  }
  return grid;
}

Layout place_sideways(const Grid& grid, double leaf_margin) {
  const double row_step = std::clamp(420 / std::max(grid.rows, 1.0), 21.0, 48.0);
  const double room = kDrawingWidth - 2 * kTreeMargin - leaf_margin;
  const double depth_step = std::min(room / (grid.depth + 0.2), 220.0);
  const double left = kTreeMargin + (room - depth_step * grid.depth) / 2 + depth_step / 10;
  Layout layout{Layout::Kind::sideways, 2 * kTreeMargin + row_step * std::max(grid.rows - 1, 0.0)};
  for (const Slot& slot : grid.slots) {
    layout.points.push_back({left + depth_step * slot.depth, kTreeMargin + row_step * slot.row});
  }
  return layout;
}

/// Leaves go on the rim, where there is most room, and each other node at its share of the way there.
Layout place_radially(const Grid& grid) {
  Layout layout{Layout::Kind::radial, kRadialHeight};
  const double rim = kRadialHeight / 2 - kTreeMargin;
  const double hole = grid.roots > 1 ? 0.2 : 0;
  for (const Slot& slot : grid.slots) {
    const double way = slot.height == 0 ? 1 : slot.depth / (slot.depth + slot.height);
    const double radius = rim * (hole + (1 - hole) * std::pow(way, 0.8));
    const double angle = 2 * std::numbers::pi * (slot.row + 0.5) / grid.rows;
    layout.points.push_back(
        {layout.centre().x + radius * std::sin(angle), layout.centre().y - radius * std::cos(angle)});
  }
  return layout;
}

}  // namespace

Layout lay_out_forest(const Sketch& sketch, double leaf_margin) {
  const Grid grid = arrange_in_rows(sketch.parents);
  return grid.rows <= kMostRowsSideways ? place_sideways(grid, leaf_margin) : place_radially(grid);
}

}  // namespace seedwise
