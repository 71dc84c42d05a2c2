#include "io/table/edge_attributes.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "io/container/members.hpp"
#include "io/table/column_names.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

/// Messages list no more names than this, so no more are kept.
constexpr std::size_t kKeptNames = 32;

bool is_new_name(const std::vector<std::string>& names, std::string_view name) {
  return names.size() < kKeptNames && std::ranges::find(names, name) == names.end();
}

}  // namespace

int EdgeAttributes::rank_of(std::string_view name) const {
  const std::string& wanted = reading_.options.prob_column;
  if (!wanted.empty()) return lower_case(name) == lower_case(wanted) ? 1 : 0;
  const int rank = weight_rank(name);
  return rank > 0 ? rank + 1 : lower_case(name) == "value" ? 1 : 0;
}

void EdgeAttributes::offer(std::string_view name, std::string_view value) {
  if (value.empty()) return;
  if (is_new_name(numeric_, name) && is_numeric(value)) numeric_.emplace_back(name);
  if (!settled_ && rank_of(name) > rank_) {
    rank_ = rank_of(name);
    chosen_ = name;
    reading_.weight_field.name = "attribute " + in_quotes(name);
  }
  if (rank_ > 0 && name.size() == chosen_.size() && (name == chosen_ || lower_case(name) == lower_case(chosen_)))
    weight_ = value;
}

std::string EdgeAttributes::take() {
  settled_ = rank_ > 0;
  return std::exchange(weight_, "");
}

void EdgeAttributes::finish() const {
  std::vector<std::string> others = numeric_;
  std::erase_if(others, [&](const std::string& name) { return lower_case(name) == lower_case(chosen_); });
  if (!reading_.options.prob_column.empty()) {
    if (rank_ > 0) return;
    reading_.source.fail(
        0, "no edge has an attribute " + in_quotes(reading_.options.prob_column) + ".\nGive --prob-column " +
               (others.empty() ? "the name of one" : "one of " + list_of_names(others)) + ", or leave it out.");
  }
  if (others.empty()) return;
  // CyNetDiff keeps the weights of LT under "influence".
  const auto is_rival = [&](const std::string& name) { return rank_of(name) > rank_ || name == "influence"; };
  reading_.note(0, "ignored the edges' " + list_of_names(others) + ". Probabilities can be named with --prob-column.",
                std::ranges::any_of(others, is_rival) ? Note::Level::warning : Note::Level::info);
}

bool Layers::wants(std::string_view name, std::string_view number) {
  if (name.empty()) name = number;
  if (is_new_name(names_, name)) names_.emplace_back(name);
  const std::string& wanted = reading_.options.layer;
  const bool chosen = !wanted.empty() && (wanted == number || lower_case(wanted) == lower_case(name));
  found_ |= chosen;
  return wanted.empty() || chosen;
}

void Layers::finish(Note::Level joined) const {
  const std::string& wanted = reading_.options.layer;
  if (!wanted.empty() && !found_) {
    reading_.source.fail(
        0, "there is no relation " + in_quotes(wanted) + ".\n" +
               (names_.size() > 1 ? "Give --layer one of " + list_of_names(names_) + "." : "Leave --layer out."));
  }
  if (!wanted.empty()) return reading_.note(0, "read only the relation " + in_quotes(wanted) + ".");
  if (names_.size() < 2) return;
  reading_.note(0, "joined several relations into one network: " + list_of_names(names_) + ". Choose one with --layer.",
                joined);
}

}  // namespace seedwise::io
