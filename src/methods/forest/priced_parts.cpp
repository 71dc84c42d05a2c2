// How a priced pass shares a large tree among threads.

#include <algorithm>
#include <utility>

#include "methods/forest/priced_pass.hpp"

namespace seedwise::forest {
namespace {

/// Only the first thread hears of an interruption, so no part may keep it waiting long.
constexpr double kMostWorkPerStep = 64;

}  // namespace

void PricedPass::solve_parts(std::span<const Step> steps) {
  parts_.clear();
  next_part_ = 0;
  if (steps.size() <= sizes_.most) return;
  for (const auto part : split_off(steps, sizes_)) parts_.push_back({.steps = part});
  run_.workers().for_each(parts_.size(), [this](std::size_t part, unsigned /*worker*/) { solve(parts_[part]); });
  std::erase_if(parts_, [](const Part& part) { return !part.state; });
}

void PricedPass::solve(Part& part) const {
  PricedPass pass(run_);
  pass.tree_ = tree_;
  pass.settled_ = settled_;
  pass.price_ = price_;
  pass.thinning_ = thinning_;
  pass.meter_.start(kMostWorkPerStep * static_cast<double>(part.steps.size()));
  State* const state = pass.sweep_.run(pass, *tree_, part.steps);
  if (state == nullptr) return;
  part.common = pass.pointers_.seeds(std::exchange(state->common, 0));
  if (!state->lines.empty()) part.pointers = std::move(pass.pointers_);
  part.state = std::move(*state);
}

/// Of each part, only the step of its root is left.
BigVector<Step> PricedPass::steps_left(std::span<const Step> steps) const {
  BigVector<Step> left;
  const Step* next = steps.data();
  for (const Part& part : parts_) {
    left.insert(left.end(), next, part.steps.data());
    next = &part.steps.back();
  }
  left.insert(left.end(), next, steps.data() + steps.size());
  return left;
}

void PricedPass::take_over(State& state, Part& part) {
  state = std::move(*part.state);
  const BackPointer shift = pointers_.adopt(part.pointers);
  for (Line& line : state.lines) line.pointer += line.pointer == 0 ? 0 : shift;
  part.pointers = {};
}

}  // namespace seedwise::forest
