#pragma once

#include <algorithm>
#include <vector>

#include "base/random.hpp"
#include "methods/table.hpp"
#include "questions/setting.hpp"
#include "questions/verdict.hpp"
#include "seedwise/solve.hpp"

namespace seedwise {

/// A problem and checked options, with the method that is to answer. What `solve`, `curve` and `compare` share.
class Question : public Setting {
 public:
  /// Throws InputError if an option is out of range or missing.
  Question(const Instance& given, const SolveOptions& options, Run& run);

  [[nodiscard]] const MethodEntry& method() const { return *method_; }
  /// The limits that the options set.
  [[nodiscard]] const Request& request() const { return request_; }
  [[nodiscard]] bool has_base() const { return has_base_; }
  /// The gap asked for, or else the method's default.
  [[nodiscard]] double gap() const { return request_.gap.value_or(method_->default_gap(instance(), shape())); }

  /// Runs the method, or guesses if that cannot answer within the limits, and fills in the cost and the gaps.
  /// Throws InputError if the method does not apply.
  [[nodiscard]] Solution answer(const Request& request, Run& run) const;

  /// Fills in the rest of a Solution or Curve that has its gap.
  template <class Answer>
  void finish(Answer& answer, const Run& run) const {
    answer.notes.insert(answer.notes.begin(), notes_.begin(), notes_.end());
    answer.method = method_->id;
    answer.structure = shape().structure;
    answer.tree = shape().is_tree();
    give_verdict(answer, gap(), delta_, run);
  }

 private:
  [[nodiscard]] double added_gap_of(const Solution& solution, const Request& request) const;

  const MethodEntry* method_;
  double delta_;
  bool has_base_ = true;  ///< False if the run ended before the exact spread of the seeded nodes was known.
  std::vector<Note> notes_;
  Request request_;
};

/// Throws InputError if an option is out of range or missing, or is `fair`, which no method takes.
void check_options(const SolveOptions& options);

/// Says where the limits do not work as the caller may think.
std::vector<Note> notes_on(const Instance& instance, const SolveOptions& options);

/// `solve`, without groups and fairness.
Solution solve_for_spread(const Instance& instance, const SolveOptions& options);

/// The same limits as a method takes them: a budget that only counts seeds becomes k, and one that cannot bind goes.
/// Takes O(n log k) at most.
Request simplified(const Instance& instance, Request request);

/// `solve` spends this share of delta, and leaves the rest to the intervals that `compare` sets beside its answer.
inline constexpr double kSolveDeltaShare = 7.0 / 8;

}  // namespace seedwise
