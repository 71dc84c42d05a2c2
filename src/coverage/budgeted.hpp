#pragma once

#include <span>

#include "coverage/greedy.hpp"

namespace seedwise {

/// Chooses from 1 to k shortlisted nodes within the budget, and leaves them in `coverage`, which must hold no seeds.
///
/// Gain for cost alone can spend a little on a cheap node and so lose one worth far more, or use up k on cheap nodes.
/// So this keeps the best of several greedy runs, one of which starts from the best single node. Given a `start`, it
/// only adds to that. Unfinished if the run is ended.
Picks buy_seeds(Coverage& coverage, std::span<const Slot> start, std::size_t k, Run& run);

/// Spends what `picks`, the seeds in `coverage`, leave of the budget and of k: each time on the most gain for `price`.
void spend_the_rest(Coverage& coverage, Picks& picks, std::size_t k, Price price, Run& run);

/// How the seeds compare with the other candidates.
struct Appraisal {
  Price price;        ///< At which the last seeds were bought.
  double missed = 0;  ///< The most that nodes which are no shortlisted nodes could have added.
};
Appraisal appraise(const Coverage& coverage, const Picks& picks, std::size_t k);

}  // namespace seedwise
