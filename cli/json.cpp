#include "json.hpp"

#include <functional>
#include <nlohmann/json.hpp>
#include <utility>
#include <variant>

#include "output/fields.hpp"

namespace seedwise::cli {
namespace {

struct ExplainedSolution {
  Solution solution;
  Explanation explanation;
};

template <class Visit>
void visit_fields(ExplainedSolution& o, Visit field) {
  visit_fields(o.solution, field), field("explanation", o.explanation);
}

using Json = nlohmann::ordered_json;

/// Writes records as it goes, since a tree of values would take ten times the memory of a long list of seeds.
class Writer {
 public:
  explicit Writer(const Network* network) : network_(network) {}

  /// The object with the answer's fields, then those of `more`, then those that every command has.
  template <class Answer>
  std::string whole(Answer& answer, Json more, std::span<const Note> notes) {
    more["notes"] = Json::array();
    for (const Note& note : notes) more["notes"].push_back({{"level", to_string(note.level)}, {"text", note.text}});
    more["version"] = version();
    enclose('{', '}', [&] {
      if constexpr (Record<Answer>) write_fields(answer);
      for (auto field = more.begin(); field != more.end(); ++field) write_field(field.key().c_str(), field.value());
    });
    return std::move(text_ += '\n');
  }

 private:
  void start_item() { text_.append(std::exchange(is_first_, false) ? "\n" : ",\n").append(indent_, ' '); }

  void enclose(char open, char close, const std::function<void()>& write_items) {
    text_ += open;
    indent_ += 2;
    is_first_ = true;
    write_items();
    indent_ -= 2;
    if (!std::exchange(is_first_, false)) text_.append("\n").append(indent_, ' ');
    text_ += close;
  }

  template <class T, class... Use>
  void write_field(const char* name, T& value, Use... use) {
    if constexpr (!(std::is_same_v<Use, NotInJson> || ...)) {
      start_item();
      text_.append("\"").append(name).append("\": ");
      write(value, use...);
    }
  }

  template <class T>
  void write_fields(T& record) {
    visit_fields(record, [&](const char* name, auto& field, auto... use) { write_field(name, field, use...); });
  }

  template <class T, class... Use>
  void write(T& value, Use... use) {
    if constexpr (Record<T>) {
      enclose('{', '}', [&] { write_fields(value); });
    } else if constexpr (OptionalRecord<T>) {
      value ? write(*value) : write_plain(Json());
    } else if constexpr (requires { value.capacity(), value.emplace_back(); }) {
      enclose('[', ']', [&] {
        for (auto& item : value) start_item(), write(item, use...);
      });
    } else if constexpr (sizeof...(Use) > 0 && requires { value.has_value(); }) {
      value ? write(*value, use...) : write_plain(Json());
    } else if constexpr (sizeof...(Use) > 0) {
      write_plain(network_->label(value));
    } else if constexpr (std::is_enum_v<T>) {
      write_plain(to_string(value));
    } else if constexpr (requires { value.has_value(); }) {
      write_plain(value ? Json(*value) : Json());
    } else {
      write_plain(value);
    }
  }

  /// Pure ASCII reads the same in any locale, and cannot steer a terminal.
  void write_plain(const Json& value) {
    for (const char c : value.dump(2, ' ', true, Json::error_handler_t::replace)) {
      text_ += c;
      if (c == '\n') text_.append(indent_, ' ');
    }
  }

  const Network* network_;
  std::string text_;
  std::size_t indent_ = 0;
  bool is_first_ = true;
};

std::string with_notes(Json object, std::span<const Note> notes) {
  std::monostate none;
  return Writer(nullptr).whole(none, std::move(object), notes);
}

/// For the commands that read a problem.
template <class Answer>
std::string finish(Answer& answer, const Job& job, Json more = Json::object()) {
  more["model"] = to_string(job.problem().model());
  more["nodes"] = job.network().node_count();
  more["edges"] = job.network().edge_count();
  // The job learns while it reads.
  if constexpr (std::is_same_v<Answer, Learned>) {
    more["seconds"]["read"] = job.read_seconds() - answer.seconds;
  } else {
    more["seconds"]["read"] = job.read_seconds();
  }
  return Writer(&job.network()).whole(answer, std::move(more), job.notes());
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

std::string to_json(const Job& job, Solution solution, const Explanation* explanation) {
  Json more{{"seconds", {{"solve", solution.seconds}}}};
  if (explanation == nullptr) return finish(solution, job, std::move(more));
  more["seconds"]["explain"] = explanation->seconds;
  ExplainedSolution both{std::move(solution), *explanation};
  return finish(both, job, std::move(more));
}

std::string to_json(const Job& job, Curve curve) {
  return finish(curve, job, {{"seconds", {{"solve", curve.seconds}}}});
}

std::string to_json(const Job& job, Comparison comparison) {
  const Solution& ours = comparison.solution;
  return finish(comparison, job,
                {{"upper_bound", ours.upper_bound},
                 {"least_cost", ours.least_cost ? Json(*ours.least_cost) : Json()},
                 {"least_share", ours.least_share ? Json(*ours.least_share) : Json()},
                 {"least_share_bound", ours.least_share_bound ? Json(*ours.least_share_bound) : Json()},
                 {"method", to_string(ours.method)},
                 {"structure", to_string(ours.structure)},
                 {"tree", ours.tree},
                 {"seconds", {{"solve", comparison.seconds}}}});
}

std::string to_json(const Job& job, std::span<const NodeId> seeds, Evaluation evaluation) {
  Json labels = Json::array();
  for (const NodeId seed : seeds) labels.push_back(job.network().label(seed));
  return finish(evaluation, job, {{"seeds", std::move(labels)}, {"seconds", {{"evaluate", evaluation.seconds}}}});
}

std::string to_json(const Job& job, Inspection inspection) { return finish(inspection, job); }

std::string to_json(const Job& job, RobustSolution solution) {
  return finish(solution, job, {{"seconds", {{"solve", solution.seconds}}}});
}

std::string to_json(const Job& job, Blocking blocking) {
  return finish(blocking, job, {{"seconds", {{"solve", blocking.seconds}}}});
}

std::string to_json(const Job& job, Detection detection) {
  return finish(detection, job, {{"seconds", {{"solve", detection.seconds}}}});
}

/// Nothing is proven, so there is no confidence to give.
std::string to_json(const Job& job, Learned learned) {
  return finish(learned, job, {{"confidence", nullptr}, {"seconds", {{"learn", learned.seconds}}}});
}

}  // namespace seedwise::cli
