// seedwise._core: the C++ API with nodes as numbers, options as dicts and results as dicts of plain values.
// The Python package adds everything that is Pythonic.

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "audiences.hpp"
#include "base/option_values.hpp"
#include "base/text.hpp"
#include "command.hpp"
#include "frames.hpp"
#include "gil.hpp"
#include "hardness.hpp"
#include "methods/table.hpp"
#include "models/model.hpp"
#include "output/text/summary.hpp"
#include "preview.hpp"
#include "probabilities.hpp"
#include "reading.hpp"
#include "records.hpp"
#include "seedwise/seedwise.hpp"
#include "unpacking.hpp"
#include "watcher.hpp"

namespace seedwise::python {
namespace {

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
    return options.method == Method::mip && !options.fair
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

nb::tuple run_block(const Problem& problem, const std::vector<NodeId>& sources, nb::handle record,
                    nb::handle show_line) {
  return run_question(problem, record, show_line, [&](const SolveOptions& options, Watcher& /*watcher*/) {
    return without_gil([&] { return block(problem, sources, options); });
  });
}

nb::tuple run_detect(const Problem& problem, nb::handle record, nb::handle show_line) {
  return run_question(problem, record, show_line, [&](const SolveOptions& options, Watcher& /*watcher*/) {
    return without_gil([&] { return detect(problem, options); });
  });
}

nb::tuple run_evaluate(const Problem& problem, const std::vector<NodeId>& seeds, nb::handle record,
                       nb::handle show_line) {
  auto options = from_python<EvaluateOptions>(record);
  const Watcher watcher(options.run, show_line);
  const Evaluation evaluation = without_gil([&] { return evaluate(problem, seeds, options); });
  return nb::make_tuple(to_python(evaluation), summary(problem, evaluation), watcher.failure());
}

std::string run_blocking_report(const Problem& problem, nb::handle solved, nb::handle evaluated, nb::handle described) {
  const auto blocking = from_python<Blocking>(solved);
  const auto reach = from_python<Evaluation>(evaluated);
  const auto context = from_python<ReportContext>(described);
  return without_gil([&] { return html_report(problem, blocking, reach, context); });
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
  bind_command(module);
  bind_frames(module);
  bind_unpacking(module);
  bind_problem(module);
  bind_hardness(module);
  bind_preview(module);
  bind_probabilities(module);
  bind_audiences(module);
  module.def("solve", run_solve, nb::arg(), nb::arg(), nb::arg().none());
  module.def("evaluate", run_evaluate, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("curve", run_curve, nb::arg(), nb::arg(), nb::arg().none());
  module.def("compare", run_compare, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("block", run_block, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("detect", run_detect, nb::arg(), nb::arg(), nb::arg().none());
  module.def("blocking_report", run_blocking_report);
  module.def("detection_report", run_table_report<Detection>);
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
