#include "methods/forest/envelope.hpp"

#include <algorithm>

#include "methods/forest/tree.hpp"

namespace seedwise::forest {
namespace {

Line both(const Line& first, const Line& second, bool cascade) {
  return {first.a + second.a, either(first.b, second.b, cascade), first.pointer, second.pointer};
}

}  // namespace

void sort_by_slope(Lines& lines) {
  // Joining a leaf gives two sorted runs, on which a general sort would waste most of a hard instance's time.
  const auto flatter = [](const Line& x, const Line& y) { return x.b < y.b; };
  if (lines.size() > 32) {
    const auto second_run = std::is_sorted_until(lines.begin(), lines.end(), flatter);
    if (std::is_sorted(second_run, lines.end(), flatter)) {
      std::inplace_merge(lines.begin(), second_run, lines.end(), flatter);
      return;
    }
  }
  std::sort(lines.begin(), lines.end(), flatter);
}

void keep_envelope(Lines& lines, double from, double to) {
  std::size_t kept = 0;
  for (const Line line : lines) {
    if (kept > 0 && line.at(to) <= lines[kept - 1].at(to)) continue;
    while (kept > 0 && line.at(from) >= lines[kept - 1].at(from)) --kept;
    while (kept > 1 && hidden(lines[kept - 2], lines[kept - 1], line)) --kept;
    lines[kept++] = line;
  }
  lines.resize(kept);
}

double thin(Lines& lines, double tolerance) {
  if (lines.size() < 3) return 0;
  double most_sunk = 0;
  double sunk = 0;
  std::size_t kept = 1;
  // Without the lines between the last kept one and `next`, the envelope sinks most where those two cross.
  for (std::size_t next = 2, best = 1; next < lines.size(); ++next) {
    const Line& last = lines[kept - 1];
    const double y = crossing(last, lines[next]);
    while (best + 1 < next && lines[best + 1].at(y) >= lines[best].at(y)) ++best;
    const double depth = lines[best].at(y) - last.at(y);
    if (depth <= tolerance) {
      sunk = depth;
      continue;
    }
    most_sunk = std::max(most_sunk, sunk);
    sunk = 0;
    lines[kept++] = lines[next - 1];
    best = next;
  }
  lines[kept++] = lines.back();
  lines.resize(kept);
  return std::max(most_sunk, sunk);
}

void add_sums(Envelope first, Envelope second, double least, Lines& out) {
  const std::size_t start = out.size();
  const Line* x = first.data();
  const Line* y = second.data();
  append(out, both(*x, *y, false));
  while (x != &first.back() || y != &second.back()) {
    const bool first_turns = y == &second.back() || (x != &first.back() && (x[0].a - x[1].a) * (y[1].b - y[0].b) <=
                                                                               (y[0].a - y[1].a) * (x[1].b - x[0].b));
    ++(first_turns ? x : y);
    const Line line = both(*x, *y, false);
    if (out.size() - start > 1 && line.at(least) >= out.back().at(least)) out.pop_back();
    append(out, line);
  }
}

void Overlapper::add_spans(Envelope envelope, double most, bool of_first) {
  constexpr double kMargin = 1e-9;
  double from = 0;
  for (std::size_t i = 0; i < envelope.size(); ++i) {
    const bool steeper = i + 1 < envelope.size() && envelope[i + 1].b > envelope[i].b;
    const double to = steeper ? std::clamp(crossing(envelope[i], envelope[i + 1]), from, most) : most;
    const double miss = std::max(0.0, 1 - envelope[i].b);
    spans_.push_back({from * miss * (1 - kMargin), to * miss * (1 + kMargin), &envelope[i], of_first});
    if (steeper) from = to;
  }
}

// In a best pair each line is best given the other: the first at y (1 - b2), the second at y (1 - b1). So, scaled by
// its own 1 - b, the range of each holds y (1 - b1) (1 - b2), and only lines whose scaled ranges meet need pairing.
void Overlapper::start(Envelope first, Envelope second, double most) {
  if (first.size() > second.size()) std::swap(first, second);
  first_ = first;
  second_ = second;
  spans_.clear();
  next_ = 0;
  if (first.size() <= 2 || first.size() * second.size() <= 16) return;
  add_spans(first, most, true);
  add_spans(second, most, false);
  std::ranges::sort(spans_, {}, &Span::from);
  for (auto& open : open_) open.clear();
}

bool Overlapper::add_pairs(std::size_t limit, Lines& out) {
  for (; spans_.empty() && next_ < first_.size(); ++next_) {
    for (const Line& line : second_) append(out, both(first_[next_], line, true));
  }
  for (; next_ < spans_.size(); ++next_) {
    if (out.size() > limit) return true;
    const Span& span = spans_[next_];
    std::vector<Span>& others = open_[span.of_first ? 0 : 1];
    std::erase_if(others, [&](const Span& other) { return other.to < span.from; });
    for (const Span& other : others) append(out, both(*span.line, *other.line, true));
    open_[span.of_first ? 1 : 0].push_back(span);
  }
  return false;
}

void seal(std::span<Line> lines, BackPointers& pointers) {
  const double level = lines.empty() ? 0 : lines[0].a;
  for (Line& line : lines) line = {line.a - level, line.b, pointers.joined(line.pointer, line.other), 0};
}

}  // namespace seedwise::forest
