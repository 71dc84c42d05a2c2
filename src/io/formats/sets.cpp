// A list of sets, one a line: `name: a b c`, or only the elements. If any line has a comma, commas separate them.

#include <algorithm>
#include <unordered_map>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/text/questions.hpp"
#include "io/text/rows.hpp"

namespace seedwise {
namespace io {
namespace {

struct SetLine {
  std::uint64_t number;
  std::string name;
  std::string elements;
};

std::vector<SetLine> set_lines(TextSource& source) {
  std::vector<SetLine> lines;
  while (const std::optional<std::string_view> whole = source.next_line()) {
    const std::string_view text = trimmed(*whole);
    if (text.empty() || text[0] == '#') continue;
    const std::uint64_t number = source.line() - 1;
    if (looks_like_dimacs(text)) source.fail(number, "this is a DIMACS file.\nList one set a line, with no header.");
    const std::size_t mark = text.find_first_of(":\"");
    const bool named = mark != std::string_view::npos && text[mark] == ':';
    lines.push_back({number, named ? std::string(trimmed(text.substr(0, mark))) : std::to_string(lines.size() + 1),
                     std::string(text.substr(named ? mark + 1 : 0)) + '\n'});
    if (lines.back().name.empty()) source.fail(number, "there is no name before the colon.");
    source.check_label(number, lines.back().name);
  }
  return lines;
}

bool has_unquoted_comma(const SetLine& line) {
  bool quoted = false;
  return std::ranges::any_of(line.elements, [&](char c) { return !(quoted ^= c == '"') && c == ','; });
}

NamedSet set_on_line(const SetLine& line, Dialect dialect, const TextSource& source) {
  NamedSet set{line.name, {}};
  Rows row(line.elements, line.number, dialect, source);
  const Rows::Step step = row.step();
  if (step == Rows::Step::open_quote) row.fail_open_quote();
  if (step != Rows::Step::row) return set;
  for (const Field& field : row.fields()) {
    source.check_label(line.number, field.text);
    if (!field.text.empty()) set.elements.emplace_back(field.text);
  }
  return set;
}

}  // namespace

std::vector<NamedSet> read_sets(Bytes bytes, std::vector<Note>& notes) {
  TextSource source(std::move(bytes));
  const std::vector<SetLine> lines = set_lines(source);
  if (lines.empty()) source.fail(0, "there is no set.\nList one a line, such as \"north: a b c\".");
  const Dialect dialect{.separator = std::ranges::any_of(lines, has_unquoted_comma) ? ',' : Dialect::kBlanks,
                        .has_comments = false};
  std::vector<NamedSet> sets;
  std::unordered_map<std::string_view, std::uint64_t> line_of;
  for (const SetLine& line : lines) {
    if (const auto [first, is_new] = line_of.emplace(line.name, line.number); !is_new) {
      source.fail(line.number, "the set " + in_quotes(line.name) + " is on line " + std::to_string(first->second) +
                                   " already.\nGive each set one line and a name of its own.");
    }
    sets.push_back(set_on_line(line, dialect, source));
  }
  notes.push_back({Note::Level::info, source.at(0, "read " + count_text(sets.size(), "set") + ", with " +
                                                       std::string(dialect.name()) + " between the elements.")});
  source.note_encoding(notes);
  return sets;
}

}  // namespace io

std::vector<NamedSet> read_sets(const std::filesystem::path& path, std::vector<Note>& notes) {
  return io::read_sets(io::Bytes::open(path), notes);
}

}  // namespace seedwise
