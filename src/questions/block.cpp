#include <algorithm>

#include "base/text.hpp"
#include "methods/blocking/blocking.hpp"
#include "questions/parts.hpp"
#include "questions/question.hpp"
#include "seedwise/error.hpp"
#include "seedwise/outbreak.hpp"

namespace seedwise {
namespace {

void check_blocking(const Instance& instance, const SolveOptions& options) {
  if (options.reach) throw InputError("Blocking has no target.\nLeave out --reach, and give -k or --budget.");
  if (options.method != Method::automatic && options.method != Method::sampling) {
    throw InputError("The nodes to block come from sampling.\nLeave out --method.");
  }
  if (!instance.attendance.empty()) {
    throw InputError(
        "Sources are sure to spread, and blocked nodes sure not to.\nLeave out --attend, and any column of that name.");
  }
  if (!options.k && !options.budget) {
    throw InputError("The number of nodes to block is missing.\nGive it with -k, such as -k 10, or give --budget.");
  }
  check_options(options);
}

Instance with_sources(Instance instance, std::span<const NodeId> sources) {
  instance.roles.resize(instance.node_count(), Instance::Role::candidate);
  for (const NodeId source : sources) {
    if (instance.is_candidate(source)) --instance.candidate_count;
    if (!instance.is_seeded(source)) instance.seeded.push_back(source);
    instance.roles[source] = Instance::Role::seeded;
  }
  std::ranges::sort(instance.seeded);
  return instance;
}

}  // namespace

Blocking block(const Problem& problem, std::span<const NodeId> sources, const SolveOptions& options) {
  Run run(alone(options.run));
  check_blocking(problem.instance(), options);
  std::vector<Note> notes;
  const Instance instance = with_sources(problem.instance(), distinct_seeds(problem, sources, notes));
  std::ranges::copy(notes_on(instance, options), std::back_inserter(notes));
  const Request request =
      simplified(instance, {options.k.value_or(instance.candidate_count), options.gap, options.budget});

  Blocking found = block_by_sampling(instance, request, run);
  found.cost = instance.cost_of(found.blocked);
  if (!found.certain) mark_sampled(found, options.run.delta);
  found.status = run.stop_reason() == Status::interrupted    ? Status::interrupted
                 : found.certain && found.gap <= kOptimalGap ? Status::optimal
                 : found.gap <= options.gap.value_or(kDefaultBlockingGap)
                     ? Status::within_gap
                     : run.stop_reason().value_or(Status::bound_stalled);
  if (found.status == Status::bound_stalled && found.gap > kDefaultBlockingGap) {
    notes.push_back({Note::Level::warning,
                     "The bound is weak here, as it is where an outbreak has many ways to spread, or is mostly tiny "
                     "beside the network. The nodes may be much better than is proven. A smaller --gap allows more "
                     "work, which helps in the second case."});
  }
  found.notes.insert(found.notes.begin(), notes.begin(), notes.end());
  found.seconds = run.seconds();
  return found;
}

}  // namespace seedwise
