#include "hardness.hpp"

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <cmath>
#include <thread>

#include "gil.hpp"
#include "network/network_data.hpp"
#include "questions/mip.hpp"
#include "records.hpp"

namespace seedwise::python {

namespace {

template <class Numbers>
nb::bytes raw_bytes(const Numbers& numbers) {
  return nb::bytes(numbers.data(), numbers.size() * sizeof(numbers[0]));
}

nb::list texts_to_python(const std::vector<std::string>& texts) {
  nb::list list;
  for (const std::string& text : texts) list.append(to_python(text));
  return list;
}

nb::dict describe_instance(const HardInstance& instance) {
  const NetworkData& network = instance.network.data();
  nb::list labels;
  for (NodeId node = 0; node < network.labels.size(); ++node) labels.append(to_python(network.labels[node]));
  nb::dict record;
  record["labels"] = labels;
  record["offsets"] = raw_bytes(network.in->offsets);
  record["sources"] = raw_bytes(network.in->neighbours);
  record["weights"] = raw_bytes(network.weights);
  record["value"] = instance.options.nodes.value;
  record["candidate"] = instance.options.nodes.candidate;
  record["prob"] = instance.options.prob;
  record["model"] = to_python(instance.options.model);
  record["k"] = instance.k;
  record["threshold"] = instance.threshold;
  record["question"] = instance.question;
  record["notes"] = to_python(instance.notes);
  return record;
}

void bind_instance(nb::module_& module) {
  using Path = const std::filesystem::path&;
  nb::class_<HardInstance>(module, "HardInstance")
      .def("describe", describe_instance)
      .def("decode",
           [](const HardInstance& instance, const std::vector<NodeId>& seeds) {
             const Witness witness = instance.decode(seeds);
             return nb::make_tuple(witness.items, witness.valid, witness.summary);
           })
      .def("write_edges", [](const HardInstance& instance,
                             Path path) { write_file(path, [&](auto& out) { write_edges(out, instance); }); })
      .def("write_nodes", [](const HardInstance& instance, Path path) {
        write_file(path, [&](auto& out) { write_nodes(out, instance); });
      });
  module.def("read_formula", [](Path path) {
    std::vector<Note> notes;
    const Formula formula = read_formula(path, notes);
    return nb::make_tuple(formula.variables, formula.clauses, to_python(notes));
  });
  module.def("read_sets", [](Path path) {
    std::vector<Note> notes;
    nb::dict sets;
    for (const NamedSet& set : read_sets(path, notes)) sets[to_python(set.name)] = texts_to_python(set.elements);
    return nb::make_tuple(sets, to_python(notes));
  });
}

void bind_reductions(nb::module_& module) {
  module.def("vertex_cover", [](const Network& graph, std::size_t size, nb::handle gadget) {
    return vertex_cover_instance(graph, size, from_python<GadgetOptions>(gadget));
  });
  module.def("satisfiability", [](std::int32_t variables, decltype(Formula::clauses) clauses, nb::handle gadget) {
    return three_sat_instance({variables, std::move(clauses)}, from_python<GadgetOptions>(gadget));
  });
  module.def("max_coverage", [](const nb::list& named, std::size_t count, nb::handle gadget) {
    std::vector<NamedSet> sets;
    for (const nb::handle set : named) {
      sets.push_back({bytes_of(set[0]), {}});
      for (const nb::handle element : set[1]) sets.back().elements.push_back(bytes_of(element));
    }
    return max_coverage_instance(sets, count, from_python<GadgetOptions>(gadget));
  });
  module.def(
      "subset_sum",
      [](std::vector<std::uint64_t> numbers, std::uint64_t sum, std::optional<std::size_t> count) {
        return subset_sum_instance({std::move(numbers), sum, count});
      },
      nb::arg(), nb::arg(), nb::arg().none());
  module.def("random_subset_sum", [](std::size_t size, std::uint64_t rng) {
    const SubsetSum question = random_subset_sum(size, rng);
    return nb::make_tuple(question.numbers, question.sum, question.k);
  });
}

nb::dict program_to_python(const mip::Program& program, const std::vector<double>& start) {
  nb::dict record;
  record["objective"] = raw_bytes(program.objective);
  record["limits"] = raw_bytes(program.limits);
  record["row_starts"] = raw_bytes(program.row_starts);
  record["columns"] = raw_bytes(program.columns);
  record["coefficients"] = raw_bytes(program.coefficients);
  record["start"] = raw_bytes(start);
  return record;
}

}  // namespace

void bind_hardness(nb::module_& module) {
  bind_instance(module);
  bind_reductions(module);
  module.def("write_lp", [](const Problem& problem, nb::handle record, const std::filesystem::path& path) {
    const auto options = from_python<SolveOptions>(record);
    without_gil([&] { write_file(path, [&](std::ostream& out) { write_lp(out, problem, options); }); });
  });
  module.def("lp_variable", lp_variable);
}

Solution solve_by_highs(const Problem& problem, const SolveOptions& options,
                        const std::function<void(nb::handle)>& on_failure) {
  const nb::object run_highs = nb::module_::import_("seedwise._highs").attr("runner")();
  const auto call_highs = [&](const mip::Program& program, const std::vector<double>& start,
                              const mip::Listener& listen) {
    try {
      const auto listener = [&](const std::optional<std::vector<std::size_t>>& chosen, double bound,
                                std::uint64_t bytes) { return listen(chosen, bound, bytes); };
      return bytes_of(run_highs(program_to_python(program, start), options.run.threads,
                                nb::cpp_function(listener, nb::arg().none(), nb::arg(), nb::arg())));
    } catch (const nb::python_error& error) {
      on_failure(error.value());
      // The run learns of it when it next asks its caller.
      while (listen(std::nullopt, INFINITY, 0)) std::this_thread::sleep_for(std::chrono::milliseconds(5));
      return std::string();
    }
  };
  const auto solver = [&](const auto& program, const auto& start, const auto& listen) {
    return Unlocked::call_python([&] { return call_highs(program, start, listen); });
  };
  return without_gil([&] { return solve_with(solver, problem, options); });
}

}  // namespace seedwise::python
