// An in-star whose root is worth R and may not be seeded. A number's size s is its share of the sum asked for; its leaf
// reaches the root with probability 1 - exp(-s) and is worth (R / e)(c - s), where c is the greatest size. So k leaves
// whose sizes add up to S spread to R(1 - exp(-S)) + (R / e)(kc - S), which is greatest at S = 1 and only there.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/random.hpp"
#include "base/run.hpp"
#include "base/text.hpp"
#include "generate/hardness/parts.hpp"

namespace seedwise {
namespace hardness {
namespace {

constexpr double kRootValue = 100;
constexpr double kSizePrice = kRootValue / std::numbers::e;
/// Any size above 1 rules its number out, and a great one would round its probability to 1.
constexpr double kGreatestSize = 2;
constexpr std::string_view kFewerNumbers = "Use fewer numbers.";

void check_subset_sum(const SubsetSum& question) {
  if (question.numbers.empty()) throw InputError("There is no number to choose from.\nGive at least one.");
  if (question.sum == 0) throw InputError("The sum to reach is 0.\nGive one of 1 or more.");
  if (question.k > question.numbers.size()) {
    throw InputError("-k is " + std::to_string(*question.k) + ", but the list has only " +
                     count_text(question.numbers.size(), "number") + ".");
  }
  const auto leaves = static_cast<double>(question.numbers.size() * (question.k ? 1 : 2));
  check_room(leaves + 1, leaves, kFewerNumbers);
}

/// By leaf. Where any count will do, leaves of size 0 take up the seeds that are left over.
std::vector<double> leaf_sizes(const SubsetSum& question) {
  std::vector<double> sizes(question.numbers.size() * (question.k ? 1 : 2));
  std::ranges::transform(question.numbers, sizes.begin(), [&](std::uint64_t number) {
    return std::min(static_cast<double>(number) / static_cast<double>(question.sum), kGreatestSize);
  });
  return sizes;
}

/// The leaves come first, and the root last.
Network in_star(const std::vector<double>& sizes, std::size_t numbers) {
  NetworkBuilder builder;
  for (std::size_t leaf = 0; leaf < sizes.size(); ++leaf) {
    builder.add_node(leaf < numbers ? "n" + std::to_string(leaf + 1) : "spare" + std::to_string(leaf - numbers + 1));
  }
  const NodeId root = builder.add_node("root");
  for (NodeId leaf = 0; leaf < root; ++leaf) builder.add_edge(leaf, root, -std::expm1(-sizes[leaf]));
  return builder.build();
}

Witness sum_witness(const SubsetSum& question, const std::vector<bool>& chosen) {
  Witness witness;
  __uint128_t sum = 0;
  for (NodeId place = 0; place < question.numbers.size(); ++place) {
    if (!chosen[place]) continue;
    witness.items.push_back(place);
    witness.labels.push_back(std::to_string(question.numbers[place]));
    sum += question.numbers[place];
  }
  witness.valid = sum == question.sum && question.k.value_or(witness.items.size()) == witness.items.size();
  const std::string total = sum > UINT64_MAX ? "over 2^64" : std::to_string(static_cast<std::uint64_t>(sum));
  witness.summary = "A choice of " + count_text(witness.items.size(), "number") + " whose sum is " + total +
                    ", where " + std::to_string(question.sum) + " is asked for.";
  return witness;
}

/// A sum that is off by 1 loses about (R / e) / (2 sum^2).
void warn_of_near_misses(HardInstance& instance, double sum) {
  const double unseen = sum * std::sqrt(2 * kOptimalGap * instance.threshold / kSizePrice);
  if (unseen < 1) return;
  instance.notes.push_back({Note::Level::warning, "Numbers that miss the sum by up to about " +
                                                      number_text(std::floor(unseen)) +
                                                      " come within 1e-9 of the threshold, which counts as optimal."});
}

}  // namespace
}  // namespace hardness

HardInstance subset_sum_instance(const SubsetSum& question) {
  using hardness::kRootValue, hardness::kSizePrice;
  hardness::check_subset_sum(question);
  const std::vector<double> sizes = hardness::leaf_sizes(question);
  const double greatest = std::ranges::max(sizes);
  HardInstance instance{.network = hardness::in_star(sizes, question.numbers.size()),
                        .k = question.k.value_or(question.numbers.size())};
  instance.threshold = kRootValue + kSizePrice * (static_cast<double>(instance.k) * greatest - 2);
  instance.question = "Do " + (question.k ? std::to_string(*question.k) : "some") + " of " +
                      count_text(question.numbers.size(), "number") + " add up to " + std::to_string(question.sum) +
                      "?";
  NodeAttributes& nodes = instance.options.nodes;
  for (const double size : sizes) nodes.value.push_back(kSizePrice * (greatest - size));
  nodes.value.push_back(kRootValue);
  nodes.candidate.assign(sizes.size(), true);
  nodes.candidate.push_back(false);
  hardness::warn_of_near_misses(instance, static_cast<double>(question.sum));
  instance.decode = [question, network = instance.network](std::span<const NodeId> seeds) {
    return hardness::sum_witness(question, hardness::seed_flags(seeds, network));
  };
  return instance;
}

SubsetSum random_subset_sum(std::size_t size, std::uint64_t rng) {
  constexpr std::size_t kMostNumbers = std::size_t{1} << 24;  // Their sum stays within 64 bits.
  if (size < 2 || size > kMostNumbers) {
    throw InputError("-n is " + std::to_string(size) + ", but must be from 2 to " + count_text(kMostNumbers, "number") +
                     ".");
  }
  Random random(rng);
  SubsetSum question{.k = size / 2};
  for (std::size_t left = size, wanted = size / 2; left > 0; --left) {
    question.numbers.push_back(1 + random.below((std::uint64_t{1} << 40) - 1));
    if (random.below(left) >= wanted) continue;
    question.sum += question.numbers.back();
    --wanted;
  }
  return question;
}

}  // namespace seedwise
