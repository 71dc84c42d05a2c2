#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "methods/forest/back_pointers.hpp"

namespace seedwise::forest {

/// A way to seed a subtree. It is worth a + b * y, where y is what activating the node above is worth.
struct Line {
  double a;             ///< The spread inside, less the seeds' prices. Only differences between lines matter.
  double b;             ///< The chance of activating the node above.
  BackPointer pointer;  ///< The seeds, together with...
  BackPointer other;    ///< ...these, until `seal` joins the two. Most lines are dropped before that.

  [[nodiscard]] double at(double y) const { return a + b * y; }
};

/// An envelope is the lines that are best for some y in a range, by rising slope.
using Lines = std::vector<Line>;
using Envelope = std::span<const Line>;

/// As `push_back`, whose reference would send the line through memory and stall the loads that follow.
inline void append(Lines& lines, Line line) { lines.emplace_back() = line; }

/// Where `steep` overtakes `flat`.
inline double crossing(const Line& flat, const Line& steep) { return (flat.a - steep.a) / (steep.b - flat.b); }

/// Whether `middle` is nowhere above both its neighbours in slope.
inline bool hidden(const Line& flat, const Line& middle, const Line& steep) {
  return (flat.a - middle.a) * (steep.b - middle.b) >= (middle.a - steep.a) * (middle.b - flat.b);
}

void sort_by_slope(Lines& lines);

/// Cuts lines of rising slope down to their envelope on [from, to]. Linear time.
void keep_envelope(Lines& lines, double from, double to);

/// Drops lines from an envelope while it sinks by at most `tolerance`, and returns the most that it did sink. What is
/// left has O(sqrt(range of y * range of slopes / tolerance)) lines. Linear time.
double thin(Lines& lines, double tolerance);

/// Appends the envelope of two groups of children whose chances add. The parent is either a seed, and y is 0, or is
/// not, and y is at least `least`; lines for the range between are left out. Linear time.
void add_sums(Envelope first, Envelope second, double least, Lines& out);

/// Joins two groups of children whose chances overlap, as under IC.
class Overlapper {
 public:
  /// Starts on the pairs of lines that may be on the joint envelope on [0, most].
  void start(Envelope first, Envelope second, double most);
  /// Appends such pairs, in no order. Pauses, returning true, once `out` holds more than `limit` lines.
  bool add_pairs(std::size_t limit, Lines& out);

 private:
  struct Span {
    double from, to;
    const Line* line;
    bool of_first;
  };
  void add_spans(Envelope envelope, double most, bool of_first);

  Envelope first_, second_;
  std::vector<Span> spans_;  ///< Empty if there are so few pairs that all are taken.
  std::size_t next_ = 0;
  std::vector<Span> open_[2];
};

/// Gives each line a single pointer, and shifts them all so that the numbers stay small.
void seal(std::span<Line> lines, BackPointers& pointers);

}  // namespace seedwise::forest
