#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/table/reading.hpp"

namespace seedwise::io {

/// Finds the weight among the named attributes of edges: the one that the caller chose, or else a probability, or else
/// `weight`, or else `value`. The first edge that has any of them settles which it is.
class EdgeAttributes {
 public:
  explicit EdgeAttributes(Reading& reading) : reading_(reading) {}

  /// Whether an attribute of this name could be the weight.
  [[nodiscard]] bool may_weigh(std::string_view name) const { return rank_of(name) > 0; }
  /// One attribute of the edge in hand. A later value under the same name takes its place.
  void offer(std::string_view name, std::string_view value);
  /// Ends that edge, and gives its weight as written; empty if it has none.
  std::string take();
  [[nodiscard]] const std::string& chosen() const { return chosen_; }

  /// Names the numeric attributes that were passed over. Throws InputError if no edge had the caller's.
  void finish() const;

 private:
  [[nodiscard]] int rank_of(std::string_view name) const;

  Reading& reading_;
  std::string chosen_;
  int rank_ = 0;
  bool settled_ = false;
  std::string weight_;
  std::vector<std::string> numeric_;
};

/// The relations of a file that may hold several, of which the caller may have chosen one.
class Layers {
 public:
  explicit Layers(Reading& reading) : reading_(reading) { reading.has_layers = true; }

  /// Whether to read the relation with this name, which may also be chosen by its `number`.
  bool wants(std::string_view name, std::string_view number = "");
  /// Notes, at this level, that several were joined. Throws InputError if the caller's was not among them.
  void finish(Note::Level joined) const;

 private:
  Reading& reading_;
  std::vector<std::string> names_;
  bool found_ = false;
};

}  // namespace seedwise::io
