#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "base/run.hpp"
#include "methods/common/request.hpp"
#include "network/instance.hpp"
#include "network/shape.hpp"
#include "seedwise/curve.hpp"

namespace seedwise {

/// What a problem may have that not every method honours. A method lists those that it does, and is never given
/// another.
enum Feature : unsigned {
  kBudget = 1U << 0,
  kDeadline = 1U << 1,
  kOtherModel = 1U << 2,  ///< A model for which no formula gives the spread.
  kAttendance = 1U << 3,
};

/// What a method is chosen by.
struct Circumstances {
  const Instance& instance;
  const Shape& shape;
  bool has_budget = false;
  std::optional<double> time_limit;
  std::optional<std::size_t> k;  ///< Empty where no question is asked yet.
};

struct MethodEntry {
  Method id;
  std::string_view name;
  std::string_view gloss;
  unsigned features = 0;
  /// Whether `auto` should take it, if no earlier one will do. Null for a method that runs only when it is named.
  bool (*suits)(const Circumstances&) = nullptr;
  /// Throws InputError if the network's shape is not one that it takes.
  Solution (*solve)(const Instance&, const Shape&, const Request&, Run&) = nullptr;
  /// For every k at once, with no budget. Where it is null or gives nothing, each k is solved on its own.
  std::optional<Curve> (*curve)(const Instance&, const Shape&, const Request&, Run&) = nullptr;
  double (*default_gap)(const Instance&, const Shape&) = [](const Instance&, const Shape&) { return kDefaultGap; };
  /// The fewest seeds that are proven to reach a target, with `least_cost`. Where it is null or gives nothing, or its
  /// answer falls short, numbers of seeds are tried one by one.
  std::optional<Solution> (*reach)(const Instance&, const Shape&, const Request&, double target, Run&) = nullptr;
};

/// In the order of `Method`. `auto` takes the first that suits.
std::span<const MethodEntry> method_table();

inline const MethodEntry& method_entry(Method method) { return method_table()[static_cast<std::size_t>(method)]; }

/// The method that is named, or else the strongest that suits. Throws InputError if it lacks a feature.
const MethodEntry& choose_method(const Circumstances& circumstances, Method named = Method::automatic);

}  // namespace seedwise
