#pragma once

#include <functional>
#include <optional>

#include "methods/forest/incumbent.hpp"
#include "methods/forest/price_guess.hpp"

namespace seedwise::forest {

/// The best seeds at a price.
struct Priced : Choice {
  double price = 0;
  double loss = 0;              ///< What they may fall short of the best by.
  std::optional<Bits> settled;  ///< As PricedPass finds them, if they are of use.
};

/// The nearest sets on both sides of a scale's capacity, among those that are best at some price.
class PriceBracket {
 public:
  PriceBracket(const Scale& scale, Incumbent& incumbent);

  Priced fewer;  ///< Within the capacity.
  Priced more;   ///< Beyond it; no seeds until such a set is found.

  /// Starts from a price that no seed with any weight is worth.
  void start_at(double top_price) { fewer.price = top_price_ = top_price; }
  /// Enters the set and its bound, raised by `other_loss`, in the incumbent, and keeps it if it is nearer. Returns its
  /// weight.
  double enter(Priced priced, double other_loss = 0);
  /// Tries prices until no set lies between the two. `try_price` returns what `enter` does, or nothing to give up.
  void narrow(const std::function<std::optional<double>(double price)>& try_price);

  /// About the price at which the best seeds weigh this much; 0 if there is too little to go on.
  [[nodiscard]] double guess(double weight) const { return guess_.guess(weight, top_price_).value_or(0); }

 private:
  Scale scale_;
  double capacity_;
  Incumbent& incumbent_;
  PriceGuess guess_;
  double top_price_ = 0;
};

}  // namespace seedwise::forest
