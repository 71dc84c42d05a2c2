// DIMACS graphs: `c` comments, `p KIND nodes edges`, and then `e u v` for an undirected edge or `a u v length` for an
// arc. PACE's variant writes an undirected edge as `u v`. A solver may have appended its solution.

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

bool is_problem_line(const std::vector<std::string_view>& words) {
  return words.size() >= 4 && words[0] == "p" && !is_numeric(words[1]) && parse_count(words[2]) &&
         parse_count(words[3]);
}

class DimacsReader {
 public:
  explicit DimacsReader(Reading& reading) : reading_(reading), source_(reading.source) {}

  void read() {
    while (const std::optional<std::string_view> text = source_.next_line()) read_line(*text, source_.line() - 1);
    if (problem_line_ == 0) source_.fail(0, "there is no problem line, such as \"p edge 4 3\".");
    // Files that list each edge both ways count it once or twice.
    if (2 * edges_ != reading_.edges_listed && edges_ != 2 * reading_.edges_listed) {
      reading_.compare_count(edges_, reading_.edges_listed, "edge", problem_line_);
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
    const std::vector<std::string_view> words = words_of(text.substr(0, 200));
    if (!is_problem_line(words)) {
      source_.fail(line, "expected a problem line, such as \"p edge 4 3\", but found " + in_quotes(text) + ".");
    }
    if (is_among(words[1], "cnf wcnf sat")) source_.fail(line, "this is a Boolean formula, not a network.");
    problem_line_ = line;
    nodes_ = *parse_count(words[2]);
    edges_ = *parse_count(words[3]);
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
  std::uint64_t edges_ = 0;
  std::uint64_t ignored_ = 0;
  bool has_arcs_ = false;
  bool has_lengths_ = false;
};

}  // namespace

bool looks_like_dimacs(std::string_view start) { return is_problem_line(words_of(take_content_line(start, "c%#"))); }

NetworkData read_dimacs(Reading& reading) {
  reading.refuse_columns("a DIMACS graph", true);
  reading.weight_field.name = "the edges' third number";
  DimacsReader(reading).read();
  return reading.finish();
}

}  // namespace seedwise::io
