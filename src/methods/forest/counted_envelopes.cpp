#include "methods/forest/counted_envelopes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "methods/forest/convolution.hpp"

namespace seedwise::forest {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();
/// With fewer counts on one side, trying all pairs is as quick.
constexpr std::size_t kWorthHulls = 16;
/// Sums that differ by less than this share of their size differ only by rounding.
constexpr double kTiedShare = 4e-15;

/// The least distance of `line` below `envelope` on [0, most]: where the envelope's slope passes the line's.
double slack_below(const Lines& envelope, const Line& line, double most) {
  const auto steeper = std::ranges::lower_bound(envelope, line.b, {}, &Line::b);
  if (steeper == envelope.begin()) return steeper->a - line.a;
  if (steeper == envelope.end()) return envelope.back().at(most) - line.at(most);
  const double y = std::clamp(crossing(steeper[-1], *steeper), 0.0, most);
  return std::min(steeper[-1].at(y), steeper->at(y)) - line.at(y);
}

}  // namespace

void CountedEnvelopes::add(std::size_t count, const Lines& envelope, double cost) {
  if (envelope.empty()) return;
  groups.push_back({count, lines.size(), lines.size() + envelope.size(), 0, cost});
  lines.insert(lines.end(), envelope.begin(), envelope.end());
}

CountedEnvelopes::Group CountedEnvelopes::sift(const Group& group, const Lines& envelope, double most, double margin,
                                               std::size_t next) {
  Group kept{group.count, next, next, kNever, group.cost};
  for (const Line line : of(group)) {
    const double slack = envelope.empty() ? 0 : slack_below(envelope, line, most);
    if (slack > margin) continue;
    kept.slack = std::min(kept.slack, std::max(slack, 0.0));
    lines[kept.end++] = line;
  }
  return kept;
}

void CountedEnvelopes::prune(double most, double margin, Lines& scratch) {
  if (groups.size() < 2) return;
  scratch = lines;
  sort_by_slope(scratch);
  keep_envelope(scratch, 0, most);
  std::size_t next = 0;
  for (Group& group : groups) next = (group = sift(group, scratch, most, margin, next)).end;
  lines.resize(next);
  std::erase_if(groups, [](const Group& group) { return group.begin == group.end; });
}

void CountedEnvelopes::prune_by_lower_counts(double most, Lines& scratch) {
  scratch.clear();
  std::size_t next = 0;
  for (Group& group : groups) {
    next = (group = sift(group, scratch, most, 0, next)).end;
    scratch.insert(scratch.end(), of(group).begin(), of(group).end());
    sort_by_slope(scratch);
    keep_envelope(scratch, 0, most);
  }
  lines.resize(next);
  std::erase_if(groups, [](const Group& group) { return group.begin == group.end; });
}

double PointJoiner::list_options(const CountedEnvelopes& envelopes, double y, double margin,
                                 std::vector<Option>& options) {
  options.clear();
  double top = -kNever;
  for (const auto& group : envelopes.groups) {
    const Line& line = *std::ranges::max_element(envelopes.of(group), {}, [y](const Line& each) { return each.at(y); });
    options.push_back({line.at(y), static_cast<std::uint32_t>(group.count),
                       static_cast<std::uint32_t>(&line - envelopes.lines.data())});
    top = std::max(top, line.at(y));
  }
  for (Option& option : options) option.slack = top - option.slack;
  std::erase_if(options, [margin](const Option& option) { return option.slack > margin; });
  return top;
}

void PointJoiner::try_all_pairs(const CountRange& range, Meter& meter) {
  for (const Option& one : first_) {
    if (one.count > range.most || !meter.proceed()) break;
    const auto begin = std::ranges::lower_bound(second_, range.least - std::min<std::size_t>(range.least, one.count),
                                                {}, &Option::count);
    const auto end = std::ranges::upper_bound(second_, range.most - one.count, {}, &Option::count);
    for (auto other = begin; other < end; ++other) {
      Best& best = best_[one.count + other->count - range.least];
      if (one.slack + other->slack < best.slack) best = {one.slack + other->slack, one.line, other->line};
    }
    meter.add(static_cast<std::size_t>(std::max<std::ptrdiff_t>(end - begin, 0)) / 8);
  }
}

void PointJoiner::try_near_hulls(const CountRange& range, double tolerance, Meter& meter) {
  const auto by_count = [](const std::vector<Option>& options) {
    const std::size_t size = options.back().count - options.front().count + 1;
    std::pair table(std::vector(size, kNever), std::vector<std::uint32_t>(size));
    for (const Option& option : options) {
      table.first[option.count - options.front().count] = option.slack;
      table.second[option.count - options.front().count] = option.line;
    }
    return table;
  };
  auto [first_slacks, first_lines] = by_count(first_);
  auto [second_slacks, second_lines] = by_count(second_);
  Convolution convolution(std::move(first_slacks), std::move(second_slacks), tolerance);
  const std::size_t least = first_.front().count + second_.front().count;
  const std::size_t most = std::min<std::size_t>(range.most, first_.back().count + second_.back().count);
  for (std::size_t count = least; count <= most && meter.proceed(); ++count) {
    const Convolution::Split split = convolution.next();
    meter.add(split.tried / 4);
    if (count < range.least) continue;
    best_[count - range.least] = {split.cost, first_lines[split.first], second_lines[count - least - split.first]};
  }
}

void PointJoiner::add_point(const CountedEnvelopes& first, const CountedEnvelopes& second, double y, double margin,
                            const CountRange& range, Meter& meter) {
  const double size =
      std::abs(list_options(first, y, margin, first_)) + std::abs(list_options(second, y, margin, second_));
  best_.assign(range.most - range.least + 1, {kNever, 0, 0});
  meter.add(first.lines.size() + second.lines.size() + best_.size());
  // A margin leaves few pairs, and those far from convex.
  if (margin == kNever && std::min(first_.size(), second_.size()) >= kWorthHulls) {
    try_near_hulls(range, kTiedShare * size, meter);
  } else {
    try_all_pairs(range, meter);
  }
  for (std::size_t i = 0; i < best_.size(); ++i) {
    if (best_[i].slack > margin || best_[i].slack == kNever) continue;
    const Line& one = first.lines[best_[i].first];
    const Line& other = second.lines[best_[i].second];
    found_.emplace_back(range.least + i, Line{one.a + other.a, one.b + other.b, one.pointer, other.pointer});
  }
}

void PointJoiner::finish(double most, CountedEnvelopes& out) {
  std::ranges::sort(found_, {}, [](const auto& entry) { return std::pair(entry.first, entry.second.b); });
  out.clear();
  for (std::size_t i = 0; i < found_.size();) {
    const std::size_t count = found_[i].first;
    scratch_.clear();
    for (; i < found_.size() && found_[i].first == count; ++i) scratch_.push_back(found_[i].second);
    keep_envelope(scratch_, 0, most);
    out.add(count, scratch_);
  }
}

}  // namespace seedwise::forest
