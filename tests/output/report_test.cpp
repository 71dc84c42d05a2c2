#include "seedwise/report.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "network/shape.hpp"
#include "output/html/layout.hpp"
#include "output/text/figures.hpp"
#include "support/cases.hpp"

namespace seedwise::testing {
namespace {

double value_of(std::string text) {
  std::erase(text, ',');
  return std::stod(text);
}

TEST(Figures, ReadWell) {
  EXPECT_EQ(figure(1234567.891, 9), "1,234,567.89");
  EXPECT_EQ(figure(1234567.891, 3, Round::down), "1,234,567");
  EXPECT_EQ(figure(4.5, 9), "4.5");
  EXPECT_EQ(figure(0, 4, Round::up), "0");
  EXPECT_EQ(percent(0.999, 12, Round::down), "99.9%");
  EXPECT_EQ(percent(0.94999, 3, Round::down), "94.9%");
  EXPECT_EQ(fixed_figure(1000, 2), "1,000.00");
}

TEST(Figures, NeverRoundABoundTheWrongWay) {
  Random random(1);
  for (int trial = 0; trial < 20000; ++trial) {
    const double short_decimal = (1 + random.below(2000)) * std::pow(10.0, random.below(50) - 25.0);
    const double number =
        trial % 2 == 0 ? short_decimal * random.unit() : std::nextafter(short_decimal, trial % 4 * 1e99 - 1e99);
    const int digits = 1 + random.below(14);
    const double low = value_of(figure(number, digits, Round::down));
    const double high = value_of(figure(number, digits, Round::up));
    ASSERT_TRUE(low <= number && number <= high) << number << " to " << digits << " digits";
    ASSERT_LE(high - low, 1.1 * number * std::pow(10.0, 1 - digits));
  }
}

TEST(Summary, CallsNothingOptimalOrCertainThatIsNot) {
  const Problem problem = problem_of("a b .5");
  Solution solution{.seeds = {0}, .gains = {1.5}, .spread = 1.5, .lower_bound = 1.5, .upper_bound = 1.50000001};
  solution.gap = 1 - solution.lower_bound / solution.upper_bound;
  EXPECT_NE(summary(problem, solution).find("At least 99.99999933% of the best possible, for certain"),
            std::string::npos);
  solution.gap = 0;
  solution.confidence = 1 - 1e-15;
  EXPECT_NE(summary(problem, solution).find("with 99.9999999999% confidence"), std::string::npos);
}

TEST(Summary, GivesSeedsOnePercentageBesideSeededNodes) {
  const Solution solution{
      .seeds = {0}, .gains = {1}, .lower_bound = 98, .upper_bound = 100, .gap = 0.02, .added_gap = 0.25};
  const std::string text = summary(problem_of("a b .5"), solution);
  EXPECT_NE(text.find("At least 75% of the most that seeds could add"), std::string::npos);
  EXPECT_EQ(std::ranges::count(text, '%'), 1);
}

TEST(Summary, DoesNotTakeBoundsThatOnlyRoundAlikeForAFullSaving) {
  const Blocking blocking{.upper_bound = 1e18, .least_spread = 1e18, .least_saving = 1, .most_saving = 2, .gap = 0.5};
  EXPECT_EQ(summary(problem_of("a b .5"), blocking, {}).find("nothing more to save"), std::string::npos);
}

Solution first_candidates(const Problem& problem, const Case& input, std::size_t k) {
  Solution solution{.seeds = input.candidates(), .structure = detect_shape(problem.instance().in.arcs()).structure};
  solution.seeds.resize(std::min(k, solution.seeds.size()));
  solution.gains.assign(solution.seeds.size(), k % 2);
  solution.upper_bound = solution.spread = solution.seeds.size() * (k % 2);
  return solution;
}

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

TEST(Report, DrawsEveryNodeOfASmallNetworkSomewhere) {
  Random random(2);
  for (int trial = 0; trial < 120; ++trial) {
    const Case input = random_case(random, static_cast<Kind>(trial % 6), Model::ic, 1 + random.below(30));
    const Problem problem = input.problem();
    const Solution solution = first_candidates(problem, input, random.below(5));
    const auto reach = evaluate(problem, solution.seeds, {.runs = 10, .activation = true, .run = {.threads = 1}});
    const std::string page = trial % 8 == 0
                                 ? html_report(problem, solution, explain(problem, solution, {.run = {.threads = 1}}))
                                 : html_report(problem, solution, reach);
    ASSERT_EQ(occurrences(page, "</title></circle>"), input.nodes) << input.text();
    ASSERT_EQ(occurrences(page, "<circle class=\"seed\""), solution.seeds.size()) << input.text();
    ASSERT_EQ(occurrences(page, "nan") + occurrences(page, "1000000000"), 0) << input.text();
  }
}

TEST(Report, RefusesAnEvaluationWithoutActivation) {
  EXPECT_THROW(html_report(problem_of("a b 1"), Solution{}, Evaluation{}), InputError);
}

TEST(Report, RefusesTheExplanationOfOtherSeeds) {
  const Problem problem = problem_of("a b 1");
  EXPECT_THROW(html_report(problem, {.seeds = {0}, .gains = {2}}, explain(problem, {.seeds = {1}})), InputError);
}

/// Whether `target` is reached by a path of two edges or more. Forests have one path at most.
bool joined_indirectly(const Case& input, NodeId source, NodeId target) {
  std::multimap<NodeId, NodeId> out;
  for (const auto& edge : input.edges) out.emplace(edge.source, edge.target);
  for (std::vector<NodeId> pending{source}; !pending.empty();) {
    const NodeId node = pending.back();
    pending.pop_back();
    for (auto [next, last] = out.equal_range(node); next != last; ++next) {
      if (next->second == target) return node != source;
      pending.push_back(next->second);
    }
  }
  return false;
}

TEST(Sketch, ShowsOnlyEdgesAndPathsThatExist) {
  Random random(3);
  for (int trial = 0; trial < 12; ++trial) {
    const Case input = random_case(random, static_cast<Kind>(trial % 6), Model::ic, 1500, 3000);
    const Problem problem = input.problem();
    const Solution solution = first_candidates(problem, input, 1 + random.below(70));
    const Sketch sketch = sketch_network(problem.instance(), solution.seeds, {}, 500);
    ASSERT_LE(sketch.nodes.size(), 500);
    ASSERT_TRUE(std::ranges::binary_search(sketch.nodes, solution.seeds.at(0)));
    std::set<std::pair<NodeId, NodeId>> arcs;
    for (const auto& edge : input.edges) arcs.emplace(edge.source, edge.target);
    for (const Sketch::Edge& edge : sketch.edges) {
      const NodeId source = sketch.nodes[edge.source];
      const NodeId target = sketch.nodes[edge.target];
      if (edge.indirect && edge.mutual) continue;  // A path that may change direction on its way.
      ASSERT_TRUE(edge.indirect ? joined_indirectly(input, source, target) : arcs.contains({source, target}));
    }
  }
}

TEST(Sketch, DrawsAnUndirectedTreeAsATree) {
  const Problem problem(network_of("a b .5; b c .5; b d .5", true));
  const Sketch sketch = sketch_network(problem.instance(), {}, {}, 10);
  EXPECT_EQ(sketch.parents, (std::vector<std::size_t>{0, 0, 1, 1}));
  EXPECT_EQ(std::ranges::count(sketch.edges, true, &Sketch::Edge::mutual), 3);
}

TEST(Layout, UnfoldsAGrid) {
  constexpr std::size_t kSide = 20;
  Sketch grid{.nodes = std::vector<NodeId>(kSide * kSide)};
  for (std::size_t i = 0; i < kSide * kSide; ++i) {
    if (i % kSide > 0) grid.edges.push_back({i - 1, i});
    if (i >= kSide) grid.edges.push_back({i - kSide, i});
  }
  const std::vector<Point> points = lay_out_freely(grid, std::vector(grid.nodes.size(), 2.0)).points;
  std::size_t clockwise = 0;
  for (std::size_t i = kSide; i < points.size(); ++i) {
    if (i % kSide == 0) continue;
    const Point across{points[i - 1].x - points[i].x, points[i - 1].y - points[i].y};
    const Point up{points[i - kSide].x - points[i].x, points[i - kSide].y - points[i].y};
    clockwise += across.x * up.y > across.y * up.x ? 1 : 0;
  }
  EXPECT_LT(std::min(clockwise, (kSide - 1) * (kSide - 1) - clockwise), kSide) << "cells are flipped over";
}

}  // namespace
}  // namespace seedwise::testing
