#pragma once

#include <optional>

#include "methods/forest/incumbent.hpp"
#include "methods/forest/price_bracket.hpp"
#include "methods/forest/priced_pass.hpp"

namespace seedwise::forest {

/// The candidates that the limits admit and whose solo gain is above their price less `margin`, contracted.
ContractedTree worth_their_price(const Forest& forest, const Scale& scale, double price, double margin,
                                 const Incumbent& incumbent);

/// Finds the price at which the seeds worth it just fill the capacity of one scale, and enters the bounds and the sets
/// that it meets in the incumbent. The argument is in docs/forests.md.
class PriceSearch {
 public:
  PriceSearch(const Forest& forest, const Scale& scale, Incumbent& incumbent);

  /// Where many nodes tie for the k-th highest solo gain, that may be the price, and any that lie far apart will do.
  /// Only for a number of seeds.
  void try_plateau();
  void find_price();
  /// Where no price fills the capacity exactly, blends the nearest sets on both sides into one that comes close.
  void mix_ties();
  /// Adds seeds greedily to the incumbent's best.
  void fill_up();
  /// The cost of the blend of the nearest sets that would fill the capacity.
  [[nodiscard]] double cost_at_capacity() const;

 private:
  void bracket_price();
  void start_from_the_top(double floor);
  [[nodiscard]] double price_admitting(double weight) const;
  void reduce_tree();
  std::optional<double> try_price(double price);
  void count_near(const ContractedTree& tree, Bits nodes, NodeId place);
  void fill_up(const Choice& fewer, const Choice& more);

  const Forest& forest_;
  Scale scale_;
  double capacity_;
  Incumbent& incumbent_;
  PricedPass pass_;
  PriceBracket bracket_;

  ContractedTree tree_;  ///< The candidates that can be worth seeding at the prices still in question.
  BigVector<Step> steps_;
  double fixing_loss_ = 0;  ///< What the fixed seeds may fall short by.
  double last_price_ = 0;
};

}  // namespace seedwise::forest
