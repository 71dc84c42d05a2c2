// DIMACS graphs: `c` comments, `p KIND nodes edges`, and then `e u v` for an undirected edge or `a u v length` for an
// arc. PACE's variant writes an undirected edge as `u v`. A solver may have appended its solution.

#include <utility>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

struct ProblemLine {
  std::string_view kind;
  std::uint64_t nodes = 0;
  std::optional<std::uint64_t> edges;
};

/// Some files leave out the kind, or the count of edges.
std::optional<ProblemLine> parse_problem_line(std::string_view text) {
  if (take_word(text) != "p") return std::nullopt;
  std::string_view word = take_word(text);
  const std::string_view kind = is_numeric(word) ? std::string_view() : std::exchange(word, take_word(text));
  const std::optional<std::uint64_t> edges = parse_count(take_word(text));
  if (!parse_count(word) || (kind.empty() && !edges)) return std::nullopt;
  return ProblemLine{kind, *parse_count(word), edges};
}

class DimacsReader {
 public:
  explicit DimacsReader(Reading& reading) : reading_(reading), source_(reading.source) {}

  void read() {
    while (const std::optional<std::string_view> text = source_.next_line()) read_line(*text, source_.line() - 1);
    if (problem_line_ == 0) source_.fail(0, "there is no problem line, such as \"p edge 4 3\".");
    // Files that list each edge both ways count it once or twice.
    if (edges_ && 2 * *edges_ != reading_.edges_listed && *edges_ != 2 * reading_.edges_listed) {
      reading_.compare_count(*edges_, reading_.edges_listed, "edge", problem_line_);
    }
    reading_.add_declared(1, nodes_, problem_line_);
    if (ignored_ > 0)
      reading_.note(0, "ignored " + count_text(ignored_, "line") + " about nodes, geometry or a solution.");
    if (has_lengths_) reading_.note(0, "ignored the numbers on the arcs, which are lengths or capacities.");
    reading_.undirected |= !has_arcs_;
    reading_.describe("a DIMACS graph", "an edge's first node", "its second");
  }

 private:
  void read_line(std::string_view text, std::uint64_t line) {
    std::string_view rest = text;
    const std::string_view kind = take_word(rest);
    if (kind.empty() || kind[0] == 'c' || kind[0] == '%' || kind[0] == '#') return;
    if (problem_line_ == 0) return read_problem(text, line);
    if (kind == "e" || kind == "a") return read_edge(rest, kind == "a", line);
    if (is_digit(kind[0])) return read_edge(text, false, line);
    if (!is_among(kind, "n d v x s b l f"))
      source_.fail(line, "expected an edge, such as \"e 1 2\", but found " + in_quotes(text) + ".");
    ++ignored_;
  }

  void read_problem(std::string_view text, std::uint64_t line) {
    const std::optional<ProblemLine> problem = parse_problem_line(text);
    if (!problem) {
      source_.fail(line, "expected a problem line, such as \"p edge 4 3\", but found " + in_quotes(text) + ".");
    }
    if (is_among(problem->kind, "cnf wcnf sat")) source_.fail(line, "this is a Boolean formula, not a network.");
    problem_line_ = line;
    nodes_ = problem->nodes;
    edges_ = problem->edges;
    reading_.check_declared(nodes_, line);
  }

  void read_edge(std::string_view text, bool arc, std::uint64_t line) {
    if (reading_.edges_listed > 0 && arc != has_arcs_)
      source_.fail(line, "the file mixes edges and arcs.\nUse one kind.");
    has_arcs_ = arc;
    const NodeId from = reading_.numbered_node(take_word(text), nodes_, line);
    const NodeId to = reading_.numbered_node(take_word(text), nodes_, line);
    const std::string_view number = take_word(text);
    has_lengths_ |= arc && !number.empty();
    reading_.add_edge(from, to, arc ? "" : number, line);
  }

  Reading& reading_;
  TextSource& source_;
  std::uint64_t problem_line_ = 0;
  std::uint64_t nodes_ = 0;
  std::optional<std::uint64_t> edges_;
  std::uint64_t ignored_ = 0;
  bool has_arcs_ = false;
  bool has_lengths_ = false;
};

}  // namespace

bool looks_like_dimacs(std::string_view start) {
  const std::optional<ProblemLine> problem = parse_problem_line(take_content_line(start, "c%#"));
  if (!problem || (!problem->kind.empty() && problem->edges)) return problem.has_value();
  // A short problem line could be a weighted edge from a node called p.
  const std::vector<std::string_view> edge = words_of(take_content_line(start, "c%#"));
  return edge.size() >= 3 && is_among(edge[0], "e a n") && parse_count(edge[1]) && parse_count(edge[2]) &&
         (problem->kind.empty() || is_among(problem->kind, "edge edges col sp"));
}

NetworkData read_dimacs(Reading& reading) {
  reading.refuse_columns("a DIMACS graph", true);
  reading.weight_field.name = "the edges' third number";
  DimacsReader(reading).read();
  return reading.finish();
}

}  // namespace seedwise::io
