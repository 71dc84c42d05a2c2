// Results as CSV, for other programs.

#include "base/text.hpp"
#include "io/text/csv_cell.hpp"
#include "network/instance.hpp"
#include "network/network_data.hpp"
#include "seedwise/write.hpp"

namespace seedwise {
namespace {

void write_row(std::ostream& out, std::string_view name, std::initializer_list<double> numbers,
               std::string_view ending = "\n") {
  out << io::csv_cell(name);
  for (const double number : numbers) out << ',' << exact_text(number);
  out << ending;
}

void check_one_each(std::size_t numbers, std::string_view noun, std::size_t nodes) {
  if (numbers == nodes) return;
  throw InputError("There are " + count_text(numbers, noun) + " for " + count_text(nodes, "node") +
                   ".\nGive one for each.");
}

}  // namespace

void write_seeds(std::ostream& out, const Network& network, const Solution& solution) {
  check_one_each(solution.gains.size(), "gain", solution.seeds.size());
  out << "id,gain\n";
  for (std::size_t i = 0; i < solution.seeds.size(); ++i) {
    write_row(out, network.label(solution.seeds[i]), {solution.gains[i]});
  }
}

void write_seeds(std::ostream& out, const Problem& problem, const Solution& solution) {
  const auto& names = problem.instance().names;
  if (!names) return write_seeds(out, problem.network(), solution);
  check_one_each(solution.gains.size(), "gain", solution.seeds.size());
  out << "id,gain,name\n";
  for (std::size_t i = 0; i < solution.seeds.size(); ++i) {
    write_row(out, problem.network().label(solution.seeds[i]), {solution.gains[i]}, ",");
    out << io::csv_cell((*names)[solution.seeds[i]]) << '\n';
  }
}

void write_robust_seeds(std::ostream& out, const Network& network, const RobustSolution& solution) {
  write_nodes(out, network, solution.seeds);
}

void write_nodes(std::ostream& out, const Network& network, std::span<const NodeId> nodes) {
  out << "id\n";
  for (const NodeId node : nodes) write_row(out, network.label(node), {});
}

void write_probabilities(std::ostream& out, const Learned& learned) {
  const NetworkData& network = learned.network.data();
  out << "source,target,p\n";
  for (NodeId node = 0; node < network.in->node_count(); ++node) {
    const std::string target = "," + io::csv_cell(network.labels[node]) + ",";
    for (ArcId arc = network.in->begin(node); arc < network.in->end(node); ++arc) {
      out << io::csv_cell(network.labels[network.in->neighbours[arc]]) << target << exact_text(network.weights.at(arc))
          << '\n';
    }
  }
}

void write_activation(std::ostream& out, const Network& network, const Evaluation& evaluation) {
  check_one_each(evaluation.activation.size(), "activation chance", network.node_count());
  out << "id,probability\n";
  for (NodeId node = 0; node < network.node_count(); ++node) {
    write_row(out, network.label(node), {evaluation.activation[node]});
  }
}

void write_worth(std::ostream& out, const Network& network, const Evaluation& evaluation) {
  out << "id,worth,lower_bound,upper_bound\n";
  for (const SeedWorth& one : evaluation.worth) {
    write_row(out, network.label(one.seed), {one.worth, one.lower_bound, one.upper_bound});
  }
}

void write_curve(std::ostream& out, const Curve& curve) {
  out << "k,spread,lower_bound,upper_bound\n";
  for (const CurvePoint& point : curve.points) {
    write_row(out, std::to_string(point.k), {point.spread, point.lower_bound, point.upper_bound});
  }
}

void write_comparison(std::ostream& out, const Comparison& comparison) {
  out << "name,cost,spread,lower_bound,upper_bound,share,allowed,overlap,breaks\n";
  for (const Contender& one : comparison.contenders) {
    std::string breaks;
    for (const std::string& limit : one.breaks) breaks.append(breaks.empty() ? "" : " ").append(limit);
    write_row(out, one.name, {one.cost, one.spread, one.lower_bound, one.upper_bound, one.share},
              (one.allowed ? ",true," : ",false,") + std::to_string(one.overlap) + "," + breaks + "\n");
  }
}

}  // namespace seedwise
