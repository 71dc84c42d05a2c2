// The names of an LP file's variables, and the way back from a solver's solution file. HiGHS, CBC and Gurobi all write
// a variable's value right after its name; HiGHS lists the names again for dual values and the basis.

#include <cmath>

#include "base/text.hpp"
#include "io/text/numbers.hpp"
#include "io/text/questions.hpp"
#include "io/text/rows.hpp"
#include "seedwise/export.hpp"

namespace seedwise {
namespace io {
namespace {

/// Ten times what the solvers allow by default.
constexpr double kWholeTolerance = 1e-4;

/// The node whose variable `word` is, if it has the form of one.
std::optional<NodeId> node_of_variable(std::string_view word, const Network& network, const TextSource& source) {
  const std::size_t end = word.find('_');
  if (word[0] != 'x' || end == std::string_view::npos) return std::nullopt;
  const std::optional<std::uint64_t> node = parse_count(word.substr(1, end - 1));
  if (node && (*node >= network.node_count() || lp_variable(network, static_cast<NodeId>(*node)) != word)) {
    source.fail(source.line() - 1, "the variable " + in_quotes(word) +
                                       " belongs to no node.\nGive the network and the options that were exported.");
  }
  return node;
}

bool is_switched_on(std::string_view variable, std::string_view text, const TextSource& source) {
  const double value = parse_finite(text).value_or(-1);
  if (std::abs(value) > kWholeTolerance && std::abs(value - 1) > kWholeTolerance) {
    source.fail(source.line() - 1, "expected 0 or 1 after " + in_quotes(variable) + ", but found " + in_quotes(text) +
                                       ".\nSolve the program with its integers, and save in the solver's plain style.");
  }
  return value > 0.5;
}

}  // namespace

std::vector<NodeId> read_lp_solution(Bytes bytes, const Network& network) {
  TextSource source(std::move(bytes));
  std::vector<NodeId> seeds;
  std::vector<bool> seen;
  while (std::optional<std::string_view> text = source.next_line()) {
    for (std::string_view word = take_word(*text); !word.empty(); word = take_word(*text)) {
      const std::optional<NodeId> node = node_of_variable(word, network, source);
      if (!node) continue;
      seen.resize(network.node_count());
      if (!seen[*node] && is_switched_on(word, take_word(*text), source)) seeds.push_back(*node);
      seen[*node] = true;
    }
  }
  if (seen.empty()) source.fail(0, "no seed's variable has a value here.\nGive the solution file that a solver wrote.");
  return seeds;
}

}  // namespace io

std::string lp_variable(const Network& network, NodeId node) {
  constexpr std::size_t kLabelBytes = 24;
  std::string name = "x" + std::to_string(node) + "_";
  for (const char c : network.label(node).substr(0, kLabelBytes)) {
    name += io::is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ? c : '_';
  }
  return name;
}

std::vector<NodeId> read_lp_solution(const std::filesystem::path& path, const Network& network) {
  return io::read_lp_solution(io::Bytes::open(path), network);
}

}  // namespace seedwise
