#include <gmock/gmock.h>

#include "methods/sampling/sampling.hpp"
#include "methods/sampling/solve_rounds.hpp"
#include "methods/sampling/thread_ranks.hpp"
#include "support/oracle.hpp"
#include "support/unused_arcs.hpp"

namespace seedwise {
namespace {

using namespace seedwise::testing;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// Large enough that every rank gets blocks of samples.
Case branching_case(NodeId nodes, double p) {
  Random random(21);
  Case made{.nodes = nodes};
  for (NodeId node = 1; node < nodes; ++node) {
    const auto parent = static_cast<NodeId>(random.below(random.below(node) + 1));
    made.edges.insert(made.edges.end(), {{node, parent, p}, {parent, node, p}});
  }
  made.edges.insert(made.edges.end(), {{nodes - 1, nodes - 2, p},
                                       {nodes - 2, nodes - 3, p},
                                       {nodes - 3, nodes - 1, p}});  // No tree, so that it is sampled.
  for (NodeId node = 0; node < nodes; ++node) made.attributes.cost.push_back(1 + 9 * random.unit());
  return made;
}

/// Every figure of a solution or, without a budget or a target, of a curve too.
std::vector<double> figures_of(const Problem& problem, const SolveOptions& options, bool with_curve) {
  const Solution found = solve(problem, options);
  std::vector<double> figures{found.spread, found.lower_bound, found.upper_bound, static_cast<double>(found.status)};
  figures.insert(figures.end(), found.seeds.begin(), found.seeds.end());
  figures.insert(figures.end(), found.gains.begin(), found.gains.end());
  if (!with_curve) return figures;
  for (const CurvePoint& point : curve(problem, options).points) {
    figures.insert(figures.end(), {point.lower_bound, point.upper_bound, static_cast<double>(point.added.at(0))});
  }
  return figures;
}

/// The ranks have different numbers of threads.
void expect_as_alone(const Problem& problem, const SolveOptions& options, unsigned count, bool with_curve) {
  const std::vector<double> alone = figures_of(problem, options, with_curve);
  const auto errors = on_ranks(count, [&](Ranks& ranks, ThreadCollectives&) {
    SolveOptions shared = options;
    shared.run.ranks = &ranks;
    shared.run.threads = 1 + ranks.rank() % 2;
    EXPECT_EQ(figures_of(problem, shared, with_curve), alone) << "rank " << ranks.rank() << " of " << count;
  });
  EXPECT_THAT(errors, Each(""));
}

TEST(Ranks, GiveTheAnswerOfOneProcessOnTinyNetworks) {
  Random random(22);
  for (int trial = 0; trial < trial_count(200) && !HasFailure(); ++trial) {
    Case given = random_case(random, Kind::cyclic, random.chance(0.5) ? Model::ic : Model::lt, 3 + random.below(8), 5);
    draw_costs(given, random);
    SolveOptions options{.k = random.below(4), .gap = 0.05, .method = Method::sampling, .run = {.rng = random.next()}};
    if (trial % 3 == 0) options.budget = 10 * random.unit();
    SCOPED_TRACE(given.text());
    expect_as_alone(given.problem(), options, 1 + trial % 4, !options.budget);
  }
}

TEST(Ranks, GiveTheAnswerOfOneProcessWithAnyThreads) {
  const Problem small_cascades = branching_case(600, 0.3).problem();
  expect_as_alone(small_cascades, {.k = 12, .gap = 0.15}, 3, true);
  expect_as_alone(small_cascades, {.gap = 0.15, .budget = 40}, 2, false);
  expect_as_alone(small_cascades, {.gap = 0.2, .reach = 60}, 2, false);
  expect_as_alone(branching_case(600, 0.9).problem(), {.k = 5, .gap = 0.1}, 3, true);
}

TEST(Ranks, StoreTheirShareOfTheSamples) {
  const Problem problem = branching_case(600, 0.3).problem();
  on_ranks(3, [&](Ranks& ranks, ThreadCollectives&) {
    seedwise::Run run({.threads = 1, .ranks = &ranks});
    sampling::Sampler sampler(problem.instance(), run);
    sampling::RrSets sets(sampler, run);
    EXPECT_TRUE(sets.grow(1000) && sets.grow(100'000));
    double own = 0;
    for (const auto piece : sets.store().pieces()) {
      for (const Batch& batch : piece) own += static_cast<double>(batch.size);
    }
    EXPECT_NEAR(own / static_cast<double>(sets.store().entries()), 1.0 / 3, 0.03);
  });
}

/// Sums that lacked a rank's part would give an upper bound far too low.
TEST(Ranks, KeepTheirBoundsWhereverOneIsStopped) {
  const Problem problem = branching_case(150, 0.35).problem();
  const Request request{.k = 6, .gap = 0.06};
  const Shape shape = detect_shape(problem.instance().in.arcs());
  const Curve truth = curve(problem, {.k = request.k, .gap = 0.03});
  for (const bool as_curve : {false, true}) {
    int stops = 0;
    for (int due = 1, exchanges = 1; due <= exchanges; due += 1000 / trial_count(400)) {
      const auto errors = on_ranks(2, [&](Ranks& ranks, ThreadCollectives& collectives) {
        seedwise::Run run({.threads = 1, .ranks = &ranks});
        collectives.after_gather = [&] {
          if (ranks.rank() == due / 2 % 2U && ranks.exchanges() == std::uint64_t(due)) run.stop(Status::memory_limit);
        };
        std::vector<CurvePoint> points;
        if (as_curve) {
          points = curve_by_sampling(problem.instance(), shape, request, run)->points;
        } else {
          const Solution found = solve_by_sampling(problem.instance(), shape, request, run);
          points.push_back({found.seeds.size(), found.spread, found.lower_bound, found.upper_bound});
        }
        for (const CurvePoint& point : points) {
          EXPECT_GE(point.upper_bound, truth.points.at(point.k - 1).lower_bound) << due;
          EXPECT_LE(point.lower_bound, truth.points.at(point.k - 1).upper_bound) << due;
        }
        if (ranks.rank() > 0) return;
        stops += run.stop_reason() == Status::memory_limit;
        exchanges = run.stop_reason() ? 2 * due + 100 : 0;
      });
      EXPECT_THAT(errors, Each(""));
    }
    EXPECT_GE(stops, 3);
  }
}

TEST(Ranks, ReportAFailureOnOne) {
  const Problem problem = branching_case(50, 0.3).problem();
  const auto errors = on_ranks(3, [&](Ranks& ranks, ThreadCollectives&) {
    if (ranks.rank() == 1) throw InputError("No such file.");
    solve(problem, {.k = 2, .run = {.threads = 1, .ranks = &ranks}});
  });
  EXPECT_THAT(errors, ElementsAre("Rank 1: No such file.", "No such file.", "Rank 1: No such file."));
}

TEST(Ranks, RefuseProblemsThatDiffer) {
  const std::vector<std::function<void(Case&, SolveOptions&)>> changes{
      [](Case& given, SolveOptions&) { given.edges.back().p = 0.31; },
      [](Case& given, SolveOptions&) { given.attributes.cost[7] = 0; },
      [](Case& given, SolveOptions&) { given.attributes.value.assign(given.nodes, 2); },
      [](Case& given, SolveOptions&) { given.steps = 3; },
      [](Case& given, SolveOptions&) { given.edges.clear(); },
      [](Case&, SolveOptions& options) { options.run.rng = 2; },
      [](Case&, SolveOptions& options) { options.k = 3; }};
  for (const auto& change : changes) {
    const auto errors = on_ranks(2, [&](Ranks& ranks, ThreadCollectives&) {
      Case given = branching_case(50, 0.3);
      SolveOptions options{.k = 2, .run = {.threads = 1, .ranks = &ranks}};
      if (ranks.rank() == 1) change(given, options);
      solve(given.problem(), options);
    });
    EXPECT_THAT(errors, Each(HasSubstr("not solving the same problem")));
  }
}

/// The arcs lie behind 2^32 unused ones, whose pages are never touched.
TEST(Offsets, PastFourBillionArcsGiveTheSameAnswer) {
  constexpr ArcId kUnused = (ArcId{1} << 32) - 300;
#if !defined(NDEBUG)
  GTEST_SKIP() << "a debug build would visit each unused arc";
#endif
  const Problem problem = branching_case(600, 0.3).problem();
  const Adjacency& arcs = problem.instance().in.arcs();
  const auto bounds_with = [&](ArcId unused) {
    Instance instance = problem.instance();
    instance.in = {behind_unused_arcs(arcs, unused), BigVector<double>(600, 0.3), true};
    seedwise::Run run({.threads = 1});
    const Solution found = solve_by_sampling(instance, {}, {.k = 5, .gap = 0.1}, run);
    return std::tuple(found.seeds, found.lower_bound, found.upper_bound);
  };
  try {
    EXPECT_EQ(bounds_with(kUnused),
              bounds_with(kUnused / 256));  // Both large, as a small network is sampled otherwise.
  } catch (const std::bad_alloc&) {
    GTEST_SKIP() << "this machine does not lend 16 GiB of addresses";
  }
}

}  // namespace
}  // namespace seedwise
