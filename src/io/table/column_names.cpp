#include "io/table/column_names.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "base/text.hpp"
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
    {"followee followed", "following", Kind::edges},
    {"influencer followee followed following follows leader", "influenced influencee follower", Kind::edges},
    {"retweeted", "retweeter retweeting", Kind::edges},
    {"caller", "callee", Kind::edges},
    {"cited", "citing", Kind::edges},
    {"ego", "alter", Kind::edges},
    {"startnode startid startnodeid startvertex", "endnode endid endnodeid endvertex", Kind::edges},
    {"", "nextdown downstream to tocomid dslink flowsto drainsto", Kind::downstream},
});

constexpr std::string_view kIdStems =
    "id node vertex child employee emp staff person user member worker case infectee infected referee tax taxon link "
    "reach river hyriv hybas comid segment name label key code email fullname";

/// Names that say on their own which end a column is. The other end is then found by its values or its name.
constexpr std::string_view kLoneSources =
    "source src sender influencer followee followed following follows retweeted retweets retweetof originalauthor "
    "cites cited references repliedto inreplyto replyto";
constexpr std::string_view kLoneTargets =
    "target dst receiver recipient follower followers followedby retweeter retweetedby citing citedby";
constexpr std::string_view kPersonStems = "author account handle screen username respondent ego paper";
constexpr std::string_view kOtherColumnWords =
    "ids friend friends contact customer mentions cost fee price value weight count score type group";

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

/// The rest of a name's words if one of them is among `words`: `from_station_id` has "from" and "station id".
std::optional<std::vector<std::string>> words_beside(std::string_view name, std::string_view words) {
  std::vector<std::string> rest = words_of_name(name);
  const std::size_t found = std::erase_if(rest, [&](const std::string& word) { return is_among(word, words); });
  return found == 1 ? std::optional(rest) : std::nullopt;
}

/// Whether a text has a word that names of columns have.
bool has_column_word(std::string_view text) {
  const auto has_any = [&](std::string_view words) {
    return has_word(text, words) || is_among(plain_name(text), words);
  };
  const auto is_in_pair = [&](const NamePair& pair) { return has_any(pair.sources) || has_any(pair.targets); };
  return std::ranges::any_of(std::array{kIdStems, kPersonStems, kLoneSources, kLoneTargets, kOtherColumnWords},
                             has_any) ||
         std::ranges::any_of(kNamePairs, is_in_pair);
}

class NameMatcher {
 public:
  NameMatcher(const SampleRow& header, SampleRows body) : header_(header), body_(body), profile_(body) {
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

  /// Two names that differ only in a word that gives the direction, as `src_ip` and `dst_ip` do.
  void match_twins(const NamePair& pair, std::vector<EndColumns>& found) const {
    if (pair.kind != Kind::edges) return;
    std::map<std::vector<std::string>, std::size_t> targets;
    for (std::size_t column = 0; column < stems_.size(); ++column) {
      if (const auto rest = words_beside(header_[column], pair.targets)) targets.emplace(*rest, column);
    }
    for (std::size_t source = 0; source < stems_.size() && !targets.empty(); ++source) {
      const auto rest = words_beside(header_[source], pair.sources);
      const auto target = rest && !is_time_name(header_[source]) ? targets.find(*rest) : targets.end();
      if (target != targets.end()) found.push_back({source, target->second});
    }
  }

  /// One column whose name gives a direction, and the column that is most like it.
  void match_lone(std::vector<EndColumns>& found) const {
    for (const bool is_source : {true, false}) {
      for (const std::size_t lone : lone_columns(is_source ? kLoneSources : kLoneTargets)) {
        const std::size_t other = partner_of(lone);
        if (other == kNoColumn || !found.empty()) continue;
        found.push_back({is_source ? lone : other, is_source ? other : lone, Kind::edges, names_node(other)});
      }
    }
  }

  /// A column of nodes and then `friend1`, `friend2` and so on, whose values are nodes too.
  void match_numbered(std::vector<EndColumns>& found) const {
    for (std::size_t first = 1; first + 1 < stems_.size() && found.empty(); ++first) {
      std::string stem = plain_name(header_[first]);
      if (stem.size() < 4 || !stem.ends_with('1') || is_digit(stem[stem.size() - 2])) continue;
      stem.pop_back();
      std::size_t count = 1;
      while (plain_name(header_[first + count]) == stem + std::to_string(count + 1)) ++count;
      const auto is_alike = [&](std::string_view value) { return plain_name(value).starts_with(stem); };
      if (count < 2 || std::ranges::any_of(profile_[first].values, is_alike)) continue;
      for (std::size_t id = 0; id < first && found.empty(); ++id) {
        const bool has_nodes = 4 * profile_.shared(id, first) > profile_[first].values.size();
        // Two such columns beside the rows' numbers are the two ends, and scores from 1 to 5 are no nodes.
        const bool numbers =
            profile_[id].counts_rows() && (count == 2 || 4 * profile_[first].values.size() < body_.size());
        if (has_nodes && !numbers && profile_[id].is_distinct())
          found.push_back({id, first, Kind::edges, true, count - 1});
      }
    }
  }

 private:
  static bool is_node_word(const std::string& word) { return is_among(word, kIdStems) || is_among(word, kPersonStems); }

  [[nodiscard]] bool names_node(std::size_t column) const { return is_node_word(stems_[column]); }

  /// A count of followers or retweets is no node: it shares no value with the nodes, or is a number among words.
  [[nodiscard]] std::size_t partner_of(std::size_t lone) const {
    std::pair<double, std::size_t> best{0, kNoColumn};
    const bool plural = stems_[lone].ends_with('s') && stems_[lone] != "follows" && profile_[lone].lists == 0;
    for (std::size_t column = 0; column < stems_.size(); ++column) {
      const std::string_view name = header_[column];
      if (column == lone || is_index_name(name) || is_time_name(name) || weight_rank(name) > 0) continue;
      const bool alike = profile_[lone].lists > 0 ||
                         profile_[column].all(profile_[column].numbers) == profile_[lone].all(profile_[lone].numbers);
      const double kinship = profile_.kinship(lone, column);
      if (!alike || (plural && profile_[lone].numbers > 0 && stems_.size() > 2)) continue;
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

  /// Those with such a name, or else such a word before words for a node, as `retweeted_screen_name` has.
  [[nodiscard]] std::vector<std::size_t> lone_columns(std::string_view words) const {
    std::vector<std::size_t> columns = columns_among(words);
    if (!columns.empty()) return columns;
    for (std::size_t i = 0; i < stems_.size(); ++i) {
      const std::vector<std::string> name = words_of_name(header_[i]);
      if (name.size() > 1 && is_among(name[0], words) && std::all_of(name.begin() + 1, name.end(), is_node_word))
        columns.push_back(i);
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

  /// The column whose values the pointers are. One with no id's name must earn its place by its values alone.
  [[nodiscard]] std::pair<double, std::size_t> best_id(std::size_t pointer) const {
    const auto& pointers = profile_[pointer].values;
    std::pair<double, std::size_t> best{0, kNoColumn};
    for (std::size_t column = 0; column < stems_.size(); ++column) {
      if (column == pointer) continue;
      const auto& ids = profile_[column].values;
      const std::size_t hits = profile_.shared(pointer, column);
      const double share = static_cast<double>(hits) / static_cast<double>(std::max<std::size_t>(pointers.size(), 1));
      const std::string name = plain_name(header_[column]);
      const bool named = is_among(stems_[column], kIdStems);
      const bool distinct = 2 * ids.size() > body_.size();
      double score = 0;
      if (named || (name.ends_with("id") && distinct)) score = (hits > 0 ? 3 + share : 1) + (named ? 0.02 : 0);
      if (score > 0 && name.ends_with("id")) score += 0.01;
      if (score == 0 && distinct && share >= 0.5 && (!name.empty() || stems_.size() == 2)) score = 1.5 + share;
      if (score > best.first) best = {score, column};
    }
    return best;
  }

  const SampleRow& header_;
  SampleRows body_;
  TableProfile profile_;
  std::vector<std::string> stems_;
};

/// As in `node1,node2`, unless the labels themselves are like that.
bool is_numbered_pair(const SampleRow& header, std::size_t first, SampleRows body) {
  std::string stem = plain_name(header[first]);
  if (!stem.ends_with('1') && !stem.ends_with('a')) return false;
  const char second = stem.back() == '1' ? '2' : 'b';
  stem.pop_back();
  const auto has_stem = [&](std::string_view cell) {
    const std::string label = plain_name(cell);
    return label.starts_with(stem) && (stem.size() > 1 || parse_count(label.substr(1)));
  };
  const auto is_alike = [&](const SampleRow& row) { return std::ranges::any_of(row.cells, has_stem); };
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
  for (const NamePair& pair : kNamePairs) {
    if (found.empty()) matcher.match_twins(pair, found);
  }
  if (found.empty()) matcher.match_numbered(found);
  for (std::size_t first = 0; first < std::min(header.width(), kNamedColumns) && found.empty(); ++first) {
    if (is_numbered_pair(header, first, body)) found.push_back({first, first + 1});
  }
  if (found.empty()) matcher.match_lone(found);
  return found;
}

bool has_column_names(const SampleRow& row, SampleRows body) {
  constexpr std::size_t kRows = 100;
  const auto is_sure = [](std::string_view cell) {
    const std::string name = plain_name(cell);
    return name == "id" ||
           (has_column_word(cell) && cell.find('_') != std::string_view::npos && std::ranges::none_of(name, is_digit));
  };
  const auto is_name = [](std::string_view cell) {
    return has_column_word(cell) && std::ranges::none_of(cell, is_digit);
  };
  const auto is_alike = [](const SampleRow& below) { return has_column_word(below[0]) || has_column_word(below[1]); };
  body = body.first(std::min(body.size(), kRows));
  return ((is_name(row[0]) && is_name(row[1])) || is_sure(row[0]) || is_sure(row[1])) && body.size() > 1 &&
         10 * std::ranges::count_if(body, is_alike) <= std::ssize(body);
}

}  // namespace seedwise::io
