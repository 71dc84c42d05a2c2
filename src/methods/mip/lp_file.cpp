// The part of CPLEX's LP format that HiGHS, CBC and Gurobi share: short lines, and names of letters, digits and "_".

#include <cmath>

#include "base/text.hpp"
#include "methods/mip/program.hpp"
#include "seedwise/export.hpp"

namespace seedwise {
namespace mip {
namespace {

class LpWriter {
 public:
  LpWriter(std::ostream& out, const Program& program, const Network& network)
      : out_(out), program_(program), network_(network), nodes_(program.objective.size()) {}

  void write() {
    write_legend();
    out_ << "Maximize\n spread:";
    for (std::size_t node = 0; node < nodes_; ++node) write_term(node, node, program_.objective[node]);
    out_ << "\nSubject To\n";
    for (std::size_t row = 0; row < program_.limits.size(); ++row) write_row(row);
    out_ << "Bounds\n";
    for (std::size_t node = 0; node < nodes_; ++node) out_ << " 0 <= " << name(node) << " <= 1\n";
    if (!program_.candidates.empty()) out_ << "Binaries\n";
    for (const NodeId node : program_.candidates) out_ << ' ' << lp_variable(network_, node) << '\n';
    out_ << "End\n";
  }

 private:
  static constexpr std::size_t kTermsPerLine = 3;

  [[nodiscard]] std::string name(std::uint64_t column) const {
    return column < nodes_ ? "p" + std::to_string(column) : lp_variable(network_, program_.candidates[column - nodes_]);
  }

  void write_legend() {
    out_ << "\\ The best seeds under the Linear Threshold model.\n"
            "\\ xN is 1 if node N is a seed, and pN is its chance of being reached. The nodes:\n";
    for (NodeId node = 0; node < nodes_; ++node) {
      out_ << "\\ " << std::to_string(node) << ' ' << in_quotes(network_.label(node)) << '\n';
    }
  }

  void write_term(std::size_t place, std::uint64_t column, double coefficient) {
    if (place > 0 && place % kTermsPerLine == 0) out_ << "\n ";
    out_ << (coefficient < 0 ? " - " : place > 0 ? " + " : " ");
    if (std::abs(coefficient) != 1) out_ << exact_text(std::abs(coefficient)) << ' ';
    out_ << name(column);
  }

  void write_row(std::size_t row) {
    if (row < program_.row_nodes.size()) {
      out_ << " reach" << std::to_string(program_.row_nodes[row]) << ':';
    } else {
      out_ << ' ' << program_.last_row_names[row - program_.row_nodes.size()] << ':';
    }
    const std::uint64_t begin = program_.row_starts[row];
    for (std::uint64_t term = begin; term < program_.row_starts[row + 1]; ++term) {
      write_term(term - begin, program_.columns[term], program_.coefficients[term]);
    }
    out_ << " <= " << exact_text(program_.limits[row]) << '\n';
  }

  std::ostream& out_;
  const Program& program_;
  const Network& network_;
  std::size_t nodes_;
};

}  // namespace
}  // namespace mip

void write_lp(std::ostream& out, const Problem& problem, const SolveOptions& options) {
  const Instance& instance = problem.instance();
  const Request request = mip::program_request(instance, detect_shape(instance.in.arcs()), options);
  const mip::Program program = mip::build_program(instance, request);
  mip::LpWriter(out, program, problem.network()).write();
}

}  // namespace seedwise
