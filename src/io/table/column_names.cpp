#include "io/table/column_names.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <unordered_set>

#include "base/text.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

using Kind = EndColumns::Kind;

/// Names are looked for in this many columns, which bounds the pairs to compare.
constexpr std::size_t kNamedColumns = 200;

struct NamePair {
  std::string_view sources, targets;
  Kind kind;
};

/// Stems, the surest first. A side that is empty is the table's own id, under whatever name.
constexpr auto kNamePairs = std::to_array<NamePair>({
    {"source src", "target tgt trg dst dest destination", Kind::edges},
    {"parent manager mgr linemanager reportsto reportingto supervisor boss superior progenitor infector infectedby "
     "referrer referredby invitedby recruiter pid",
     "", Kind::parents},
    {"from", "to", Kind::edges},
    {"sender origin", "receiver recipient destination dest", Kind::edges},
    {"influencer followee followed leader", "influenced influencee follower", Kind::edges},
    {"cited", "citing", Kind::edges},
    {"startnode startid startvertex", "endnode endid endvertex", Kind::edges},
    {"", "nextdown downstream to tocomid dslink flowsto drainsto", Kind::downstream},
});

constexpr std::string_view kIdStems =
    "id node vertex child employee emp staff person user member worker case infectee infected referee tax taxon link "
    "reach river hyriv hybas comid segment name label key code email fullname";

/// A name without the endings that only say "this is an id": `FromNodeId` is "from".
std::string stem_of(std::string_view name) {
  std::string stem = plain_name(name);
  for (const std::string_view ending :
       {"id", "name", "label", "key", "code", "number", "no", "email", "node", "user"}) {
    if (stem.size() > ending.size() + 1 && stem.ends_with(ending)) stem.resize(stem.size() - ending.size());
  }
  if (stem.size() > 4 && stem.starts_with("id")) stem.erase(0, 2);
  return stem;
}

class NameMatcher {
 public:
  NameMatcher(const SampleRow& header, SampleRows body) : header_(header), body_(body) {
    for (std::size_t i = 0; i < std::min(header.width(), kNamedColumns); ++i) stems_.push_back(stem_of(header[i]));
  }

  void match(const NamePair& pair, std::vector<EndColumns>& found) const {
    if (pair.kind == Kind::edges) {
      const std::vector<std::size_t> sources = columns_among(pair.sources);
      for (const std::size_t source : sources) {
        const std::vector<std::size_t> targets = columns_among(pair.targets);
        const auto nth = static_cast<std::size_t>(std::ranges::find(sources, source) - sources.begin());
        if (nth < targets.size()) found.push_back({source, targets[nth]});
      }
      return;
    }
    std::multimap<double, EndColumns, std::greater<>> scored;
    const bool parents = pair.kind == Kind::parents;
    for (const std::size_t pointer : parents ? parent_columns(pair.sources) : columns_among(pair.targets)) {
      const auto [score, id] = best_id(pointer);
      if (id == kNoColumn || scored.size() == 8) break;
      scored.emplace(score, EndColumns{parents ? pointer : id, parents ? id : pointer, pair.kind,
                                       is_among(stems_[id], kIdStems) || plain_name(header_[id]).ends_with("id")});
    }
    for (const auto& entry : scored) found.push_back(entry.second);
  }

 private:
  [[nodiscard]] std::vector<std::size_t> columns_among(std::string_view words) const {
    std::vector<std::size_t> columns;
    for (std::size_t i = 0; i < stems_.size(); ++i) {
      if (is_among(stems_[i], words) || is_among(plain_name(header_[i]), words)) columns.push_back(i);
    }
    return columns;
  }

  /// Those with a known name, or else those like `parent_tax_id`.
  [[nodiscard]] std::vector<std::size_t> parent_columns(std::string_view words) const {
    std::vector<std::size_t> columns = columns_among(words);
    if (!columns.empty()) return columns;
    for (std::size_t i = 0; i < stems_.size(); ++i) {
      const auto starts = [&](std::string_view start) { return stems_[i].starts_with(start); };
      const bool numbered = std::ranges::any_of(stems_[i], is_digit);
      if (!numbered &&
          std::ranges::any_of(std::array{"parent", "progen", "manager", "supervisor", "reportsto"}, starts)) {
        columns.push_back(i);
      }
    }
    return columns;
  }

  [[nodiscard]] std::unordered_set<std::string_view> values_in(std::size_t column) const {
    std::unordered_set<std::string_view> values;
    for (const SampleRow& row : body_) {
      std::string_view value = row[column];
      if (value.ends_with(".0")) value.remove_suffix(2);
      if (!value.empty() && !is_missing_mark(value)) values.insert(value);
    }
    return values;
  }

  /// The column whose values the pointers are. One with no id's name must earn its place by its values alone.
  [[nodiscard]] std::pair<double, std::size_t> best_id(std::size_t pointer) const {
    const auto pointers = values_in(pointer);
    std::pair<double, std::size_t> best{0, kNoColumn};
    for (std::size_t column = 0; column < stems_.size(); ++column) {
      if (column == pointer) continue;
      const auto ids = values_in(column);
      const auto hits = std::ranges::count_if(pointers, [&](std::string_view value) { return ids.contains(value); });
      const double share = static_cast<double>(hits) / static_cast<double>(std::max<std::size_t>(pointers.size(), 1));
      const std::string name = plain_name(header_[column]);
      const bool named = is_among(stems_[column], kIdStems);
      const bool distinct = 2 * ids.size() > body_.size();
      double score = 0;
      if (named || (name.ends_with("id") && distinct)) score = (hits > 0 ? 3 + share : 1) + (named ? 0.02 : 0);
      if (score > 0 && name.ends_with("id")) score += 0.01;
      if (score == 0 && distinct && share >= 0.5 && !name.empty()) score = 1.5 + share;
      if (score > best.first) best = {score, column};
    }
    return best;
  }

  const SampleRow& header_;
  SampleRows body_;
  std::vector<std::string> stems_;
};

/// As in `node1,node2`, unless the labels themselves are like that.
bool is_numbered_pair(const SampleRow& header, SampleRows body) {
  std::string stem = plain_name(header[0]);
  if (!stem.ends_with('1') && !stem.ends_with('a')) return false;
  const char second = stem.back() == '1' ? '2' : 'b';
  stem.pop_back();
  const auto is_alike = [&](const SampleRow& row) {
    return plain_name(row[0]).starts_with(stem) || plain_name(row[1]).starts_with(stem);
  };
  return is_among(stem, "node vertex id user person protein gene actor author name") &&
         plain_name(header[1]) == stem + second && !body.empty() && std::ranges::none_of(body, is_alike);
}

}  // namespace

std::vector<EndColumns> ends_by_name(const SampleRow& header, SampleRows body) {
  const NameMatcher matcher(header, body);
  std::vector<EndColumns> found;
  for (const NamePair& pair : kNamePairs) {
    if (pair.kind != Kind::downstream || found.empty()) matcher.match(pair, found);
  }
  if (found.empty() && is_numbered_pair(header, body)) found.emplace_back();
  return found;
}

int weight_rank(std::string_view name) {
  const std::string plain = plain_name(name);
  if (is_among(plain, "p prob probs proba") || plain.find("probability") != std::string::npos) return 2;
  return is_among(plain, "weight weights wt edgeweight weightfloat weightdouble") ? 1 : 0;
}

std::size_t weight_by_name(const SampleRow& header) {
  const auto best = std::ranges::max_element(header.cells, {}, weight_rank);
  return best == header.cells.end() || weight_rank(*best) == 0 ? kNoColumn : best - header.cells.begin();
}

std::size_t column_named(const SampleRow& header, std::string_view name) {
  auto found = std::ranges::find(header.cells, name);
  const std::string plain = plain_name(name);
  if (found == header.cells.end() && !plain.empty()) found = std::ranges::find(header.cells, plain, plain_name);
  return found == header.cells.end() ? kNoColumn : found - header.cells.begin();
}

std::string list_of_cells(const SampleRow& row) {
  constexpr std::size_t kShown = 30;
  std::string list;
  for (std::size_t i = 0; i < std::min(row.width(), kShown); ++i) list += (i > 0 ? ", " : "") + in_quotes(row[i]);
  return row.width() > kShown ? list + ", ..." : list;
}

}  // namespace seedwise::io
