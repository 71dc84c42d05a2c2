#include "methods/forest/price_bracket.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace seedwise::forest {

PriceBracket::PriceBracket(const Scale& scale, Incumbent& incumbent)
    : scale_(scale), capacity_(scale.capacity(incumbent.limits())), incumbent_(incumbent) {}

double PriceBracket::enter(Priced priced, double other_loss) {
  LagrangianBound lagrangian{scale_, priced.price};
  lagrangian.bound = lagrangian.bound_from(priced, incumbent_.limits()) + priced.loss + other_loss;
  incumbent_.bound_by(lagrangian);
  incumbent_.record_loss(priced.loss);
  incumbent_.offer(priced);

  const double weight = scale_.weight(priced);
  guess_.record(priced.price, weight);
  if (weight <= capacity_ && weight >= scale_.weight(fewer)) {
    fewer = std::move(priced);
  } else if (weight > capacity_ && (more.seeds.empty() || weight <= scale_.weight(more))) {
    more = std::move(priced);
  }
  return weight;
}

/// The slope between the two sets about halves their distance each time; a guess does better, and is used for as long
/// as it does. Far above the capacity, a second kind of guess then gets its turn.
void PriceBracket::narrow(const std::function<std::optional<double>(double)>& try_price) {
  std::array<int, 2> misses{};
  while (!incumbent_.done() && !more.seeds.empty()) {
    const double low = scale_.weight(fewer);
    const double high = scale_.weight(more);
    const double slope =
        std::clamp((more.spread - fewer.spread) / (high - low), more.price, std::max(more.price, fewer.price));
    const auto is_inside = [&](double price) { return price > more.price && price < fewer.price; };
    double guessed = misses[0] < 2 ? guess(capacity_) : 0;
    const bool leaps = !is_inside(guessed) && misses[1] < 2 && high > 8 * capacity_;
    if (leaps) guessed = guess_.extrapolate(2 * capacity_).value_or(0);
    const bool guessing = is_inside(guessed);
    const auto found = try_price(guessing ? guessed : slope);
    if (!found) return;
    const bool between = *found > low && *found < high;
    if (!between && !guessing) return;
    const bool closed_in = std::abs(*found - capacity_) < std::min(capacity_ - low, high - capacity_) / 2;
    if (leaps && guessing && !(between && *found < high / 3)) ++misses[1];
    if (!leaps && guessing && !closed_in) misses[0] += between ? 1 : 2;
  }
}

}  // namespace seedwise::forest
