#pragma once

#include <cstdint>

#include "methods/forest/envelope.hpp"
#include "methods/forest/sweep.hpp"

namespace seedwise::forest {

/// An envelope for each number of seeds that is still of interest, by rising number.
struct CountedEnvelopes {
  struct Group {
    std::size_t count;
    std::size_t begin, end;
    double slack;  ///< At most how near its lines come to the envelope of all counts.
    double cost;   ///< With a budget, there is an envelope for each cost.
  };

  Lines lines;
  std::vector<Group> groups;

  void clear() {
    lines.clear();
    groups.clear();
  }
  [[nodiscard]] Envelope of(const Group& group) const { return {lines.data() + group.begin, group.end - group.begin}; }
  /// In rising order of count, and then of cost.
  void add(std::size_t count, const Lines& envelope, double cost = 0);
  /// Drops the lines that stay more than `margin` below the envelope of all counts on [0, most], and sets each slack.
  void prune(double most, double margin, Lines& scratch);
  /// Drops the lines that are nowhere above the envelope of the lower counts.
  void prune_by_lower_counts(double most, Lines& scratch);

 private:
  /// Drops the group's lines that are more than `margin` below `envelope`, and moves the rest up to `next`.
  Group sift(const Group& group, const Lines& envelope, double most, double margin, std::size_t next);
};

/// The counts, from `least` to `most`, that a join is to make.
struct CountRange {
  std::size_t least, most;
};

/// Joins sibling subtrees whose chances add, given that y will be one of a few `points`. At each it is a max-plus
/// convolution, which is far cheaper than merging an envelope for each pair of counts.
class PointJoiner {
 public:
  void start() { found_.clear(); }
  /// Finds the best pair for each count at `y`, if that is within `margin` of the best of all.
  void add_point(const CountedEnvelopes& first, const CountedEnvelopes& second, double y, double margin,
                 const CountRange& range, Meter& meter);
  /// Sets `out` to the pairs found, not sealed.
  void finish(double most, CountedEnvelopes& out);

 private:
  struct Option {
    double slack;
    std::uint32_t count, line;
  };
  struct Best {
    double slack;
    std::uint32_t first, second;
  };
  /// Returns the best of all.
  static double list_options(const CountedEnvelopes& envelopes, double y, double margin, std::vector<Option>& options);
  void try_all_pairs(const CountRange& range, Meter& meter);
  void try_near_hulls(const CountRange& range, double tolerance, Meter& meter);

  std::vector<Option> first_, second_;
  std::vector<Best> best_;
  std::vector<std::pair<std::size_t, Line>> found_;
  Lines scratch_;
};

}  // namespace seedwise::forest
