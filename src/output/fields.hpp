#pragma once

// The fields of every options struct and result, listed once. JSON and Python's dicts are made from these lists.

#include <string_view>

#include "output/read_fields.hpp"
#include "seedwise/outbreak.hpp"
#include "seedwise/seedwise.hpp"

namespace seedwise {

/// Marks a field of node numbers, which JSON has as labels.
struct AsLabels {};
/// Marks a field that JSON has in another form, or not at all.
struct NotInJson {};

template <class Visit>
void visit_fields(NodeAttributes& o, Visit field) {
  field("value", o.value), field("candidate", o.candidate), field("seeded", o.seeded), field("cost", o.cost);
  field("attend", o.attend), field("group", o.group), field("name", o.name);
}
template <class Visit>
void visit_fields(ProblemOptions& o, Visit field) {
  field("model", o.model), field("prob", o.prob), field("nodes", o.nodes), field("rng", o.rng), field("steps", o.steps);
  field("recovery", o.recovery), field("rate", o.rate), field("attend", o.attend);
}
template <class Visit>
void visit_fields(RunOptions& o, Visit field) {
  field("delta", o.delta), field("rng", o.rng), field("threads", o.threads);
  field("time_limit", o.time_limit), field("memory_limit", o.memory_limit);
}
template <class Visit>
void visit_fields(SolveOptions& o, Visit field) {
  field("k", o.k), field("budget", o.budget), field("reach", o.reach);
  field("gap", o.gap), field("method", o.method), field("fair", o.fair), visit_fields(o.run, field);
}
template <class Visit>
void visit_fields(EvaluateOptions& o, Visit field) {
  field("precision", o.precision), field("runs", o.runs), field("simulate", o.simulate);
  field("activation", o.activation), field("worth", o.worth), field("blocked", o.blocked), visit_fields(o.run, field);
}
template <class Visit>
void visit_fields(Note& o, Visit field) {
  field("level", o.level), field("text", o.text);
}
template <class Visit>
void visit_fields(GroupReach& o, Visit field) {
  field("name", o.name), field("size", o.size), field("spread", o.spread), field("share", o.share);
  field("lower_bound", o.lower_bound), field("upper_bound", o.upper_bound);
}
template <class Visit>
void visit_fields(Solution& o, Visit field) {
  field("seeds", o.seeds, AsLabels{}), field("gains", o.gains), field("spread", o.spread), field("exact", o.exact);
  field("exact_gains", o.exact_gains), field("lower_bound", o.lower_bound), field("upper_bound", o.upper_bound);
  field("gap", o.gap), field("added_gap", o.added_gap), field("certain", o.certain), field("confidence", o.confidence);
  field("cost", o.cost), field("least_cost", o.least_cost), field("status", o.status), field("method", o.method);
  field("structure", o.structure), field("tree", o.tree), field("seconds", o.seconds, NotInJson{}),
      field("notes", o.notes, NotInJson{});
  field("groups", o.groups), field("least_share", o.least_share), field("least_share_bound", o.least_share_bound);
  field("plain_spread", o.plain_spread);
}
template <class Visit>
void visit_fields(CurvePoint& o, Visit field) {
  field("k", o.k), field("spread", o.spread), field("lower_bound", o.lower_bound), field("upper_bound", o.upper_bound);
  field("added", o.added, AsLabels{}), field("removed", o.removed, AsLabels{});
}
template <class Visit>
void visit_fields(Curve& o, Visit field) {
  field("points", o.points), field("exact", o.exact), field("gap", o.gap), field("added_gap", o.added_gap);
  field("certain", o.certain), field("confidence", o.confidence), field("status", o.status), field("method", o.method);
  field("structure", o.structure), field("tree", o.tree), field("seconds", o.seconds, NotInJson{}),
      field("notes", o.notes, NotInJson{});
}
template <class Visit>
void visit_fields(SeedSet& o, Visit field) {
  field("name", o.name), field("seeds", o.seeds);
}
template <class Visit>
void visit_fields(Contender& o, Visit field) {
  field("name", o.name), field("seeds", o.seeds, AsLabels{}), field("cost", o.cost), field("spread", o.spread);
  field("lower_bound", o.lower_bound), field("upper_bound", o.upper_bound);
  field("share", o.share), field("allowed", o.allowed), field("groups", o.groups);
  field("overlap", o.overlap), field("breaks", o.breaks);
}
template <class Visit>
void visit_fields(Comparison& o, Visit field) {
  field("solution", o.solution, NotInJson{}), field("contenders", o.contenders), field("exact", o.exact),
      field("certain", o.certain);
  field("confidence", o.confidence), field("status", o.status), field("seconds", o.seconds, NotInJson{}),
      field("notes", o.notes, NotInJson{});
}
template <class Visit>
void visit_fields(SeedWorth& o, Visit field) {
  field("seed", o.seed, AsLabels{}), field("worth", o.worth);
  field("lower_bound", o.lower_bound), field("upper_bound", o.upper_bound);
}
template <class Visit>
void visit_fields(Evaluation& o, Visit field) {
  field("worth", o.worth), field("certain", o.certain);
  field("spread", o.spread), field("exact", o.exact), field("lower_bound", o.lower_bound);
  field("upper_bound", o.upper_bound), field("confidence", o.confidence), field("status", o.status);
  field("runs", o.runs), field("groups", o.groups), field("activation", o.activation, NotInJson{}),
      field("seconds", o.seconds, NotInJson{}), field("notes", o.notes, NotInJson{});
}
template <class Visit>
void visit_fields(SeedRole& o, Visit field) {
  field("seed", o.seed, AsLabels{}), field("audience", o.audience), field("reaches", o.reaches, AsLabels{});
  field("chances", o.chances), field("worth", o.worth), field("substitute", o.substitute, AsLabels{});
  field("loss", o.loss), field("loss_error", o.loss_error);
}
template <class Visit>
void visit_fields(Explanation& o, Visit field) {
  field("roles", o.roles), field("exact_chances", o.exact_chances), field("exact_losses", o.exact_losses);
  field("low", o.low), field("median", o.median), field("high", o.high), field("runs", o.runs), field("cost", o.cost);
  field("cost_per_node", o.cost_per_node), field("status", o.status);
  field("activation", o.activation, NotInJson{}), field("owner", o.owner, NotInJson{});
  field("seconds", o.seconds, NotInJson{}), field("notes", o.notes, NotInJson{});
}
template <class Visit>
void visit_fields(Inspection& o, Visit field) {
  field("structure", o.structure), field("tree", o.tree), field("method", o.method), field("exact", o.exact);
  field("candidates", o.candidates), field("seeded", o.seeded), field("obstacles", o.obstacles);
}
template <class Visit>
void visit_fields(ScenarioScore& o, Visit field) {
  field("name", o.name), field("spread", o.spread), field("lower_bound", o.lower_bound);
  field("upper_bound", o.upper_bound), field("share", o.share);
  field("own_seeds", o.own_seeds, AsLabels{}), field("own_spreads", o.own_spreads);
}
template <class Visit>
void visit_fields(RobustSolution& o, Visit field) {
  field("seeds", o.seeds, AsLabels{}), field("cost", o.cost), field("worst_share", o.worst_share);
  field("share_bound", o.share_bound), field("scenarios", o.scenarios), field("certain", o.certain);
  field("confidence", o.confidence), field("status", o.status);
  field("seconds", o.seconds, NotInJson{}), field("notes", o.notes, NotInJson{});
}
template <class Visit>
void visit_fields(Blocking& o, Visit field) {
  field("blocked", o.blocked, AsLabels{}), field("sources", o.sources, AsLabels{}), field("cost", o.cost);
  field("spread", o.spread), field("lower_bound", o.lower_bound), field("upper_bound", o.upper_bound);
  field("unblocked", o.unblocked), field("least_spread", o.least_spread), field("least_saving", o.least_saving);
  field("most_saving", o.most_saving), field("gap", o.gap), field("by_degree", o.by_degree, AsLabels{});
  field("degree_spread", o.degree_spread), field("certain", o.certain), field("confidence", o.confidence);
  field("status", o.status), field("seconds", o.seconds, NotInJson{}), field("notes", o.notes, NotInJson{});
}
template <class Visit>
void visit_fields(Detection& o, Visit field) {
  field("sensors", o.sensors, AsLabels{}), field("gains", o.gains), field("cost", o.cost), field("chance", o.chance);
  field("exact", o.exact), field("lower_bound", o.lower_bound), field("upper_bound", o.upper_bound);
  field("gap", o.gap), field("certain", o.certain), field("confidence", o.confidence), field("status", o.status);
  field("method", o.method), field("seconds", o.seconds, NotInJson{}), field("notes", o.notes, NotInJson{});
}
template <class Visit>
void visit_fields(Holdout& o, Visit field) {
  field("cases", o.cases), field("log_loss", o.log_loss), field("constant_log_loss", o.constant_log_loss);
  field("predicted", o.predicted), field("observed", o.observed);
}
template <class Visit>
void visit_fields(Learned& o, Visit field) {
  field("items", o.items), field("adoptions", o.adoptions), field("explained", o.explained),
      field("outside", o.outside);
  field("tried_edges", o.tried_edges), field("constant", o.constant), field("shrinkage", o.shrinkage);
  field("holdout", o.holdout), field("status", o.status);
  field("seconds", o.seconds, NotInJson{}), field("notes", o.notes, NotInJson{});
}
template <class Visit>
void visit_fields(ReportContext& o, Visit field) {
  field("name", o.name), field("command", o.command), field("options", o.options), field("notes", o.notes);
  field("title", o.title);
}

template <class Visit>
void visit_fields(GadgetOptions& o, Visit field) {
  field("weight", o.weight), field("compact", o.compact);
}

template <class T>
concept Record = requires(T& value) { visit_fields(value, [](const char*, auto&, auto...) {}); };
template <class T>
concept OptionalRecord = Record<typename T::value_type> && requires(T& value) { value.has_value(); };
template <class T>
concept RecordList = Record<typename T::value_type> && !OptionalRecord<T>;

inline std::string_view to_string(Note::Level level) { return level == Note::Level::warning ? "warning" : "info"; }

}  // namespace seedwise
