#include "frames.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "gil.hpp"
#include "io/formats/frame.hpp"
#include "io/text/numbers.hpp"
#include "records.hpp"

namespace seedwise::python {
namespace {

/// Whether a header and some rows have the usual names for the two ends of edges.
bool names_ends(const nb::list& table) {
  std::vector<io::SampleRow> rows;
  for (const nb::handle cells : table) {
    rows.emplace_back();
    for (const nb::handle cell : cells) rows.back().cells.push_back(bytes_of(cell));
  }
  return !io::ends_by_name(rows.at(0), std::span(rows).subspan(1)).empty();
}

nb::dict end_record(const io::NodeColumn& column) {
  nb::dict record;
  record["column"] = column.index;
  record["nulls"] = column.nulls;
  record["names"] = column.names;
  record["only_points"] = !column.quotes_make_names;
  return record;
}

/// None unless each row is one edge between two of its cells.
nb::object plan_frame(nb::handle first_rows, nb::handle record) {
  const auto options = from_python<ReadOptions>(record);
  io::TextSource source(io::Bytes::in_memory("", bytes_of(first_rows)));
  io::Reading reading(source, options);
  const std::optional<io::TablePlan> plan = io::plan_frame(reading);
  if (!plan) return nb::none();
  const io::EdgeLayout& layout = plan->layout;
  const auto is_plain = [](const io::NodeColumn& end) { return end.list_mark == 0 && !end.written_as_floats; };
  if (!is_plain(layout.source) || !is_plain(layout.target) || layout.type != io::kNoColumn ||
      layout.layer != io::kNoColumn || !layout.more_targets.empty()) {
    return nb::none();
  }
  reading.note(0, "influence runs from " + plan->source_name + " to " + plan->target_name +
                      (options.reverse ? ", turned round." : "."));
  nb::dict expected;
  expected["one_parent"] = plan->expected.one_parent;
  expected["named_direction"] = plan->expected.named_direction;
  nb::dict found;
  found["ends"] = nb::make_tuple(end_record(layout.source), end_record(layout.target));
  found["weight"] = layout.weight == io::kNoColumn ? std::nullopt : std::optional(layout.weight);
  found["expected"] = expected;
  found["notes"] = to_python(reading.draft.data().notes);
  return found;
}

template <class T>
nb::bytes bytes_of_array(const T& array) {
  return nb::bytes(array.data(), array.size() * sizeof(typename T::value_type));
}

/// Labels, in-degrees, the sources of the arcs into each node in turn, their weights, and notes.
nb::tuple read_frame(nb::handle text, nb::handle record) {
  const auto options = from_python<ReadOptions>(record);
  io::TextSource source(io::Bytes::in_memory("", bytes_of(text)));
  const NetworkData network = without_gil([&] {
    io::Reading reading(source, options);
    NetworkData found = io::read_frame(reading);
    io::check_any_network(found);
    return found;
  });
  nb::list labels;
  std::vector<std::int64_t> degrees;
  for (NodeId node = 0; node < network.labels.size(); ++node) {
    labels.append(to_python(network.labels[node]));
    degrees.push_back(static_cast<std::int64_t>(network.in->degree(node)));
  }
  return nb::make_tuple(labels, bytes_of_array(degrees), bytes_of_array(network.in->neighbours),
                        bytes_of_array(network.weights), to_python(network.notes));
}

/// Those of the objects that are words such as "NA" and "null".
nb::list missing_marks(const nb::iterable& objects) {
  constexpr std::size_t kLongest = 16;
  nb::list marks;
  for (const nb::handle object : objects) {
    if (nb::isinstance<nb::str>(object) && nb::len(object) <= kLongest && io::is_missing_mark(bytes_of(object)))
      marks.append(object);
  }
  return marks;
}

}  // namespace

void bind_frames(nb::module_& module) {
  module.def("names_ends", names_ends);
  module.def("plan_frame", plan_frame);
  module.def("read_frame", read_frame);
  module.def("missing_marks", missing_marks);
}

}  // namespace seedwise::python
