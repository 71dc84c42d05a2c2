#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "output/text/figures.hpp"
#include "seedwise/compare.hpp"
#include "seedwise/curve.hpp"
#include "seedwise/evaluate.hpp"

namespace seedwise {

/// A table for people, which the terminal and the HTML report share. The first row is the header. In each row the
/// first cell is a rank, the last one or two are the user's own text, and those between are figures.
using Listing = std::vector<std::vector<std::string>>;

/// Figures with one number of decimals, which suits the largest of them.
class ColumnStyle {
 public:
  template <class Rows, class Field = std::identity>
  ColumnStyle(const Rows& rows, bool exact, Field field = {}) {
    double largest = 0;
    for (const auto& row : rows) largest = std::max(largest, std::invoke(field, row));
    decimals_ = std::max(decimals_for(largest, exact ? 5 : 3), exact ? 2 : 1);
  }

  [[nodiscard]] std::string nearest(double number) const { return fixed_figure(number, decimals_); }
  [[nodiscard]] std::string down(double number) const { return nearest(std::floor(number * scale()) / scale()); }
  [[nodiscard]] std::string up(double number) const { return nearest(std::ceil(number * scale()) / scale()); }
  [[nodiscard]] std::string interval(double low, double high) const { return down(low) + " to " + up(high); }

 private:
  [[nodiscard]] double scale() const { return std::pow(10.0, decimals_); }

  int decimals_;
};

void drop_column(Listing& listing, const std::string& heading);

/// Of the first `most` seeds, with a column of running totals if `totals` has the spread of the first 0, 1, ... seeds.
Listing seed_listing(const Problem& problem, const Solution& solution, std::size_t most = SIZE_MAX,
                     const std::vector<double>& totals = {});
Listing worth_listing(const Problem& problem, const Evaluation& evaluation);
Listing curve_listing(const Problem& problem, const Curve& curve);

Listing group_listing(const std::vector<GroupReach>& groups);
/// Each contender's share of each group; nothing if there are no groups.
Listing group_listing(const Comparison& comparison);
/// With their costs, if the problem has any.
Listing node_listing(const Problem& problem, std::span<const NodeId> nodes, const std::string& heading);

/// The node's name, or its label if it has none.
std::string shown_name(const Problem& problem, NodeId node);
/// The label, after the node's name if it has one.
std::string shown_label(const Problem& problem, NodeId node);

/// "a, b, c and 7 more", with `mark` before each label.
std::string some_labels(const Problem& problem, const std::vector<NodeId>& nodes, const std::string& mark = "");

}  // namespace seedwise
