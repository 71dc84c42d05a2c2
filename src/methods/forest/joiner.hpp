#pragma once

#include "methods/forest/envelope.hpp"
#include "methods/forest/sweep.hpp"

namespace seedwise::forest {

/// Makes the envelope of sibling subtrees from pairs of their envelopes.
class Joiner {
 public:
  explicit Joiner(Meter& meter) : meter_(meter) {}

  /// Starts a new envelope below `parent`.
  void start(const Node& parent);
  /// Takes in the ways to combine a line of `first` with one of `second`. However many there are, it works in pieces
  /// of bounded size, and stops early if the meter says so.
  void add(Envelope first, Envelope second);
  /// The envelope of all that was taken in, thinned, but not sealed.
  Lines& finish(const Thinning& thinning);

  [[nodiscard]] double loss() const { return loss_; }
  /// Whether the envelope came out larger than its parts together: the mark of an instance that is hard.
  [[nodiscard]] bool grew() const { return grew_; }

 private:
  void compact();

  Meter& meter_;
  Overlapper overlapper_;
  const Node* parent_ = nullptr;
  Lines lines_;
  std::size_t additions_ = 0;
  std::size_t largest_parts_ = 0;
  std::size_t compacted_ = 0;
  double loss_ = 0;
  bool grew_ = false;
};

}  // namespace seedwise::forest
