#include "io/table/profile.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "base/text.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

/// What is between the brackets of a printed list.
std::optional<std::string_view> inside_list(std::string_view cell) {
  if (cell.starts_with('[') && cell.ends_with(']')) return cell.substr(1, cell.size() - 2);
  if (cell.starts_with("c(") && cell.ends_with(')')) return cell.substr(2, cell.size() - 3);
  return std::nullopt;
}

void count_number(double number, ColumnProfile& column) {
  constexpr double kFirstEpoch = 6e8;  // 1989 to 2049.
  constexpr double kLastEpoch = 2.5e9;
  ++column.numbers;
  column.negatives += number < 0 ? 1 : 0;
  column.zeros += number == 0 ? 1 : 0;
  column.fractions += number != std::trunc(number) ? 1 : 0;
  const double seconds = number > kLastEpoch ? number / 1000 : number;
  column.epochs += seconds >= kFirstEpoch && seconds <= kLastEpoch ? 1 : 0;
}

ColumnProfile profile_of(SampleRows body, std::size_t index) {
  ColumnProfile column;
  std::optional<std::uint64_t> last;
  for (const SampleRow& row : body) {
    std::string_view cell = row[index];
    if (cell.empty() || is_missing_mark(cell)) continue;
    ++column.filled;
    const std::optional<std::uint64_t> whole = parse_count(cell);
    column.sorted &= whole && whole >= last;
    if (column.sorted && last) column.step = std::gcd(column.step, *whole - *last);
    last = whole;
    column.wholes += whole ? 1 : 0;
    if (is_date(cell)) {
      ++column.dates;
    } else if (is_numeric(cell)) {
      count_number(parse_number(cell).value_or(parse_number(cell, true).value_or(0)), column);
    } else {
      column.directions += column.directions + 1 == column.filled && means_both_ways(cell) ? 1 : 0;
      column.lists += inside_list(cell) ? 1 : 0;
    }
    if (cell.ends_with(".0") &&
        parse_count(cell.substr(cell[0] == '-' ? 1 : 0, cell.size() - (cell[0] == '-' ? 3 : 2)))) {
      ++column.whole_floats;
      cell.remove_suffix(2);
    }
    column.values.insert(cell);
  }
  return column;
}

}  // namespace

const ColumnProfile& TableProfile::operator[](std::size_t column) const {
  const auto found = columns_.find(column);
  return found != columns_.end() ? found->second : columns_[column] = profile_of(body_, column);
}

std::size_t TableProfile::shared(std::size_t a, std::size_t b) const {
  const auto& others = (*this)[b].values;
  return std::ranges::count_if((*this)[a].values, [&](std::string_view value) { return others.contains(value); });
}

double TableProfile::kinship(std::size_t a, std::size_t b) const {
  const std::size_t most = std::max({(*this)[a].values.size(), (*this)[b].values.size(), std::size_t{1}});
  return static_cast<double>(shared(a, b)) / static_cast<double>(most);
}

double TableProfile::repeated_share(std::size_t a, std::size_t b) const {
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (const SampleRow& row : body_) pairs.emplace(row[a], row[b]);
  return body_.empty() ? 0 : 1 - static_cast<double>(pairs.size()) / static_cast<double>(body_.size());
}

std::optional<bool> means_both_ways(std::string_view cell) {
  // As Gephi writes them in its languages, and as Kumu does.
  constexpr std::string_view kOneWay =
      "directed dirigé dirigée orienté dirigida dirigido gerichtet orientato diretto direcionado direcionada "
      "skierowana gericht orientované Ориентированное ориентированное 有向 有向的 oneway";
  constexpr std::string_view kBothWays =
      "undirected mutual nondirigé nondirigée nonorienté nodirigida nodirigido nãodirigido nãodirigida ungerichtet "
      "nonorientato indiretto nãodirecionado nãodirecionada nieskierowana ongericht neorientované Неориентированное "
      "неориентированное 无向 无向的 無向 bidirectional twoway";
  constexpr std::size_t kLongest = 40;
  if (cell.size() > kLongest) return std::nullopt;
  const std::string word = plain_name(cell);
  if (is_among(word, kOneWay)) return false;
  return is_among(word, kBothWays) ? std::optional(true) : std::nullopt;
}

bool is_placeholder(std::string_view cell) {
  return cell == "?" ||
         is_among(plain_name(cell),
                  "unknown unk notknown unspecified undetermined unidentified missing nobody noone notapplicable");
}

std::vector<std::string_view> split_cell(std::string_view cell, char mark) {
  const bool brackets = mark == kBracketList;
  const std::optional<std::string_view> inside = brackets ? inside_list(cell) : cell;
  if (!inside || mark == 0) return {cell};
  // NumPy prints an array with no commas.
  const bool blanks = brackets && inside->find(',') == std::string_view::npos &&
                      inside->find_first_not_of("0123456789 \n") == std::string_view::npos;
  const char between = blanks ? ' ' : brackets ? ',' : mark;
  std::vector<std::string_view> labels;
  for (std::string_view rest = trimmed(*inside); !rest.empty(); rest = trimmed(rest)) {
    const bool quoted =
        brackets && (rest[0] == '\'' || rest[0] == '"') && rest.find(rest[0], 1) != std::string_view::npos;
    const std::size_t end = quoted ? rest.find(rest[0], 1) : std::min(rest.find(between), rest.size());
    const std::string_view label = quoted ? rest.substr(1, end - 1) : trimmed(rest.substr(0, end));
    if (!label.empty()) labels.push_back(label);
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  return labels;
}

}  // namespace seedwise::io
