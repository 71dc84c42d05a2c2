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
    const std::string page = html_report(problem, solution, reach);
    ASSERT_EQ(occurrences(page, "</title></circle>"), input.nodes) << input.text();
    ASSERT_EQ(occurrences(page, "<circle class=\"seed\""), solution.seeds.size()) << input.text();
    ASSERT_EQ(occurrences(page, "nan") + occurrences(page, "1000000000"), 0) << input.text();
  }
}

TEST(Report, RefusesAnEvaluationWithoutActivation) {
  EXPECT_THROW(html_report(problem_of("a b 1"), Solution{}, Evaluation{}), InputError);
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

}  // namespace
}  // namespace seedwise::testing
