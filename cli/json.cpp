#include "json.hpp"

#include <nlohmann/json.hpp>

#include "output/fields.hpp"

namespace seedwise::cli {
namespace {

using Json = nlohmann::ordered_json;

template <class T>
Json json_of(T& value, const Network& network);

template <class T>
Json json_of(T& nodes, const Network& network, AsLabels /*use*/) {
  if constexpr (std::is_integral_v<T>) {
    return network.label(nodes);
  } else {
    Json labels = Json::array();
    for (const NodeId node : nodes) labels.push_back(network.label(node));
    return labels;
  }
}

template <class T>
Json json_of(T& value, const Network& network) {
  if constexpr (Record<T>) {
    Json object;
    visit_fields(value, [&]<class... Use>(const char* name, auto& field, Use... use) {
      if constexpr (!(std::is_same_v<Use, NotInJson> || ...)) object[name] = json_of(field, network, use...);
    });
    return object;
  } else if constexpr (RecordList<T>) {
    Json list = Json::array();
    for (auto& record : value) list.push_back(json_of(record, network));
    return list;
  } else if constexpr (std::is_enum_v<T>) {
    return to_string(value);
  } else if constexpr (requires { value.has_value(); }) {
    return value ? Json(*value) : Json();
  } else {
    return value;
  }
}

/// Adds the fields that every command has.
std::string with_notes(Json object, std::span<const Note> notes) {
  object["notes"] = Json::array();
  for (const Note& note : notes) object["notes"].push_back({{"level", to_string(note.level)}, {"text", note.text}});
  object["version"] = version();
  // Pure ASCII reads the same in any locale, and cannot steer a terminal.
  return object.dump(2, ' ', true, Json::error_handler_t::replace) + "\n";
}

/// The same for the commands that read a problem.
template <class Answer>
std::string finish(Answer& answer, const Job& job, const Json& more = Json::object()) {
  Json object = json_of(answer, job.network());
  object.update(more);
  object["model"] = to_string(job.problem().model());
  object["nodes"] = job.network().node_count();
  object["edges"] = job.network().edge_count();
  object["seconds"]["read"] = job.read_seconds();
  return with_notes(std::move(object), job.notes());
}

}  // namespace

std::string to_json(const HardInstance& instance, const std::string& command, std::span<const Note> notes) {
  return with_notes({{"question", instance.question},
                     {"model", to_string(instance.options.model)},
                     {"k", instance.k},
                     {"threshold", instance.threshold},
                     {"command", command},
                     {"nodes", instance.network.node_count()},
                     {"edges", instance.network.edge_count()}},
                    notes);
}

std::string to_json(const Witness& witness, std::span<const Note> notes) {
  return with_notes({{"items", witness.labels}, {"valid", witness.valid}, {"summary", witness.summary}}, notes);
}

std::string to_json(const Job& job, Solution solution) {
  return finish(solution, job, {{"seconds", {{"solve", solution.seconds}}}});
}

std::string to_json(const Job& job, Curve curve) {
  return finish(curve, job, {{"seconds", {{"solve", curve.seconds}}}});
}

std::string to_json(const Job& job, Comparison comparison) {
  const Json ours = json_of(comparison.solution, job.network());
  Json more{{"seconds", {{"solve", comparison.seconds}}}};
  for (const char* name : {"upper_bound", "least_cost", "method", "structure"}) more[name] = ours[name];
  return finish(comparison, job, more);
}

std::string to_json(const Job& job, std::vector<NodeId> seeds, Evaluation evaluation) {
  return finish(
      evaluation, job,
      {{"seeds", json_of(seeds, job.network(), AsLabels{})}, {"seconds", {{"evaluate", evaluation.seconds}}}});
}

std::string to_json(const Job& job, Inspection inspection) { return finish(inspection, job); }

}  // namespace seedwise::cli
