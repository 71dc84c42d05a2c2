#include "probabilities.hpp"

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <cstring>

#include "learn/learned_network.hpp"
#include "learn/read_log.hpp"
#include "network/network_data.hpp"
#include "watcher.hpp"

namespace seedwise::python {
namespace {

template <class T>
nb::bytes as_bytes(const BigVector<T>& numbers) {
  return nb::bytes(numbers.data(), numbers.size() * sizeof(T));
}

Network with_learned(const Network& network, const nb::bytes& probabilities) {
  BigVector<double> weights(probabilities.size() / sizeof(double));
  std::memcpy(weights.data(), probabilities.data(), weights.size() * sizeof(double));
  return learning::with_probabilities(network, learning::distinct_arcs(network), std::move(weights));
}

nb::tuple run_learn(const Network& network, const AdoptionLog& log, const AdoptionLog* holdout, nb::handle record,
                    nb::handle show_line) {
  LearnOptions options{holdout, from_python<RunOptions>(record)};
  const Watcher watcher(options.run, show_line);
  const Learned learned = without_gil([&] { return learn(network, log, options); });
  return nb::make_tuple(to_python(learned), summary(learned), as_bytes(learned.network.data().weights),
                        watcher.failure());
}

nb::tuple run_robust(const nb::list& names, const std::vector<Problem>& problems, nb::handle record,
                     nb::handle show_line) {
  std::vector<Scenario> scenarios;
  for (const Problem& problem : problems) scenarios.push_back({bytes_of(names[scenarios.size()]), problem});
  auto options = from_python<SolveOptions>(record);
  const Watcher watcher(options.run, show_line);
  const RobustSolution solution = without_gil([&] { return robust(scenarios, options); });
  return nb::make_tuple(to_python(solution), summary(problems.front(), solution, options), watcher.failure());
}

}  // namespace

void bind_probabilities(nb::module_& module) {
  nb::class_<AdoptionLog>(module, "Log").def("notes", [](const AdoptionLog& log) { return to_python(log.notes); });
  module.def("read_log", [](const std::filesystem::path& path, const Network& network, const std::string& columns) {
    return without_gil([&] { return read_log(path, network, columns); });
  });
  module.def(
      "parse_log", [](const std::string& name, nb::handle text, const Network& network, const std::string& columns) {
        std::string content = bytes_of(text);
        return without_gil(
            [&] { return learning::read_log(io::Bytes::in_memory(name, std::move(content)), network, columns); });
      });
  module.def("learn", run_learn, nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg().none());
  module.def("with_learned", with_learned);
  module.def("learned_arcs", [](const Network& network) {
    const auto arcs = learning::distinct_arcs(network);
    return nb::make_tuple(as_bytes(arcs->offsets), as_bytes(arcs->neighbours));
  });
  module.def("write_learned", [](const std::filesystem::path& path, const Network& network) {
    without_gil([&] { write_file(path, [&](std::ostream& out) { write_probabilities(out, {.network = network}); }); });
  });
  module.def("learned_report", [](const Network& network, nb::handle record, nb::handle described) {
    auto learned = from_python<Learned>(record);
    learned.network = network;
    return html_report(learned, from_python<ReportContext>(described));
  });
  module.def("robust", run_robust, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("robust_report", [](const Problem& problem, nb::handle record, nb::handle described) {
    return html_report(problem, from_python<RobustSolution>(record), from_python<ReportContext>(described));
  });
}

}  // namespace seedwise::python
