#pragma once

#include <nanobind/nanobind.h>

#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "seedwise/seedwise.hpp"

namespace seedwise::python {

namespace nb = nanobind;

/// The library's structs as dicts, and its enumerations as their names. Each struct lists its fields once, for both
/// directions. A key that is absent or None leaves the field at its default.

template <class Visit>
void visit_fields(ReadOptions& o, Visit field) {
  field("format", o.format), field("source", o.source), field("target", o.target), field("prob_column", o.prob_column);
  field("reverse", o.reverse), field("undirected", o.undirected), field("null", o.null), field("threads", o.threads);
}
template <class Visit>
void visit_fields(NodeAttributes& o, Visit field) {
  field("value", o.value), field("candidate", o.candidate), field("seeded", o.seeded), field("cost", o.cost);
}
template <class Visit>
void visit_fields(ProblemOptions& o, Visit field) {
  field("model", o.model), field("prob", o.prob), field("nodes", o.nodes), field("rng", o.rng), field("steps", o.steps);
}
template <class Visit>
void visit_fields(RunOptions& o, Visit field) {
  field("delta", o.delta), field("rng", o.rng), field("threads", o.threads);
  field("time_limit", o.time_limit), field("memory_limit", o.memory_limit);
}
template <class Visit>
void visit_fields(SolveOptions& o, Visit field) {
  field("k", o.k), field("budget", o.budget), field("reach", o.reach);
  field("gap", o.gap), field("method", o.method), visit_fields(o.run, field);
}
template <class Visit>
void visit_fields(EvaluateOptions& o, Visit field) {
  field("precision", o.precision), field("runs", o.runs), field("simulate", o.simulate);
  field("activation", o.activation), field("worth", o.worth), visit_fields(o.run, field);
}
template <class Visit>
void visit_fields(Note& o, Visit field) {
  field("level", o.level), field("text", o.text);
}
template <class Visit>
void visit_fields(Solution& o, Visit field) {
  field("seeds", o.seeds), field("gains", o.gains), field("spread", o.spread), field("exact", o.exact);
  field("lower_bound", o.lower_bound), field("upper_bound", o.upper_bound), field("gap", o.gap);
  field("confidence", o.confidence), field("status", o.status), field("method", o.method);
  field("structure", o.structure), field("seconds", o.seconds), field("notes", o.notes);
  field("cost", o.cost), field("least_cost", o.least_cost), field("certain", o.certain);
  field("added_gap", o.added_gap), field("exact_gains", o.exact_gains);
}
template <class Visit>
void visit_fields(CurvePoint& o, Visit field) {
  field("k", o.k), field("spread", o.spread), field("added", o.added), field("removed", o.removed);
  field("lower_bound", o.lower_bound), field("upper_bound", o.upper_bound);
}
template <class Visit>
void visit_fields(Curve& o, Visit field) {
  field("points", o.points), field("exact", o.exact), field("gap", o.gap), field("confidence", o.confidence);
  field("status", o.status), field("method", o.method), field("structure", o.structure);
  field("seconds", o.seconds), field("notes", o.notes), field("certain", o.certain), field("added_gap", o.added_gap);
}
template <class Visit>
void visit_fields(SeedSet& o, Visit field) {
  field("name", o.name), field("seeds", o.seeds);
}
template <class Visit>
void visit_fields(Contender& o, Visit field) {
  field("name", o.name), field("seeds", o.seeds), field("cost", o.cost), field("spread", o.spread);
  field("lower_bound", o.lower_bound), field("upper_bound", o.upper_bound);
  field("share", o.share), field("allowed", o.allowed);
}
template <class Visit>
void visit_fields(Comparison& o, Visit field) {
  field("solution", o.solution), field("contenders", o.contenders), field("exact", o.exact),
      field("certain", o.certain);
  field("confidence", o.confidence), field("status", o.status), field("seconds", o.seconds), field("notes", o.notes);
}
template <class Visit>
void visit_fields(SeedWorth& o, Visit field) {
  field("seed", o.seed), field("worth", o.worth);
  field("lower_bound", o.lower_bound), field("upper_bound", o.upper_bound);
}
template <class Visit>
void visit_fields(Evaluation& o, Visit field) {
  field("worth", o.worth), field("certain", o.certain);
  field("spread", o.spread), field("exact", o.exact), field("lower_bound", o.lower_bound);
  field("upper_bound", o.upper_bound), field("confidence", o.confidence), field("status", o.status);
  field("runs", o.runs), field("activation", o.activation), field("seconds", o.seconds), field("notes", o.notes);
}
template <class Visit>
void visit_fields(Inspection& o, Visit field) {
  field("structure", o.structure), field("method", o.method), field("exact", o.exact);
  field("candidates", o.candidates), field("seeded", o.seeded), field("obstacles", o.obstacles);
}
template <class Visit>
void visit_fields(ReportContext& o, Visit field) {
  field("name", o.name), field("command", o.command), field("options", o.options), field("notes", o.notes);
}

template <class T>
concept Record = requires(T& value) { visit_fields(value, [](const char*, auto&) {}); };
template <class T>
concept RecordList = Record<typename T::value_type>;

inline std::string_view to_string(Note::Level level) { return level == Note::Level::warning ? "warning" : "info"; }

template <class T>
nb::object to_python(T value) {
  if constexpr (Record<T>) {
    nb::dict record;
    visit_fields(value, [&](const char* name, auto& field) { record[name] = to_python(std::move(field)); });
    return record;
  } else if constexpr (std::is_enum_v<T>) {
    return to_python(to_string(value));
  } else if constexpr (std::is_convertible_v<T, std::string_view>) {
    return nb::steal(PyUnicode_DecodeUTF8(value.data(), static_cast<Py_ssize_t>(value.size()), "surrogateescape"));
  } else if constexpr (RecordList<T>) {
    nb::list records;
    for (auto& record : value) records.append(to_python(std::move(record)));
    return records;
  } else {
    return nb::cast(value);
  }
}

template <class T>
T from_python(nb::handle object);

template <class Enum>
Enum enum_named(const std::string& name) {
  if constexpr (std::is_same_v<Enum, Model>) return parse_model(name);
  if constexpr (std::is_same_v<Enum, Method>) return parse_method(name);
  if constexpr (std::is_same_v<Enum, Note::Level>) return name == "warning" ? Enum::warning : Enum::info;
  int index = 0;  // The other names come from the library itself.
  while (to_string(static_cast<Enum>(index)) != name) ++index;
  return static_cast<Enum>(index);
}

/// UTF-8, in which bytes that were no UTF-8 in a file are again what they were.
inline std::string bytes_of(nb::handle text) {
  nb::object bytes = nb::steal(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogateescape"));
  if (!bytes.is_valid()) {
    PyErr_Clear();
    bytes = nb::steal(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "backslashreplace"));
  }
  if (bytes.is_valid()) return {PyBytes_AsString(bytes.ptr()), static_cast<std::size_t>(PyBytes_Size(bytes.ptr()))};
  PyErr_Clear();
  throw nb::cast_error();
}

template <class T>
void read_field(nb::handle record, const char* name, T& field) {
  const nb::object value = record.attr("get")(name);
  try {
    if (!value.is_none()) field = from_python<T>(value);
  } catch (const nb::cast_error&) {
    constexpr bool kIsCount = std::is_unsigned_v<T> || std::is_same_v<T, std::optional<std::size_t>> ||
                              std::is_same_v<T, std::optional<std::uint32_t>>;
    throw InputError(std::string(name) + " cannot be " + bytes_of(nb::repr(value)) + "." +
                     (kIsCount && !std::is_same_v<T, bool> ? "\nGive a whole number of 0 or more." : ""));
  }
}

template <class T>
T from_python(nb::handle object) {
  T value{};
  if constexpr (Record<T>) {
    visit_fields(value, [&](const char* name, auto& field) { read_field(object, name, field); });
  } else if constexpr (std::is_enum_v<T>) {
    value = enum_named<T>(bytes_of(object));
  } else if constexpr (std::is_same_v<T, std::string>) {
    value = bytes_of(object);
  } else if constexpr (RecordList<T>) {
    for (const nb::handle record : object) value.push_back(from_python<typename T::value_type>(record));
  } else {
    value = nb::cast<T>(object);
  }
  return value;
}

}  // namespace seedwise::python
