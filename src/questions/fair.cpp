#include "questions/fair.hpp"

#include <algorithm>
#include <cassert>

#include "base/text.hpp"
#include "questions/fair_search.hpp"
#include "questions/parts.hpp"
#include "questions/question.hpp"
#include "seedwise/error.hpp"
#include "spread/groups.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kMostFairGroups = 100;
/// The plain solve and the scoring of the fair seeds' spread each take this share of delta.
constexpr double kSpreadDeltaShare = 1.0 / 8;

void check_fairness(const Instance& instance, const SolveOptions& options) {
  if (instance.groups.empty()) throw InputError("--fair needs groups.\nName their column of --nodes with --group.");
  if (instance.group_names.size() > kMostFairGroups) {
    throw InputError("--fair takes at most 100 groups, and there are " + std::to_string(instance.group_names.size()) +
                     ".\nJoin the small ones.");
  }
  if (std::ranges::max(group_sizes(instance)) == 0)
    throw InputError("Every node of every group has the value 0, so no group has a share.\nGive values above 0.");
  if (options.reach) throw InputError("Fair seeds have no target.\nLeave out --reach, and give -k or --budget.");
  if (!options.k && !options.budget) {
    throw InputError("The number of seeds is missing.\nGive it with -k, such as -k 10, or give --budget.");
  }
  if (options.method != Method::automatic && options.method != Method::sampling) {
    throw InputError("Fair seeds come from sampling.\nLeave out --method.");
  }
}

void note_worthless_groups(const Instance& instance, std::vector<Note>& notes) {
  const std::vector<double> sizes = group_sizes(instance);
  const auto empty = std::ranges::find(sizes, 0);
  if (empty == sizes.end()) return;
  notes.push_back({Note::Level::warning, "Groups whose nodes all have the value 0, such as " +
                                             in_quotes(instance.group_names[empty - sizes.begin()]) +
                                             ", have no share, and fairness leaves them out."});
}

/// The order, gains and spread of given seeds, from a solve in which they are the only candidates.
Solution scored(Instance instance, std::span<const NodeId> seeds, const SolveOptions& options) {
  instance.roles.assign(instance.node_count(), Instance::Role::barred);
  for (const NodeId node : instance.seeded) instance.roles[node] = Instance::Role::seeded;
  for (const NodeId node : seeds) instance.roles[node] = Instance::Role::candidate;
  instance.candidate_count = static_cast<NodeId>(seeds.size());
  return solve_for_spread(instance, {.k = seeds.size(), .gap = options.gap, .run = options.run});
}

}  // namespace

Solution solve_fairly(const Instance& instance, const SolveOptions& options) {
  Run run(alone(options.run));
  check_fairness(instance, options);
  const double delta = options.run.delta;
  SolveOptions part = options;
  part.fair = false;
  part.run = part_of(run, kSpreadDeltaShare * delta, 0.25);
  const Solution plain = solve_for_spread(instance, part);
  if (plain.status == Status::interrupted) run.stop(Status::interrupted);

  const Request request =
      simplified(instance, {options.k.value_or(instance.candidate_count), options.gap, options.budget});
  Run search(part_of(run, delta, 0.85));
  FairSeeds fair =
      seek_fair_seeds(instance, plain, request, (kSolveDeltaShare - 2 * kSpreadDeltaShare) * delta, search);
  if (search.stop_reason() == Status::interrupted) run.stop(Status::interrupted);

  part.run = part_of(run, kSpreadDeltaShare * delta, 1);
  part.run.rng = mix(part.run.rng + 1);  // The plain solve's samples helped to choose these seeds.
  Solution found = fair.seeds == plain.seeds ? plain : scored(instance, fair.seeds, part);
  assert(std::ranges::is_permutation(found.seeds, fair.seeds));  // The least share was proven for those.
  found.notes = notes_on(instance, options);
  note_worthless_groups(instance, found.notes);
  std::ranges::copy(fair.notes, std::back_inserter(found.notes));
  found.groups = std::move(fair.groups);
  found.upper_bound = std::max(plain.upper_bound, found.spread);
  found.gap = gap_between(found.lower_bound, found.upper_bound);
  found.added_gap = instance.seeded.empty() || found.gap == 0 ? found.gap : 1;
  found.method = Method::sampling;
  found.plain_spread = plain.spread;
  found.least_share = fair.least_share;
  found.least_share_bound = fair.share_bound;
  if (!plain.certain || !fair.certain || !found.certain) mark_sampled(found, delta);
  const double gap = gap_between(fair.least_share, fair.share_bound);
  found.status = run.stop_reason() == Status::interrupted || found.status == Status::interrupted ? Status::interrupted
                 : found.certain && gap <= kOptimalGap                                           ? Status::optimal
                 : gap <= options.gap.value_or(kDefaultGap)                                      ? Status::within_gap
                                                            : search.stop_reason().value_or(Status::bound_stalled);
  found.seconds = run.seconds();
  return found;
}

}  // namespace seedwise
