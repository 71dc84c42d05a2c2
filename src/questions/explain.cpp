#include "seedwise/explain.hpp"

#include <algorithm>

#include "methods/common/request.hpp"
#include "questions/parts.hpp"
#include "questions/setting.hpp"
#include "questions/spending.hpp"
#include "spread/audiences.hpp"
#include "spread/substitutes.hpp"

namespace seedwise {
namespace {

constexpr Allowance kAudienceAllowance{100, 20'000, 80'000'000};
constexpr std::size_t kNodesNamed = 5;

/// Runs `work` in a share of the time that is left. A limit that ends only this part shows in `status`.
void in_part(Run& run, double time_share, Status& status, const std::function<void(Run&)>& work) {
  Run part(part_of(run, run.options().delta, time_share));
  part.attempt([&] { work(part); });
  if (part.stop_reason() == Status::interrupted) run.stop(Status::interrupted);
  status = std::max(status, part.stop_reason().value_or(status));
}

std::vector<SeedRole> roles_of(const Instance& instance, std::span<const NodeId> seeds, const Audiences& audiences) {
  std::vector<SeedRole> roles;
  for (const NodeId seed : seeds) roles.push_back({seed});
  const auto part = [&](NodeId node) { return instance.value(node) * audiences.chance[node]; };
  for (NodeId node = 0; node < audiences.owner.size(); ++node) {
    if (audiences.owner[node] < 0) continue;
    SeedRole& role = roles[audiences.owner[node]];
    role.audience += part(node);
    if (node == role.seed || part(node) == 0) continue;
    role.reaches.insert(std::ranges::upper_bound(role.reaches, part(node), std::greater{}, part), node);
    if (role.reaches.size() > kNodesNamed) role.reaches.pop_back();
  }
  for (SeedRole& role : roles) {
    for (const NodeId node : role.reaches) role.chances.push_back(audiences.chance[node]);
  }
  return roles;
}

Vacancies vacancies_of(const Instance& instance, std::span<const NodeId> seeds, const SolveOptions& options) {
  const double cost = instance.cost_of(seeds);
  const double limit = Request{.budget = options.reach ? cost : options.budget}.spending_limit();
  Vacancies vacancies{seeds};
  for (const NodeId seed : seeds) vacancies.most_cost.push_back(limit - cost + instance.cost(seed));
  return vacancies;
}

void add_substitutes(const Setting& setting, const Vacancies& vacancies, Explanation& found, Run& run) {
  const Instance& instance = setting.instance();
  std::vector<Substitute> best;
  in_part(run, 0.5, found.status,
          [&](Run& part) { best = exact_substitutes(instance, setting.shape(), vacancies, part); });
  found.exact_losses = !best.empty();
  std::vector<std::vector<NodeId>> lists;
  if (best.empty() && !run.should_stop()) {
    in_part(run, 0.3, found.status, [&](Run& part) { lists = shortlist_substitutes(instance, vacancies, part); });
  }
  if (!lists.empty()) {
    in_part(run, 0.4, found.status, [&](Run& part) { narrow_shortlists(instance, vacancies.seeds, lists, part); });
    in_part(run, 1, found.status, [&](Run& part) { best = score_substitutes(instance, vacancies.seeds, lists, part); });
  }
  for (std::size_t i = 0; i < best.size(); ++i) {
    SeedRole& role = found.roles[i];
    if (best[i].node != kNoNode) role.substitute = best[i].node;
    role.worth = best[i].worth;
    role.loss = best[i].loss;
    role.loss_error = best[i].loss_error;
  }
}

void note_early_end(Explanation& found) {
  if (found.status == Status::within_gap) return;
  const std::string cause = found.status == Status::time_limit     ? "The time limit"
                            : found.status == Status::memory_limit ? "The memory limit"
                                                                   : "An interruption";
  found.notes.push_back({Note::Level::warning, cause + " cut short the work on audiences and substitutes, so they " +
                                                   "are rough or missing. The proof does not rest on them."});
}

}  // namespace

Explanation explain(const Problem& problem, const Solution& solution, const SolveOptions& options) {
  Run run(alone(options.run));
  Explanation found;
  const std::vector<NodeId> seeds = distinct_seeds(problem, solution.seeds, found.notes);
  if (seeds.size() != solution.seeds.size()) throw InputError("A seed is listed twice.\nGive a result of `solve`.");
  const Setting setting(problem);
  const Instance& instance = setting.instance();
  Audiences audiences;
  in_part(run, 0.4, found.status,
          [&](Run& part) { audiences = find_audiences(instance, setting.shape(), seeds, kAudienceAllowance, part); });
  found.roles = roles_of(instance, seeds, audiences);
  found.exact_chances = audiences.exact;
  found.low = audiences.percentile(0.05);
  found.median = audiences.percentile(0.5);
  found.high = audiences.percentile(0.95);
  found.runs = audiences.totals.size();
  found.activation = std::move(audiences.chance);
  found.owner = std::move(audiences.owner);
  found.cost = instance.cost_of(seeds);
  found.cost_per_node = cost_per_node(instance, solution);
  if (!seeds.empty()) add_substitutes(setting, vacancies_of(instance, seeds, options), found, run);
  found.status = std::max(found.status, run.stop_reason().value_or(found.status));
  if (solution.least_share) found.notes.push_back({Note::Level::info, kUnfairWords});
  note_early_end(found);
  found.seconds = run.seconds();
  return found;
}

}  // namespace seedwise
