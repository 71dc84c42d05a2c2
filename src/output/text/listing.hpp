#pragma once

#include <string>
#include <vector>

#include "seedwise/compare.hpp"
#include "seedwise/curve.hpp"
#include "seedwise/evaluate.hpp"

namespace seedwise {

/// A table for people, which the terminal and the HTML report share. The first row is the header. In each row the
/// first cell is a rank, the last is the user's own text, and those between are figures.
using Listing = std::vector<std::vector<std::string>>;

/// Of the first `most` seeds, with a column of running totals if `totals` has the spread of the first 0, 1, ... seeds.
Listing seed_listing(const Problem& problem, const Solution& solution, std::size_t most = SIZE_MAX,
                     const std::vector<double>& totals = {});
Listing worth_listing(const Network& network, const Evaluation& evaluation);
Listing curve_listing(const Problem& problem, const Curve& curve);
Listing contender_listing(const Problem& problem, const Comparison& comparison);

Listing group_listing(const std::vector<GroupReach>& groups);
/// Each contender's share of each group; nothing if there are no groups.
Listing group_listing(const Comparison& comparison);
/// With their costs, if the problem has any.
Listing node_listing(const Problem& problem, std::span<const NodeId> nodes, const std::string& heading);

/// The label, after the node's name if it has one.
std::string shown_label(const Problem& problem, NodeId node);

/// The name, and a mark if the seeds are outside the limits.
std::string contender_name(const Contender& contender);
/// "a, b, c and 7 more", with `mark` before each label.
std::string some_labels(const Network& network, const std::vector<NodeId>& nodes, const std::string& mark = "");

}  // namespace seedwise
