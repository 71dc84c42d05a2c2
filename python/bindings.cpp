// seedwise._core: the C++ API with nodes as numbers, options as dicts and results as dicts of plain values.
// The Python package adds everything that is Pythonic.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "adjacency_walk.hpp"
#include "base/option_values.hpp"
#include "base/text.hpp"
#include "gil.hpp"
#include "hardness.hpp"
#include "io/table/column_names.hpp"
#include "methods/table.hpp"
#include "models/model.hpp"
#include "network/network_data.hpp"
#include "output/text/progress.hpp"
#include "output/text/summary.hpp"
#include "records.hpp"
#include "seedwise/seedwise.hpp"

namespace seedwise::python {
namespace {

template <class T>
using Column = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// Lets Python's signal handlers and the caller's progress bar run during a computation. An exception from either
/// ends the run, and is handed back with the best result so far.
class Watcher {
 public:
  Watcher(RunOptions& run, nb::handle show_line) : show_line_(show_line) {
    run.on_progress = [this](const Progress& progress) {
      return !failure_.is_valid() && Unlocked::call_python([&] { return poll(progress); });
    };
  }

  [[nodiscard]] nb::object failure() const { return failure_.is_valid() ? failure_ : nb::none(); }
  void fail(nb::handle error) { failure_ = nb::borrow(error); }

 private:
  bool poll(const Progress& progress) {
    try {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      if (!show_line_.is_none()) show_line_(progress.seconds, progress_line(progress));
    } catch (const nb::python_error& error) {
      failure_ = nb::borrow(error.value());
    }
    return !failure_.is_valid();
  }

  nb::handle show_line_;
  nb::object failure_;
};

Network build_network(const nb::list& labels, const Column<NodeId>& sources, const Column<NodeId>& targets,
                      const std::optional<Column<double>>& weights, bool undirected) {
  if (targets.size() != sources.size() || (weights && weights->size() != sources.size())) {
    throw InputError("The columns of the edges differ in length.");
  }
  NetworkBuilder builder;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    // Distinct Python objects can print alike, as 1 and "1" do. They must stay distinct nodes.
    std::string label = from_python<std::string>(labels[node]);
    while (builder.add_node(label) != node) label += " #" + std::to_string(node);
  }
  return without_gil([&] {
    for (std::size_t edge = 0; edge < sources.size(); ++edge) {
      builder.add_edge(sources.data()[edge], targets.data()[edge],
                       weights ? std::optional(weights->data()[edge]) : std::nullopt);
    }
    return builder.build(undirected);
  });
}

/// The source and target columns that the file reader would choose, given a header and some rows; or none.
std::vector<std::size_t> guess_ends(const nb::list& table) {
  std::vector<io::SampleRow> rows;
  for (const nb::handle cells : table) {
    rows.emplace_back();
    for (const nb::handle cell : cells) rows.back().cells.push_back(bytes_of(cell));
  }
  const auto found = io::ends_by_name(rows.at(0), std::span(rows).subspan(1));
  if (found.empty()) return {};
  return {found[0].source, found[0].target};
}

void bind_network(nb::module_& module) {
  nb::set_leak_warnings(false);  // A daemon thread may still hold networks at exit.
  nb::class_<Network>(module, "Network")
      .def("node_count", &Network::node_count)
      .def("edge_count", &Network::edge_count)
      .def("has_weights",
           [](const Network& network) {
             return !network.data().weights.empty() || !network.data().invalid_weight.empty();
           })
      .def("label", [](const Network& network, NodeId node) { return to_python(network.label(node)); })
      .def("find",
           [](const Network& network, nb::handle label) { return network.find(from_python<std::string>(label)); })
      .def("notes", [](const Network& network) { return to_python(network.notes()); });
  module.def("build_network", build_network, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
  module.def("walk_adjacency", [](nb::handle adjacency, nb::dict index, bool multigraph) {
    return AdjacencyWalk(std::move(index), multigraph).walk(adjacency);
  });
  module.def("guess_ends", guess_ends);
  module.def("read_network", [](const std::filesystem::path& path, nb::handle record) {
    const auto options = from_python<ReadOptions>(record);
    return without_gil([&] { return read_network(path, options); });
  });
  module.def("read_nodes", [](const std::filesystem::path& path, const Network& network) {
    std::vector<Note> notes;
    const NodeAttributes attributes = without_gil([&] { return read_nodes(path, network, notes); });
    return nb::make_tuple(to_python(attributes), to_python(notes));
  });
}

void bind_problem(nb::module_& module) {
  nb::class_<Problem>(module, "Problem").def("notes", [](const Problem& problem) {
    return to_python(problem.notes());
  });
  module.def("make_problem", [](const Network& network, nb::handle record) {
    const auto options = from_python<ProblemOptions>(record);
    return without_gil([&] { return Problem(network, options); });
  });
  module.def("inspect", [](const Problem& problem) {
    const Inspection inspection = without_gil([&] { return inspect(problem); });
    return nb::make_tuple(to_python(inspection), summary(problem, inspection));
  });
}

nb::object summary_of(const Problem& problem, const auto& answer, const SolveOptions& options) {
  if constexpr (requires { summary_parts(problem, answer, options); }) {
    const SummaryParts parts = summary_parts(problem, answer, options);
    return nb::make_tuple(parts.opening, parts.table, parts.conclusion);
  } else {
    return nb::cast(summary(problem, answer, options));
  }
}

template <class Ask>
nb::tuple run_question(const Problem& problem, nb::handle record, nb::handle show_line, Ask ask) {
  auto options = from_python<SolveOptions>(record);
  Watcher watcher(options.run, show_line);
  const auto answer = ask(options, watcher);
  return nb::make_tuple(to_python(answer), summary_of(problem, answer, options), watcher.failure());
}

nb::tuple run_solve(const Problem& problem, nb::handle record, nb::handle show_line) {
  return run_question(problem, record, show_line, [&](const SolveOptions& options, Watcher& watcher) {
    return options.method == Method::mip
               ? solve_by_highs(problem, options, [&](nb::handle error) { watcher.fail(error); })
               : without_gil([&] { return solve(problem, options); });
  });
}

nb::tuple run_curve(const Problem& problem, nb::handle record, nb::handle show_line) {
  return run_question(problem, record, show_line, [&](const SolveOptions& options, Watcher& /*watcher*/) {
    return without_gil([&] { return curve(problem, options); });
  });
}

nb::tuple run_compare(const Problem& problem, nb::handle sets, nb::handle record, nb::handle show_line) {
  const auto others = from_python<std::vector<SeedSet>>(sets);
  return run_question(problem, record, show_line, [&](const SolveOptions& options, Watcher& /*watcher*/) {
    return without_gil([&] { return compare(problem, options, others); });
  });
}

nb::tuple run_evaluate(const Problem& problem, const std::vector<NodeId>& seeds, nb::handle record,
                       nb::handle show_line) {
  auto options = from_python<EvaluateOptions>(record);
  const Watcher watcher(options.run, show_line);
  const Evaluation evaluation = without_gil([&] { return evaluate(problem, seeds, options); });
  return nb::make_tuple(to_python(evaluation), summary(problem, evaluation), watcher.failure());
}

std::string run_report(const Problem& problem, nb::handle solved, nb::handle evaluated, nb::handle described) {
  const auto solution = from_python<Solution>(solved);
  const auto reach = from_python<Evaluation>(evaluated);
  const auto context = from_python<ReportContext>(described);
  return without_gil([&] { return html_report(problem, solution, reach, context); });
}

template <class Answer>
std::string run_table_report(const Problem& problem, nb::handle answered, nb::handle described) {
  return html_report(problem, from_python<Answer>(answered), from_python<ReportContext>(described));
}

/// Messages may quote a file's name, which need not be UTF-8.
void raise_input_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    const nb::object raised =
        nb::module_::import_("seedwise._messages").attr("library_error")(to_python(std::string_view(error.what())));
    PyErr_SetObject(raised.type().ptr(), raised.ptr());
  }
}

void bind_all(nb::module_& module) {
  nb::register_exception_translator(raise_input_error);
  bind_network(module);
  bind_problem(module);
  bind_hardness(module);
  module.def("solve", run_solve, nb::arg(), nb::arg(), nb::arg().none());
  module.def("evaluate", run_evaluate, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("curve", run_curve, nb::arg(), nb::arg(), nb::arg().none());
  module.def("compare", run_compare, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("html_report", run_report);
  module.def("curve_report", run_table_report<Curve>);
  module.def("comparison_report", run_table_report<Comparison>);
  module.def("parse_reach", [](const std::string& text, const Problem& problem) {
    return parse_reach(text).of(problem.total_value());
  });
  module.def("write_text", [](const std::filesystem::path& path, const std::string& text) {
    without_gil([&] { write_file(path, [&](std::ostream& out) { out << text; }); });
  });
  module.def("printable", [](nb::handle text) { return printable(from_python<std::string>(text)); });
  module.def("parse_size", parse_size);
  module.def("version", version);
  module.def("choices", [] {
    std::vector<std::string_view> names;
    for (const SpreadingModel* model : spreading_models()) names.push_back(model->name);
    for (const MethodEntry& method : method_table()) names.push_back(method.name);
    return names;
  });
}

}  // namespace
}  // namespace seedwise::python

NB_MODULE(_core, module) { seedwise::python::bind_all(module); }
