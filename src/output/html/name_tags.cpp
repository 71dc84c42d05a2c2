#include "output/html/name_tags.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.hpp"

namespace seedwise {

NameTag::NameTag(std::string_view label) {
  constexpr double kWidest = 150;
  for (const char c : printable(label.substr(0, 256))) {
    const auto byte = static_cast<unsigned char>(c);
    const bool starts_character = (byte & 0xC0) != 0x80;
    if (starts_character && width > kWidest) {
      text += "…";
      width += 12;
      break;
    }
    text += c;
    if (starts_character) width += byte >= 0xE0 ? 12.5 : c >= 'a' || c == ' ' ? 6.7 : 8.2;
  }
}

void TagPlacer::keep_clear(Point centre, double radius) { taken_.push_back({centre, {radius, radius}}); }

bool TagPlacer::is_free(const Box& box) const {
  const auto meets = [&](const Box& other) {
    return std::abs(box.centre.x - other.centre.x) < box.half.x + other.half.x &&
           std::abs(box.centre.y - other.centre.y) < box.half.y + other.half.y;
  };
  const bool inside = box.centre.x >= box.half.x && box.centre.x + box.half.x <= kDrawingWidth &&
                      box.centre.y >= box.half.y && box.centre.y + box.half.y <= height_;
  return inside && std::ranges::none_of(taken_, meets);
}

Markup TagPlacer::place(const NameTag& tag, Point centre, double radius, bool is_leaf, std::string_view style) {
  constexpr double kBaseline = 4;
  const Point half{tag.width / 2, 6.5};
  std::array<Point, 4> sides{{{0, -1}, {0, 1}, {-1, 0}, {1, 0}}};
  if (is_leaf) std::ranges::reverse(sides);
  for (const Point side : sides) {
    const Point edge{centre.x + side.x * (radius + 4), centre.y + side.y * (radius + 2 + half.y)};
    const Box box{{edge.x + side.x * half.x, edge.y}, half};
    if (!is_free(box)) continue;
    taken_.push_back(box);
    const char* anchor = side.x > 0 ? "start" : side.x < 0 ? "end" : "middle";
    return element("text", {{"class", style}, {"x", edge.x}, {"y", edge.y + kBaseline}, {"text-anchor", anchor}},
                   tag.text);
  }
  return {};
}

}  // namespace seedwise
