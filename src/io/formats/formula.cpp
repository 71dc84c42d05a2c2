// DIMACS CNF: `c` comments, `p cnf variables clauses`, and then literals, in which a 0 ends a clause and lines mean
// nothing. SATLIB ends its files with the lines `%` and `0`.

#include <algorithm>
#include <limits>

#include "base/text.hpp"
#include "io/text/numbers.hpp"
#include "io/text/questions.hpp"
#include "io/text/rows.hpp"

namespace seedwise {
namespace io {
namespace {

class FormulaReader {
 public:
  explicit FormulaReader(Bytes bytes) : source_(std::move(bytes)) {}

  Formula read(std::vector<Note>& notes) {
    while (const std::optional<std::string_view> text = source_.next_line()) {
      line_ = source_.line() - 1;
      read_line(trimmed(*text));
    }
    if (problem_line_ == 0) source_.fail(0, "there is no problem line, such as \"p cnf 20 91\".");
    if (!clause_.empty()) {
      notes.push_back({Note::Level::warning, source_.at(0, "the last clause does not end in 0; it is used as it is.")});
      end_clause();
    }
    if (formula_.clauses.size() != declared_) {
      source_.fail(problem_line_, "this line declares " + count_text(declared_, "clause") + ", but the file has " +
                                      std::to_string(formula_.clauses.size()) +
                                      ".\nIf the file is whole and each clause ends in 0, correct the count.");
    }
    notes.push_back({Note::Level::info, source_.at(0, "read " + count_text(declared_, "clause") + " on " +
                                                          count_text(formula_.variables, "variable") + ".")});
    source_.note_encoding(notes);
    return std::move(formula_);
  }

 private:
  void read_line(std::string_view text) {
    if (text.empty() || text[0] == 'c') return;
    if (problem_line_ == 0) return read_problem(text);
    ended_ |= text == "%";
    if (ended_ && text != "%" && text != "0")
      source_.fail(line_, "a line \"%\" has ended the formula, but more follows.");
    for (std::string_view word = take_word(text); !ended_ && !word.empty(); word = take_word(text)) read_literal(word);
  }

  void read_problem(std::string_view text) {
    const std::vector<std::string_view> words = words_of(text.substr(0, 200));
    if (words.size() != 4 || words[0] != "p" || words[1] != "cnf" || !parse_count(words[2]) || !parse_count(words[3])) {
      source_.fail(line_, "expected a problem line, such as \"p cnf 20 91\", but found " + in_quotes(text) + ".");
    }
    const auto most = std::min<std::uint64_t>(source_.limits().unlisted_nodes, std::numeric_limits<int32_t>::max());
    if (*parse_count(words[2]) > most) source_.fail(line_, "at most " + count_text(most, "variable") + " are read.");
    formula_.variables = static_cast<std::int32_t>(*parse_count(words[2]));
    declared_ = *parse_count(words[3]);
    problem_line_ = line_;
  }

  void read_literal(std::string_view word) {
    const bool negated = word[0] == '-';
    const std::optional<std::uint64_t> variable = parse_count(word.substr(negated || word[0] == '+' ? 1 : 0));
    if (!variable) source_.fail(line_, "expected a literal, such as 3 or -3, but found " + in_quotes(word) + ".");
    if (*variable == 0) return end_clause();
    if (*variable > static_cast<std::uint64_t>(formula_.variables)) {
      source_.fail(line_, "the literal " + in_quotes(word) + " is beyond the " +
                              count_text(formula_.variables, "variable") + " that line " +
                              std::to_string(problem_line_) + " declares.");
    }
    clause_.push_back((negated ? -1 : 1) * static_cast<std::int32_t>(*variable));
  }

  void end_clause() {
    if (clause_.empty()) source_.fail(line_, "this 0 ends an empty clause, which nothing satisfies.\nRemove it.");
    formula_.clauses.push_back(clause_);
    clause_.clear();
  }

  TextSource source_;
  Formula formula_;
  std::vector<std::int32_t> clause_;
  std::uint64_t line_ = 0;
  std::uint64_t problem_line_ = 0;
  std::uint64_t declared_ = 0;
  bool ended_ = false;
};

}  // namespace

Formula read_formula(Bytes bytes, std::vector<Note>& notes) { return FormulaReader(std::move(bytes)).read(notes); }

}  // namespace io

Formula read_formula(const std::filesystem::path& path, std::vector<Note>& notes) {
  return io::read_formula(io::Bytes::open(path), notes);
}

}  // namespace seedwise
