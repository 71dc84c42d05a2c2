#include "io/table/column_names.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <unordered_set>

#include "base/text.hpp"
#include "io/container/members.hpp"
#include "io/table/profile.hpp"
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
    {"influencer followee followed following follows leader", "influenced influencee follower", Kind::edges},
    {"retweeted", "retweeter retweeting", Kind::edges},
    {"caller", "callee", Kind::edges},
    {"cited", "citing", Kind::edges},
    {"startnode startid startnodeid startvertex", "endnode endid endnodeid endvertex", Kind::edges},
    {"", "nextdown downstream to tocomid dslink flowsto drainsto", Kind::downstream},
});

constexpr std::string_view kIdStems =
    "id node vertex child employee emp staff person user member worker case infectee infected referee tax taxon link "
    "reach river hyriv hybas comid segment name label key code email fullname";

/// Names that say on their own which end a column is. The other end is then found by its values or its name.
constexpr std::string_view kLoneSources =
    "source src sender influencer followee followed following follows retweeted retweets retweetof originalauthor "
    "cites "
    "cited references repliedto inreplyto replyto";
constexpr std::string_view kLoneTargets =
    "target dst receiver recipient follower followers followedby retweeter retweetedby citing citedby";
constexpr std::string_view kPersonStems = "author account handle screen username respondent ego paper";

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

  /// One column whose name gives a direction, and the column that is most like it.
  void match_lone(std::vector<EndColumns>& found) const {
    const TableProfile profile(body_);
    for (const bool is_source : {true, false}) {
      for (const std::size_t lone : columns_among(is_source ? kLoneSources : kLoneTargets)) {
        const std::size_t other = partner_of(lone, profile);
        if (other == kNoColumn || !found.empty()) continue;
        found.push_back({is_source ? lone : other, is_source ? other : lone, Kind::edges, names_node(other)});
      }
    }
  }

  /// A column of nodes and then `friend1`, `friend2` and so on, whose values are nodes too.
  void match_numbered(std::vector<EndColumns>& found) const {
    const TableProfile profile(body_);
    for (std::size_t first = 1; first + 1 < stems_.size() && found.empty(); ++first) {
      std::string stem = plain_name(header_[first]);
      if (stem.size() < 4 || !stem.ends_with('1') || is_digit(stem[stem.size() - 2])) continue;
      stem.pop_back();
      std::size_t count = 1;
      while (plain_name(header_[first + count]) == stem + std::to_string(count + 1)) ++count;
      const auto is_alike = [&](std::string_view value) { return plain_name(value).starts_with(stem); };
      if (count < 2 || std::ranges::any_of(profile[first].values, is_alike)) continue;
      for (std::size_t id = 0; id < first && found.empty(); ++id) {
        const bool has_nodes = 4 * profile.shared(id, first) > profile[first].values.size();
        // Two such columns beside the rows' numbers are the two ends, and scores from 1 to 5 are no nodes.
        const bool numbers =
            profile[id].counts_rows() && (count == 2 || 4 * profile[first].values.size() < body_.size());
        if (has_nodes && !numbers && profile[id].is_distinct())
          found.push_back({id, first, Kind::edges, true, count - 1});
      }
    }
  }

 private:
  [[nodiscard]] bool names_node(std::size_t column) const {
    return is_among(stems_[column], kIdStems) || is_among(stems_[column], kPersonStems);
  }

  /// A count of followers or retweets is no node: it shares no value with the nodes, or is a number among words.
  [[nodiscard]] std::size_t partner_of(std::size_t lone, const TableProfile& profile) const {
    std::pair<double, std::size_t> best{0, kNoColumn};
    const bool plural = stems_[lone].ends_with('s') && stems_[lone] != "follows" && profile[lone].lists == 0;
    for (std::size_t column = 0; column < stems_.size(); ++column) {
      const std::string_view name = header_[column];
      if (column == lone || is_index_name(name) || is_time_name(name) || weight_rank(name) > 0) continue;
      const bool alike = profile[lone].lists > 0 ||
                         profile[column].all(profile[column].numbers) == profile[lone].all(profile[lone].numbers);
      const double kinship = profile.kinship(lone, column);
      if (!alike || (plural && profile[lone].numbers > 0 && stems_.size() > 2)) continue;
      const double score = kinship + (names_node(column) && (kinship > 0 || stems_.size() <= 3) ? 0.1 : 0);
      if (score > best.first) best = {score, column};
    }
    return best.second;
  }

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
bool is_numbered_pair(const SampleRow& header, std::size_t first, SampleRows body) {
  std::string stem = plain_name(header[first]);
  if (!stem.ends_with('1') && !stem.ends_with('a')) return false;
  const char second = stem.back() == '1' ? '2' : 'b';
  stem.pop_back();
  const auto is_alike = [&](const SampleRow& row) {
    return plain_name(row[first]).starts_with(stem) || plain_name(row[first + 1]).starts_with(stem);
  };
  const bool usual = is_among(stem, "node vertex id user person protein gene actor author name") ||
                     (second == '2' && (is_among(stem, "var col column field") || is_among(header[first], "V1 X1")));
  return usual && plain_name(header[first + 1]) == stem + second && !body.empty() &&
         std::ranges::none_of(body, is_alike);
}

}  // namespace

std::vector<EndColumns> ends_by_name(const SampleRow& header, SampleRows body) {
  const NameMatcher matcher(header, body);
  std::vector<EndColumns> found;
  for (const NamePair& pair : kNamePairs) {
    if (pair.kind != Kind::downstream || found.empty()) matcher.match(pair, found);
  }
  if (found.empty()) matcher.match_numbered(found);
  for (std::size_t first = 0; first < std::min(header.width(), kNamedColumns) && found.empty(); ++first) {
    if (is_numbered_pair(header, first, body)) found.push_back({first, first + 1});
  }
  if (found.empty()) matcher.match_lone(found);
  return found;
}

bool is_index_name(std::string_view name) {
  const std::string plain = plain_name(name);
  return name.empty() || name == "...1" || plain.starts_with("unnamed") ||
         is_among(plain, "index level0 rowid rownames indexlevel0");
}

bool is_time_name(std::string_view name) {
  const auto is_time = [](const std::string& word) { return is_among(word, "time timestamp ts date datetime unixts"); };
  return name == "t" || plain_name(name) == "createdat" || std::ranges::any_of(words_of_name(name), is_time);
}

std::vector<std::string> words_of_name(std::string_view name) {
  std::string spaced;
  for (const char c : name) {
    const bool capital = c >= 'A' && c <= 'Z';
    if (capital && !spaced.empty() && spaced.back() >= 'a') spaced += ' ';
    spaced += capital || (c >= 'a' && c <= 'z') ? c : ' ';
  }
  std::vector<std::string> words;
  for (const std::string_view word : words_of(spaced)) words.push_back(lower_case(word));
  return words;
}

int weight_rank(std::string_view name) {
  const std::string plain = plain_name(name);
  if (is_among(plain, "p prob probs proba activationprob") || plain.find("probability") != std::string::npos) return 2;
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

std::string list_of_cells(const SampleRow& row) { return list_of_names(row.cells); }

}  // namespace seedwise::io
