#include "methods/forest/priced_pass.hpp"

#include <limits>

#include "methods/forest/plane_pass.hpp"

namespace seedwise::forest {
namespace {

/// A new line is stored divided by the scale, so a small scale would cost it digits.
constexpr double kLeastScale = 1.0 / 16;

}  // namespace

std::optional<Found> PricedPass::run(const ContractedTree& tree, const BigVector<Step>& steps, const SplitPrice& price,
                                     const Thinning& thinning, Bits* settled) {
  if (tree.is_mixed()) {
    pointers_.clear();
    meter_.start(std::numeric_limits<double>::infinity());
    const auto ways =
        PlanePass(tree, {.keep = PlanePass::Keep::best, .price = price, .thinning = thinning, .margin = price.margin},
                  pointers_, meter_)
            .run(steps);
    if (!ways) return std::nullopt;
    return Found{pointers_.seeds(ways->planes.at(0).pointer), ways->loss};
  }
  BigVector<std::uint8_t> is_settled(settled == nullptr ? 0 : tree.size(), 0);
  settled_ = is_settled;
  tree_ = &tree;
  price_ = price;
  thinning_ = thinning;
  pointers_.clear();
  solve_parts(steps);
  meter_.start(std::numeric_limits<double>::infinity());
  const State* whole = parts_.empty() ? sweep_.run(*this, tree, steps) : sweep_.run(*this, tree, steps_left(steps));
  if (whole == nullptr) return std::nullopt;

  for (NodeId place = 1; place < is_settled.size(); ++place) {
    if (is_settled[place] != 0) settled->add(tree.ids[place]);
  }
  Found found{pointers_.seeds(whole->common), whole->loss};
  for (const Part& part : parts_) found.places.insert(found.places.end(), part.common.begin(), part.common.end());
  return found;
}

void PricedPass::start(State& state) {
  state.lines.clear();
  state.base = state.loss = 0;
  state.common = 0;
  state.growing = false;
}

void PricedPass::move(State& state, NodeId by) {
  state.common = pointers_.moved(state.common, by);
  for (std::size_t i = state.first; i < state.lines.size(); ++i)
    state.lines[i].pointer = pointers_.moved(state.lines[i].pointer, by);
  meter_.add(state.size());
}

void PricedPass::join(State& state, State& other, NodeId parent) {
  const Node& node = tree_->nodes[parent];
  if (!other.lines.empty()) {
    if (!state.lines.empty()) {
      write_out(state, node.solo);
      write_out(other, node.solo);
    }
    if (state.lines.empty()) std::swap(state, other);
  }
  state.common = pointers_.joined(state.common, other.common);
  state.loss += other.loss;
  if (other.lines.empty()) {
    state.base = either(other.base, state.base, node.cascade);
    if (node.cascade) state.scale *= 1 - other.base;
    if (!state.lines.empty() && state.scale < kLeastScale) write_out(state, node.solo);
    return;
  }
  joiner_.start(node);
  joiner_.add(state.lines, other.lines);
  state.lines.swap(joiner_.finish(thinning_));
  seal(state.lines, pointers_);
  state.loss += joiner_.loss();
  state.growing = state.growing || (joiner_.grew() && state.lines.size() > 32);
  simplify(state);
}

void PricedPass::close(State& state, NodeId place) {
  if (next_part_ < parts_.size() && parts_[next_part_].steps.back().place == place)
    return take_over(state, parts_[next_part_++]);
  const double price = price_.of(*tree_, place);
  state.growing = false;
  state.lines.empty() ? close_single(state, place, price) : close_envelope(state, place, price);
  if (!settled_.empty()) settled_[place] = state.lines.empty() ? 1 : 0;
}

void PricedPass::close_envelope(State& state, NodeId place, double price) {
  const Node& node = tree_->nodes[place];
  Lines& lines = state.lines;
  const double least = state.shift + state.scale * node.value;
  const double most = state.shift + state.scale * node.solo;
  while (state.size() > 1 && lines.back().at(most) <= lines[lines.size() - 2].at(most)) lines.pop_back();
  if (node.candidate && node.solo > price) offer_seed(state, place, price);
  while (state.size() > 1 && (most == least || lines[state.first + 1].at(least) >= lines[state.first].at(least)))
    ++state.first;

  // From here on y is the parent's worth, and this node's is value + p * y.
  state.shift = least;
  state.scale *= node.p;
  state.base = flushed(state.base * node.p);
  simplify(state);
  if (lines.empty()) return;
  if (state.scale < kLeastScale || ++state.age > 8 * state.size() + 64)
    write_out(state, tree_->nodes[node.parent].solo);
}

void PricedPass::close_single(State& state, NodeId place, double price) {
  const Node& node = tree_->nodes[place];
  const double miss = 1 - state.base;
  state.base = flushed(state.base * node.p);
  if (!node.candidate || miss * node.solo <= price) return;
  if (miss * node.value >= price) {
    state.common = pointers_.with_seed(state.common, place);
    state.base = node.p;
    return;
  }
  append(state.lines, {0, state.base, 0, 0});
  append(state.lines, {miss * node.value - price, node.p, pointers_.with_seed(0, place), 0});
  state.first = state.age = 0;
  state.shift = state.base = 0;
  state.scale = 1;
}

/// A seed is active for certain, and leaves its children nothing to gain above it: they take their best line for y = 0.
void PricedPass::offer_seed(State& state, NodeId place, double price) {
  Lines& lines = state.lines;
  const Line inside = lines[state.first];
  const double slope = (1 - state.base) / state.scale;
  Line seed{inside.a + state.shift * (inside.b - slope) - price, slope, 0, 0};
  const double most = state.shift + state.scale * tree_->nodes[place].solo;
  if (seed.at(most) <= lines.back().at(most)) return;
  while (state.size() > 1 && hidden(lines[lines.size() - 2], lines.back(), seed)) lines.pop_back();
  seed.pointer = pointers_.with_seed(inside.pointer, place);
  append(lines, seed);
}

/// Applies the pending transformation to every line.
void PricedPass::write_out(State& state, double most) {
  if (state.first == 0 && state.shift == 0 && state.scale == 1 && state.base == 0) return;
  const Line first = state.lines[state.first];
  const std::size_t size = state.size();
  for (std::size_t i = 0; i < size; ++i) {
    const Line& line = state.lines[state.first + i];
    state.lines[i] = {line.a - first.a + state.shift * (line.b - first.b), flushed(state.base + state.scale * line.b),
                      line.pointer, 0};
  }
  state.lines.resize(size);
  keep_envelope(state.lines, 0, most);
  state.first = state.age = 0;
  state.shift = state.base = 0;
  state.scale = 1;
  meter_.add(size);
  simplify(state);
}

void PricedPass::simplify(State& state) {
  if (state.lines.size() != state.first + 1) return;
  state.common = pointers_.joined(state.common, state.lines.back().pointer);
  state.base = flushed(state.base + state.scale * state.lines.back().b);
  state.lines.clear();
  state.first = 0;
}

}  // namespace seedwise::forest
