// A program as it could be written against release 1, with its public headers only. It is never edited.

#include <gtest/gtest.h>

#include <filesystem>
#include <sstream>

#include "seedwise/seedwise.hpp"

namespace {

namespace sw = seedwise;

sw::Network chain() {
  sw::NetworkBuilder builder;
  const sw::NodeId first = builder.add_node("a");
  builder.add_edge(first, builder.add_node("b"), 0.5);
  builder.add_edge("b", "c", 0.5);
  builder.add_edge("d", "e", 0.25);
  return builder.build(false);
}

TEST(Release1, OptionsKeepTheOrderOfTheirFields) {
  const sw::NodeAttributes nodes{{1, 1, 4, 1, 1}, {true, true, false, true, true}, {}, {2, 1, 1, 1, 1}};
  const sw::Problem problem(chain(), {sw::Model::lt, "", nodes, sw::kDefaultRng, 1});
  const sw::RunOptions run{0.01, 7, 1, 60.0, std::uint64_t{1} << 40, [](const sw::Progress&) { return true; }};
  const sw::Solution solution = sw::solve(problem, {2, 0.0, sw::Method::forest, run, 1.0, std::nullopt});
  EXPECT_EQ(solution.seeds, std::vector<sw::NodeId>{1});
  EXPECT_DOUBLE_EQ(solution.spread, 3);
  const sw::Evaluation evaluation = sw::evaluate(problem, solution.seeds, {std::nullopt, 64, true, true, true, run});
  EXPECT_EQ(evaluation.runs, 64);
  EXPECT_EQ(evaluation.activation.size(), 5);
  EXPECT_EQ(evaluation.worth.at(0).seed, 1);
}

TEST(Release1, ResultsKeepTheirFields) {
  const sw::Problem problem(chain());
  const sw::Solution found = sw::solve(problem, {.k = 1});
  const sw::Solution copy{found.seeds,       found.gains,   found.spread,     found.exact,  found.lower_bound,
                          found.upper_bound, found.gap,     found.confidence, found.status, found.method,
                          found.structure,   found.seconds, found.notes,      found.cost,   found.least_cost};
  EXPECT_EQ(sw::summary(problem, copy), sw::summary(problem, found));
  EXPECT_EQ(sw::to_string(found.status), "optimal");
  EXPECT_EQ(found.method, sw::parse_method("forest"));
  EXPECT_EQ(found.structure, sw::Structure::out_forest);
  EXPECT_EQ(problem.model(), sw::parse_model("ic"));
  EXPECT_EQ(problem.network().label(found.seeds.at(0)), "a");

  const sw::Curve curve = sw::curve(problem, {.k = 2});
  const auto& [k, spread, lower, upper, added, removed] = curve.points.at(1);
  EXPECT_EQ(std::tuple(k, spread, lower, upper, added.size(), removed.size()), std::tuple(2, 3, 3, 3, 1, 0));
  const sw::Comparison comparison = sw::compare(problem, {.k = 1}, {{"mine", {3}}});
  EXPECT_DOUBLE_EQ(comparison.contenders.back().share, 1.25 / 1.75);
  EXPECT_EQ(sw::inspect(problem).candidates, 5);

  const sw::ReportContext context{"name", "command", {.k = 1}, {{sw::Note::Level::info, "remark"}}};
  const sw::Evaluation reach = sw::evaluate(problem, found.seeds, {.activation = true});
  for (const std::string& page :
       {sw::html_report(problem, found, reach, context), sw::html_report(problem, curve, context),
        sw::html_report(problem, comparison, context)}) {
    EXPECT_NE(page.find("remark"), std::string::npos);
  }
  std::ostringstream tables;
  sw::write_activation(tables, problem.network(), reach);
  sw::write_curve(tables, curve);
  sw::write_comparison(tables, comparison);
  EXPECT_TRUE(tables.str().starts_with("id,probability\n"));
  EXPECT_THROW(sw::solve(problem, {}), sw::InputError);
}

TEST(Release1, FilesAreWrittenAndReadBack) {
  const std::filesystem::path edges = testing::TempDir() + "release-1-edges.txt";
  const std::filesystem::path seeds = testing::TempDir() + "release-1-seeds.csv";
  sw::write_file(edges, [](std::ostream& out) {
    sw::generate({"path", 4, std::nullopt, false, std::nullopt}, [&](std::string_view piece) { out << piece; });
  });
  const sw::Network network = sw::read_network(edges, {"", "", "", "", true, false, {}, 1});
  const sw::Problem problem(network, {.model = sw::Model::lt, .prob = "0.9"});
  sw::write_file(seeds, [&](std::ostream& out) { sw::write_seeds(out, network, sw::solve(problem, {.k = 1})); });
  std::vector<sw::Note> notes;
  EXPECT_EQ(sw::read_seeds(seeds, network, notes).at(0), network.find("3"));
  std::ostringstream program;
  sw::write_lp(program, problem, {.k = 1});
  EXPECT_NE(program.str().find(sw::lp_variable(network, 0)), std::string::npos);
  std::filesystem::remove(edges);
  std::filesystem::remove(seeds);
}

TEST(Release1, HardInstancesDecode) {
  const sw::HardInstance hard = sw::subset_sum_instance({{3, 5, 9}, 8, 2});
  const sw::Solution found = sw::solve(sw::Problem(hard.network, hard.options), {.k = hard.k, .gap = 0.0});
  EXPECT_TRUE(hard.decode(found.seeds).valid);
  EXPECT_GT(sw::three_sat_instance({3, {{1, 2, 3}}}, {2, true}).threshold, 0);
  EXPECT_GT(sw::max_coverage_instance({{"set", {"x"}}}, 1).threshold, 0);
  EXPECT_GT(sw::vertex_cover_instance(chain(), 2).threshold, 0);
}

}  // namespace
