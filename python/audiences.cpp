#include "audiences.hpp"

#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <cmath>

#include "output/html/layout.hpp"
#include "questions/setting.hpp"
#include "spread/audiences.hpp"
#include "watcher.hpp"

namespace seedwise::python {
namespace {

/// Enough for a picture, and quick enough to redraw it.
constexpr Allowance kQuickAllowance{40, 4000, 30'000'000};

using Chances = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T, class Items, class Field = std::identity>
nb::object as_array(const Items& items, Field field = {}) {
  T* const data = new T[items.size()];
  const nb::capsule owner(data, [](void* memory) noexcept { delete[] static_cast<T*>(memory); });
  for (std::size_t i = 0; i < items.size(); ++i) data[i] = static_cast<T>(std::invoke(field, items[i]));
  return nb::cast(nb::ndarray<nb::numpy, T, nb::ndim<1>>(data, {items.size()}, owner));
}

void check_seeds(const Problem& problem, const std::vector<NodeId>& seeds) {
  std::vector<Note> repeats;
  if (distinct_seeds(problem, seeds, repeats).size() != seeds.size()) throw InputError("A seed is listed twice.");
}

nb::tuple run_audiences(const Problem& problem, const std::vector<NodeId>& seeds, nb::handle record,
                        nb::handle show_line) {
  check_seeds(problem, seeds);
  auto options = from_python<RunOptions>(record);
  const Watcher watcher(options, show_line);
  const Audiences found = without_gil([&] {
    Run run(options);
    const Setting setting(problem);
    return find_audiences(setting.instance(), setting.shape(), seeds, kQuickAllowance, run);
  });
  nb::dict answer;
  answer["owner"] = as_array<std::int32_t>(found.owner);
  answer["chance"] = as_array<double>(found.chance);
  answer["exact"] = found.exact;
  answer["runs"] = found.totals.size();
  answer["low"] = found.percentile(0.05);
  answer["median"] = found.percentile(0.5);
  answer["high"] = found.percentile(0.95);
  return nb::make_tuple(answer, watcher.failure());
}

nb::dict run_sketch(const Problem& problem, const std::vector<NodeId>& seeds, const std::optional<Chances>& chances,
                    std::size_t most_nodes) {
  check_seeds(problem, seeds);
  const auto chance = chances ? std::span(chances->data(), chances->size()) : std::span<const double>();
  if (chances && chance.size() != problem.network().node_count()) throw InputError("Give a chance for each node.");
  Sketch sketch;
  const Layout layout = without_gil([&] {
    sketch = sketch_network(problem.instance(), seeds, chance, most_nodes);
    const std::size_t count = sketch.nodes.size();
    if (sketch.parents.size() == count) return lay_out_forest(sketch, 0);
    return lay_out_freely(sketch, std::vector(count, std::min(6.0, 100 / std::sqrt(count))));
  });
  nb::dict answer;
  answer["nodes"] = as_array<NodeId>(sketch.nodes);
  answer["x"] = as_array<double>(layout.points, &Point::x);
  answer["y"] = as_array<double>(layout.points, &Point::y);
  answer["sources"] = as_array<NodeId>(sketch.edges, &Sketch::Edge::source);
  answer["targets"] = as_array<NodeId>(sketch.edges, &Sketch::Edge::target);
  answer["indirect"] = as_array<bool>(sketch.edges, &Sketch::Edge::indirect);
  answer["tree"] = layout.kind != Layout::Kind::free;
  answer["thinned"] = sketch.thinned;
  return answer;
}

nb::tuple run_explain(const Problem& problem, nb::handle solved, nb::handle record, nb::handle show_line) {
  const auto solution = from_python<Solution>(solved);
  auto options = from_python<SolveOptions>(record);
  const Watcher watcher(options.run, show_line);
  Explanation found = without_gil([&] { return explain(problem, solution, options); });
  const nb::object owner = as_array<std::int32_t>(std::exchange(found.owner, {}));
  const nb::object chance = as_array<double>(std::exchange(found.activation, {}));
  const nb::object answer = to_python(found);
  answer["owner"] = owner;
  answer["activation"] = chance;
  return nb::make_tuple(answer, summary(problem, found), watcher.failure());
}

nb::tuple run_solution_report(const Problem& problem, nb::handle solved, nb::handle described) {
  const auto solution = from_python<Solution>(solved);
  auto context = from_python<ReportContext>(described);
  const Watcher watcher(context.options.run, nb::none());
  const std::string page = without_gil([&] {
    const Explanation found = explain(problem, solution, context.options);
    context.notes.insert(context.notes.end(), found.notes.begin(), found.notes.end());
    return found.status == Status::interrupted ? "" : html_report(problem, solution, found, context);
  });
  return nb::make_tuple(page, watcher.failure());
}

}  // namespace

void bind_audiences(nb::module_& module) {
  module.def("audiences", run_audiences, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("explain", run_explain, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("solution_report", run_solution_report);
  module.def("sketch", run_sketch, nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
}

}  // namespace seedwise::python
