// A vertex for each literal of each clause. A clause's vertices are all joined, and so are opposite literals. A cover
// that spares one vertex a clause leaves a consistent choice of true literals.

#include <algorithm>
#include <cstdlib>
#include <map>

#include "base/text.hpp"
#include "generate/hardness/gadget.hpp"

namespace seedwise {
namespace hardness {
namespace {

constexpr std::size_t kTriangle = 3;

struct Occurrence {
  std::int32_t literal;
  std::size_t clause;
};

void check_formula(const Formula& formula) {
  if (formula.clauses.empty()) throw InputError("The formula has no clause.\nGive at least one.");
  for (std::size_t place = 0; place < formula.clauses.size(); ++place) {
    const auto refuse = [&](const std::string& cause) {
      throw InputError("Clause " + std::to_string(place + 1) + cause);
    };
    if (formula.clauses[place].empty()) refuse(" is empty, and nothing satisfies it.\nRemove it.");
    for (const std::int64_t literal : formula.clauses[place]) {
      if (literal != 0 && std::abs(literal) <= formula.variables) continue;
      refuse(" has the literal " + std::to_string(literal) + ".\nThe variables are numbered from 1 to " +
             std::to_string(formula.variables) + ".");
    }
  }
}

/// By vertex. A short clause repeats its last literal to fill a triangle.
std::vector<Occurrence> occurrences_in(const Formula& formula) {
  std::vector<Occurrence> occurrences;
  for (std::size_t clause = 0; clause < formula.clauses.size(); ++clause) {
    const std::vector<std::int32_t>& literals = formula.clauses[clause];
    for (std::size_t i = 0; i < std::max(literals.size(), kTriangle); ++i) {
      occurrences.push_back({literals[std::min(i, literals.size() - 1)], clause});
    }
  }
  return occurrences;
}

CoverQuestion clause_graph(const std::vector<Occurrence>& occurrences, const GadgetOptions& options) {
  CoverQuestion question;
  std::map<std::int32_t, std::vector<NodeId>> earlier;
  for (NodeId vertex = 0, first = 0; vertex < occurrences.size(); ++vertex) {
    const auto [literal, clause] = occurrences[vertex];
    if (occurrences[first].clause != clause) first = vertex;
    question.labels.push_back("c" + std::to_string(clause + 1) + "." + std::to_string(vertex - first + 1) + ":" +
                              std::to_string(literal));
    question.size += vertex == first ? 0 : 1;
    const std::size_t edges_before = question.edges.capacity();
    for (const NodeId opposite : earlier[-literal]) {
      if (opposite < first) question.edges.emplace_back(opposite, vertex);
    }
    for (NodeId fellow = first; fellow < vertex; ++fellow) question.edges.emplace_back(fellow, vertex);
    earlier[literal].push_back(vertex);
    // The edges can grow as the square of the formula, so it may be too late to ask at the end.
    if (question.edges.capacity() > edges_before) {
      check_gadget_room(vertex, static_cast<double>(question.edges.size()), options);
    }
  }
  return question;
}

Witness assignment_witness(const Formula& formula, const std::vector<bool>& cover) {
  const std::vector<Occurrence> occurrences = occurrences_in(formula);
  std::vector<bool> is_true(static_cast<std::size_t>(formula.variables) + 1);
  for (std::size_t vertex = 0; vertex < cover.size(); ++vertex) {
    if (!cover[vertex] && occurrences[vertex].literal > 0) is_true[occurrences[vertex].literal] = true;
  }
  Witness witness;
  for (std::int64_t variable = 1; variable <= formula.variables; ++variable) {
    witness.items.push_back(is_true[variable] ? variable : -variable);
    witness.labels.push_back(std::to_string(witness.items.back()));
  }
  const auto holds = [&](std::int32_t literal) { return is_true[std::abs(literal)] == (literal > 0); };
  const std::size_t satisfied =
      std::ranges::count_if(formula.clauses, [&](const auto& clause) { return std::ranges::any_of(clause, holds); });
  witness.valid = satisfied == formula.clauses.size();
  witness.summary = "An assignment that satisfies " + std::to_string(satisfied) + " of " +
                    count_text(formula.clauses.size(), "clause") + ".";
  return witness;
}

}  // namespace
}  // namespace hardness

HardInstance three_sat_instance(const Formula& formula, const GadgetOptions& options) {
  hardness::check_formula(formula);
  hardness::CoverQuestion question = hardness::clause_graph(hardness::occurrences_in(formula), options);
  HardInstance instance = hardness::gadget_instance(question, options);
  instance.question = "Is the formula of " + count_text(formula.clauses.size(), "clause") + " satisfiable?";
  if (question.labels.size() > hardness::kTriangle * formula.clauses.size()) {
    instance.notes.push_back({Note::Level::info, "Clauses of over three literals became cliques, not triangles."});
  }
  instance.decode = [question = std::move(question), formula,
                     network = instance.network](std::span<const NodeId> seeds) {
    return hardness::assignment_witness(formula, hardness::cover_from_seeds(question, seeds, network));
  };
  return instance;
}

}  // namespace seedwise
