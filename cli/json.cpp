#include "json.hpp"

#include <nlohmann/json.hpp>

#include "seedwise/version.hpp"

namespace seedwise::cli {
namespace {

using Json = nlohmann::ordered_json;

Json labels_of(const Network& network, std::span<const NodeId> nodes) {
  Json labels = Json::array();
  for (const NodeId node : nodes) labels.push_back(network.label(node));
  return labels;
}

Json or_null(std::optional<double> number) { return number ? Json(*number) : Json(); }

/// Adds the fields that every command has.
std::string finish(Json object, std::span<const Note> notes) {
  object["notes"] = Json::array();
  for (const Note& note : notes) {
    object["notes"].push_back(
        {{"level", note.level == Note::Level::warning ? "warning" : "info"}, {"text", note.text}});
  }
  object["version"] = version();
  // Pure ASCII reads the same in any locale, and cannot steer a terminal.
  return object.dump(2, ' ', true, Json::error_handler_t::replace) + "\n";
}

/// The same for the commands that read a problem.
std::string finish(Json object, const Job& job) {
  object["model"] = to_string(job.problem().model());
  object["nodes"] = job.network().node_count();
  object["edges"] = job.network().edge_count();
  object["seconds"]["read"] = job.read_seconds();
  return finish(std::move(object), job.notes());
}

}  // namespace

std::string to_json(const HardInstance& instance, const std::string& command, std::span<const Note> notes) {
  return finish({{"question", instance.question},
                 {"model", to_string(instance.options.model)},
                 {"k", instance.k},
                 {"threshold", instance.threshold},
                 {"command", command},
                 {"nodes", instance.network.node_count()},
                 {"edges", instance.network.edge_count()}},
                notes);
}

std::string to_json(const Witness& witness, std::span<const Note> notes) {
  return finish({{"items", witness.labels}, {"valid", witness.valid}, {"summary", witness.summary}}, notes);
}

std::string to_json(const Job& job, const Solution& solution) {
  return finish({{"seeds", labels_of(job.network(), solution.seeds)},
                 {"gains", solution.gains},
                 {"spread", solution.spread},
                 {"exact", solution.exact},
                 {"exact_gains", solution.exact_gains},
                 {"lower_bound", solution.lower_bound},
                 {"upper_bound", solution.upper_bound},
                 {"gap", solution.gap},
                 {"added_gap", solution.added_gap},
                 {"certain", solution.certain},
                 {"confidence", solution.confidence},
                 {"cost", solution.cost},
                 {"least_cost", or_null(solution.least_cost)},
                 {"status", to_string(solution.status)},
                 {"method", to_string(solution.method)},
                 {"structure", to_string(solution.structure)},
                 {"seconds", {{"solve", solution.seconds}}}},
                job);
}

std::string to_json(const Job& job, const Curve& curve) {
  Json points = Json::array();
  for (const CurvePoint& point : curve.points) {
    points.push_back({{"k", point.k},
                      {"spread", point.spread},
                      {"lower_bound", point.lower_bound},
                      {"upper_bound", point.upper_bound},
                      {"added", labels_of(job.network(), point.added)},
                      {"removed", labels_of(job.network(), point.removed)}});
  }
  return finish({{"points", points},
                 {"exact", curve.exact},
                 {"gap", curve.gap},
                 {"added_gap", curve.added_gap},
                 {"certain", curve.certain},
                 {"confidence", curve.confidence},
                 {"status", to_string(curve.status)},
                 {"method", to_string(curve.method)},
                 {"structure", to_string(curve.structure)},
                 {"seconds", {{"solve", curve.seconds}}}},
                job);
}

std::string to_json(const Job& job, const Comparison& comparison) {
  Json contenders = Json::array();
  for (const Contender& contender : comparison.contenders) {
    contenders.push_back({{"name", contender.name},
                          {"seeds", labels_of(job.network(), contender.seeds)},
                          {"cost", contender.cost},
                          {"spread", contender.spread},
                          {"lower_bound", contender.lower_bound},
                          {"upper_bound", contender.upper_bound},
                          {"share", contender.share},
                          {"allowed", contender.allowed}});
  }
  return finish({{"contenders", contenders},
                 {"exact", comparison.exact},
                 {"upper_bound", comparison.solution.upper_bound},
                 {"certain", comparison.certain},
                 {"confidence", comparison.confidence},
                 {"least_cost", or_null(comparison.solution.least_cost)},
                 {"status", to_string(comparison.status)},
                 {"method", to_string(comparison.solution.method)},
                 {"structure", to_string(comparison.solution.structure)},
                 {"seconds", {{"solve", comparison.seconds}}}},
                job);
}

std::string to_json(const Job& job, std::span<const NodeId> seeds, const Evaluation& evaluation) {
  Json worth = Json::array();
  for (const SeedWorth& one : evaluation.worth) {
    worth.push_back({{"seed", job.network().label(one.seed)},
                     {"worth", one.worth},
                     {"lower_bound", one.lower_bound},
                     {"upper_bound", one.upper_bound}});
  }
  return finish({{"seeds", labels_of(job.network(), seeds)},
                 {"spread", evaluation.spread},
                 {"exact", evaluation.exact},
                 {"lower_bound", evaluation.lower_bound},
                 {"upper_bound", evaluation.upper_bound},
                 {"certain", evaluation.certain},
                 {"confidence", evaluation.confidence},
                 {"status", to_string(evaluation.status)},
                 {"runs", evaluation.runs},
                 {"worth", worth},
                 {"seconds", {{"evaluate", evaluation.seconds}}}},
                job);
}

std::string to_json(const Job& job, const Inspection& inspection) {
  return finish({{"structure", to_string(inspection.structure)},
                 {"method", to_string(inspection.method)},
                 {"exact", inspection.exact},
                 {"candidates", inspection.candidates},
                 {"seeded", inspection.seeded},
                 {"obstacles", inspection.obstacles}},
                job);
}

}  // namespace seedwise::cli
