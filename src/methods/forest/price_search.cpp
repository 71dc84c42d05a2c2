#include "methods/forest/price_search.hpp"

#include <algorithm>
#include <queue>

#include "methods/forest/counted_pass.hpp"
#include "methods/forest/greedy_order.hpp"
#include "methods/forest/reduce.hpp"

namespace seedwise::forest {
namespace {

Choice candidates_in(const ContractedTree& tree) { return choice_of(tree, candidate_places(tree)); }

}  // namespace

ContractedTree worth_their_price(const Forest& forest, const Scale& scale, double price, double margin,
                                 const Incumbent& incumbent) {
  const Limits& limits = incumbent.limits();
  const double least = price * scale.per_seed - margin;
  ContractedTree tree = contract(forest, forest.candidates_above(least, price * scale.per_cost, limits.budget),
                                 incumbent.run().workers());
  if (!limits.has_budget()) drop_dominated_leaves(tree, limits.k);
  return tree;
}

PriceSearch::PriceSearch(const Forest& forest, const Scale& scale, Incumbent& incumbent)
    : forest_(forest),
      scale_(scale),
      capacity_(scale.capacity(incumbent.limits())),
      incumbent_(incumbent),
      pass_(incumbent.run()),
      bracket_(scale, incumbent) {}

void PriceSearch::find_price() {
  bracket_price();
  bracket_.narrow([this](double price) {
    reduce_tree();
    return try_price(price);
  });
}

void PriceSearch::try_plateau() {
  constexpr double kTie = 1e-12;
  const std::size_t k = incumbent_.limits().k;
  std::priority_queue<double, std::vector<double>, std::greater<>> highest;
  for (NodeId node = 0; node < forest_.size(); ++node) {
    if (!forest_.is_candidate(node) || (highest.size() == k && forest_.solo(node) <= highest.top())) continue;
    highest.push(forest_.solo(node));
    if (highest.size() > k) highest.pop();
  }
  const double level = highest.top();
  std::vector<NodeId> tied;
  forest_.candidates_above(level * (1 - kTie), 0, incumbent_.limits().budget).for_each([&](std::size_t node) {
    if (forest_.solo(static_cast<NodeId>(node)) <= level * (1 + kTie)) tied.push_back(static_cast<NodeId>(node));
  });
  if (tied.size() < 2 * k) return;
  tree_ = worth_their_price(forest_, scale_, level * (1 + kTie), 0, incumbent_);
  steps_ = schedule(tree_, true);
  if (!try_price(level * (1 + kTie))) return;
  Choice some;
  for (std::size_t i = 0; i < tied.size(); i += tied.size() / (8 * k + 64) + 1) some.seeds.push_back(tied[i]);
  fill_up(bracket_.fewer, some);
}

/// Lowers the price until the seeds worth it pass the capacity. Only nodes whose solo gain is worth it take part.
void PriceSearch::bracket_price() {
  const double typical = scale_.weight(1, forest_.typical_cost());
  double weight = std::max(3 * capacity_, typical * std::max(forest_.size() / 128.0, 8.0));
  for (int round = 0;; ++round) {
    // Every other round takes in eight times the nodes; those between try a guess, if that needs fewer.
    double price = price_admitting(weight);
    const double guess = round % 2 == 1 ? bracket_.guess(1.25 * capacity_ + 2 * typical) : 0;
    if (guess > price && guess < bracket_.fewer.price) {
      price = guess;
    } else {
      weight *= 8;
    }
    if (round > 24) price = 0;
    tree_ = {};
    bracket_.fewer.settled.reset();
    tree_ = worth_their_price(forest_, scale_, price, 0, incumbent_);
    steps_ = schedule(tree_, true);
    if (round == 0 || bracket_.fewer.seeds.empty()) start_from_the_top(price);
    if (!try_price(price) || !bracket_.more.seeds.empty() || incumbent_.done() || price == 0) return;
  }
}

/// Makes the nearest set below the capacity that of the top price: no seeds, or only those that weigh nothing.
void PriceSearch::start_from_the_top(double floor) {
  double top_price = floor;
  bool weightless = false;
  for (NodeId place = 1; place < tree_.size(); ++place) {
    if (!tree_.nodes[place].candidate) continue;
    const double weight = scale_.weight(1, tree_.cost(place));
    if (weight > 0) top_price = std::max(top_price, tree_.nodes[place].solo / weight);
    weightless = weightless || weight == 0;
    incumbent_.vouch_for(tree_.nodes[place].solo);
  }
  bracket_.start_at(top_price);
  if (weightless) {
    try_price(top_price);
  } else {
    incumbent_.bound_by(top_price * capacity_);
  }
}

/// About the price at which the candidates whose solo gain is worth it weigh this much, from a sample; 0 if that is
/// most of them.
double PriceSearch::price_admitting(double weight) const {
  const NodeId stride = forest_.size() / 8192 | 1;
  std::vector<std::pair<double, double>> sample;
  for (NodeId i = 0; i < forest_.size() / stride; ++i) {
    const NodeId node = i * stride;
    const double each = scale_.weight(1, forest_.cost(node));
    if (forest_.is_candidate(node) && each > 0) sample.emplace_back(forest_.solo(node) / each, each * stride);
  }
  std::ranges::make_heap(sample);
  for (const std::size_t rest = sample.size() / 4; sample.size() > rest; sample.pop_back()) {
    std::ranges::pop_heap(sample);
    weight -= sample.back().second;
    if (weight < 0) return sample.back().first;
  }
  return 0;
}

/// Contracts away what is decided at every price still in question, if that promises to be much.
void PriceSearch::reduce_tree() {
  const auto too_weak = [this](NodeId place) {
    return tree_.nodes[place].candidate &&
           tree_.nodes[place].solo <= bracket_.more.price * scale_.weight(1, tree_.cost(place));
  };
  const bool close = 2 * scale_.weight(bracket_.more) + scale_.weight(tree_.fixed) < 3 * scale_.weight(bracket_.fewer);
  if (close && bracket_.fewer.settled && bracket_.more.settled && !incumbent_.thinned()) {
    bracket_.fewer.settled->keep_only(*bracket_.more.settled);
    fix_settled_subtrees(tree_, *bracket_.fewer.settled, set_of(bracket_.fewer.seeds, forest_.size()),
                         set_of(bracket_.more.seeds, forest_.size()));
    fixing_loss_ += std::max(bracket_.fewer.loss, bracket_.more.loss);
  } else {
    std::size_t weak = 0;
    for (NodeId place = 1; place < tree_.size(); ++place) weak += too_weak(place) ? 1 : 0;
    if (weak <= tree_.candidates / 4) return;
    for (NodeId place = 1; place < tree_.size(); ++place) tree_.nodes[place].candidate &= !too_weak(place);
    recontract(tree_);
  }
  steps_ = schedule(tree_, true);
}

/// Returns the weight of the seeds that are worth the price, or nothing if the run was ended.
std::optional<double> PriceSearch::try_price(double price) {
  std::optional<Bits> settled;
  if (price > 0 && !tree_.is_mixed() && !mostly_twins(tree_, steps_) && tree_.size() > forest_.size() / 256)
    settled.emplace(forest_.size());
  const Thinning thinning = incumbent_.thinning(tree_);
  const auto found =
      price > 0 ? pass_.run(tree_, steps_, {scale_, price, price}, thinning, settled ? &*settled : nullptr) : Found{};
  if (!found) return std::nullopt;
  last_price_ = price;
  return bracket_.enter(
      {price > 0 ? choice_of(tree_, found->places) : candidates_in(tree_), price, found->loss, std::move(settled)},
      fixing_loss_);
}

/// Both nearest sets are best at the final price, and so are many blends of them. Making seeds slightly cheaper before
/// some place and dearer after it picks a blend; a search over that place finds the one nearest the capacity.
void PriceSearch::mix_ties() {
  constexpr double kNudge = 1e-10;  // Outweighs rounding error, but nothing real.
  if (bracket_.more.seeds.empty()) return;
  const ContractedTree tree = restricted(tree_, incumbent_.seeds_of(bracket_.fewer, bracket_.more));
  const BigVector<Step> steps = schedule(tree, false);
  Choice fewer = bracket_.fewer;
  Choice more = bracket_.more;
  NodeId low = 0;
  NodeId high = tree.size();
  for (int round = 0; high - low > 1 && scale_.weight(fewer) < capacity_ * (1 - kExactGap); ++round) {
    const double share = (capacity_ - scale_.weight(fewer)) / (scale_.weight(more) - scale_.weight(fewer));
    const NodeId split =
        std::clamp(low + static_cast<NodeId>((round % 3 == 2 ? 0.5 : share) * (high - low)), low + 1, high - 1);
    const SplitPrice price{scale_, last_price_ * (1 - kNudge), last_price_ * (1 + 1.37 * kNudge), split};
    const auto found = pass_.run(tree, steps, price, incumbent_.thinning(tree));
    if (!found) return;
    Choice blend = choice_of(tree, found->places);
    const bool too_many = scale_.weight(blend) > capacity_;
    (too_many ? high : low) = split;
    (too_many ? more : fewer) = std::move(blend);
    if (incumbent_.thinned()) break;  // Thinning drowns the nudge.
  }
  incumbent_.offer(fewer);
  if (!incumbent_.done() && !incumbent_.limits().has_budget()) count_near(tree, incumbent_.seeds_of(fewer, more), low);
  if (!incumbent_.done()) fill_up(fewer, more);
}

/// The count jumped past k at this place. Other ties near it may make up the difference.
void PriceSearch::count_near(const ContractedTree& tree, Bits nodes, NodeId place) {
  constexpr NodeId kWindow = 512;
  for (NodeId other = place - std::min(place, kWindow); other < std::min(tree.size(), place + kWindow); ++other) {
    if (tree.nodes[other].candidate) nodes.add(tree.ids[other]);
  }
  const ContractedTree near = restricted(tree, nodes);
  const CountedPass::Task task{.limits = incumbent_.limits().less(near.fixed),
                               .price = last_price_,
                               .margin = kExactGap * incumbent_.upper_bound(),
                               .thinning = incumbent_.thinning(near),
                               .work_limit = 1e6 + 20.0 * near.size()};
  if (const auto found = CountedPass(incumbent_.run()).best(near, task))
    incumbent_.offer(choice_of(near, found->places));
}

void PriceSearch::fill_up() {
  fill_up(incumbent_.best(), bracket_.more.seeds.empty() ? candidates_in(tree_) : Choice(bracket_.more));
}

void PriceSearch::fill_up(const Choice& fewer, const Choice& more) {
  const ContractedTree tree = contract(forest_, incumbent_.seeds_of(fewer, more), incumbent_.run().workers());
  const Bits given = incumbent_.start_from(fewer);
  incumbent_.offer(choice_of(tree, fill_greedily(tree, given, incumbent_.limits(), scale_, incumbent_.run())));
}

double PriceSearch::cost_at_capacity() const {
  if (bracket_.more.seeds.empty()) return bracket_.fewer.cost;
  const double share =
      (capacity_ - scale_.weight(bracket_.fewer)) / (scale_.weight(bracket_.more) - scale_.weight(bracket_.fewer));
  return std::lerp(bracket_.fewer.cost, bracket_.more.cost, share);
}

}  // namespace seedwise::forest
