#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "output/html/layout.hpp"
#include "seedwise/problem.hpp"

namespace seedwise {

/// What a drawing of the network is to show, and its words for that.
struct Subject {
  std::span<const NodeId> chosen;       ///< Best first.
  std::span<const double> chance;       ///< By node.
  std::span<const std::int32_t> owner;  ///< By node, a place among `chosen`, or -1. Empty if there are no audiences.
  std::span<const NodeId> sources;      ///< Drawn like already-seeded nodes.
  bool is_tree = false;                 ///< Trees have room for more nodes.
  const char* hue = nullptr;            ///< Of what is reached, if there are no audiences.
  std::string chosen_word = "seed";
  std::string given_word = "already seeded";
  std::string chance_words = "chance of being reached";
  std::string owner_words = "Colour: the seed that mainly reaches it";
  std::string remark;  ///< For the caption.
};

/// Where each drawn node goes, and how it looks.
struct Scene {
  struct Mark {
    std::size_t rank = 0;  ///< From 1 for a chosen node.
    bool is_given = false;
    std::size_t hub = SIZE_MAX;  ///< The place of the chosen node in whose audience it is shown.
    double radius = 0;
    const char* hue = nullptr;
  };

  Scene(const Problem& problem, const Subject& subject);

  [[nodiscard]] std::size_t size() const { return sketch.nodes.size(); }
  [[nodiscard]] bool is_numbered(std::size_t place) const;
  /// The area of a node that is not chosen grows with its chance.
  [[nodiscard]] double radius_for(double chance) const;

  Sketch sketch;
  std::vector<Mark> marks;          ///< By place.
  std::vector<std::size_t> chosen;  ///< The places of the chosen nodes that are drawn, best first.
  double faint = 0;                 ///< A node whose chance is below this is grey.
  Layout layout;
};

}  // namespace seedwise
