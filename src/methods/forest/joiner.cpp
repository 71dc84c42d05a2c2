#include "methods/forest/joiner.hpp"

#include <algorithm>

namespace seedwise::forest {
namespace {

constexpr std::size_t kPiece = std::size_t{1} << 18;

}  // namespace

void Joiner::start(const Node& parent) {
  parent_ = &parent;
  lines_.clear();
  additions_ = largest_parts_ = compacted_ = 0;
  loss_ = 0;
  grew_ = false;
}

void Joiner::add(Envelope first, Envelope second) {
  ++additions_;
  largest_parts_ = std::max(largest_parts_, first.size() + second.size());
  const std::size_t before = lines_.size();
  if (!parent_->cascade) {
    add_sums(first, second, parent_->value, lines_);
  } else {
    overlapper_.start(first, second, parent_->solo);
    while (overlapper_.add_pairs(compacted_ + std::max(compacted_, kPiece), lines_)) {
      meter_.add(lines_.size());
      compact();
      if (!meter_.proceed() || !meter_.fits(4 * lines_.size() * sizeof(Line))) return;
    }
  }
  meter_.add(lines_.size() - std::min(before, lines_.size()));
  if (lines_.size() > compacted_ + std::max(compacted_, kPiece)) compact();
}

void Joiner::compact() {
  sort_by_slope(lines_);
  keep_envelope(lines_, 0, parent_->solo);
  compacted_ = lines_.size();
}

Lines& Joiner::finish(const Thinning& thinning) {
  if (parent_->cascade || additions_ > 1) compact();
  if (!parent_->cascade) return lines_;
  grew_ = lines_.size() > largest_parts_ + largest_parts_ / 4;
  const bool large = lines_.size() > thinning.lines && (lines_.size() > largest_parts_ || thinning.eager);
  loss_ = thin(lines_, large ? thinning.tolerance : thinning.rounding);
  return lines_;
}

}  // namespace seedwise::forest
