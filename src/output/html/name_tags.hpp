#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "output/html/layout.hpp"

namespace seedwise {

/// A node's label as the drawing shows it: printable, and cut short if long.
struct NameTag {
  explicit NameTag(std::string_view label);

  std::string text;
  double width = 0;  ///< A generous guess, in pixels, since the reader's font is not known.
};

/// Puts labels beside their nodes, first come first served, and leaves out those for which there is no room.
class TagPlacer {
 public:
  explicit TagPlacer(double height) : height_(height) {}

  void keep_clear(Point centre, double radius);
  /// The label's <text>, or nothing. A leaf's goes to the right if it can, and another node's above.
  Markup place(const NameTag& tag, Point centre, double radius, bool is_leaf, std::string_view style);

 private:
  struct Box {
    Point centre;
    Point half;
  };

  [[nodiscard]] bool is_free(const Box& box) const;

  double height_;
  std::vector<Box> taken_;
};

}  // namespace seedwise
