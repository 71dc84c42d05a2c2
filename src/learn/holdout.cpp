#include "learn/holdout.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace seedwise::learning {
namespace {

constexpr double kClip = 1e-4;

double log_loss_of(double failing, bool adopted) {
  return -std::log(std::clamp(adopted ? 1 - failing : failing, kClip, 1 - kClip));
}

}  // namespace

std::optional<Holdout> predict(const Cascades& cascades, const Graph& in, double constant, Run& run) {
  constexpr double kNever = std::numeric_limits<double>::infinity();
  struct User {
    double time = kNever;
    double failing = 1, failing_by_constant = 1;  ///< The chance that all in-neighbours so far have failed.
    bool is_case = false;
  };
  const Graph out = in.transposed();
  std::vector<User> users(in.node_count());
  std::vector<NodeId> cases;
  Holdout found;
  for (std::size_t item = 0; item < cascades.size(); ++item) {
    if (run.should_stop()) return std::nullopt;
    for (const Cascades::Step step : cascades[item]) users[step.user].time = step.time;
    for (const Cascades::Step step : cascades[item]) {
      out.for_each_arc(step.user, [&](NodeId target, double p) {
        User& user = users[target];
        if (user.time <= step.time) return;
        if (!std::exchange(user.is_case, true)) cases.push_back(target);
        user.failing *= 1 - p;
        user.failing_by_constant *= 1 - constant;
      });
    }
    for (const NodeId node : cases) {
      const User user = std::exchange(users[node], {});
      found.log_loss += log_loss_of(user.failing, user.time != kNever);
      found.constant_log_loss += log_loss_of(user.failing_by_constant, user.time != kNever);
      found.predicted += 1 - user.failing;
      found.observed += user.time != kNever ? 1 : 0;
    }
    found.cases += cases.size();
    cases.clear();
    for (const Cascades::Step step : cascades[item]) users[step.user] = {};
  }
  found.log_loss /= std::max<double>(found.cases, 1);
  found.constant_log_loss /= std::max<double>(found.cases, 1);
  return found;
}

}  // namespace seedwise::learning
