#include "output/text/learned_text.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "network/network_data.hpp"
#include "output/text/figures.hpp"
#include "output/text/lines.hpp"
#include "output/text/wording.hpp"
#include "seedwise/report.hpp"

namespace seedwise {

std::string log_words(const Learned& learned) {
  return count_text(learned.adoptions, "adoption") + " of " + count_text(learned.items, "item") +
         (learned.outside > 0 ? ", and " + count_text(learned.outside, "row") + " of users outside the network" : "");
}

double explained_share(const Learned& learned) {
  return static_cast<double>(learned.explained) / std::max<double>(learned.adoptions, 1);
}

std::string explained_words(const Learned& learned) {
  return "The network explains " + count_text(learned.explained, "adoption") + " (" +
         percent(explained_share(learned), 3) + "): those that came after an in-neighbour's.";
}

std::vector<std::string> fit_words(const Learned& learned) {
  const BigVector<double>& weights = learned.network.data().weights;
  if (!learned.shrinkage || weights.empty())
    return {"Every edge gets the probability " + figure(learned.constant, 3) + "."};
  const auto [least, most] = std::ranges::minmax(weights);
  return {"Probabilities from " + figure(least, 3) + " to " + figure(most, 3) + ", each drawn toward " +
              figure(learned.constant, 3) + " as if by " + figure(*learned.shrinkage, 3) + " more " +
              (learned.shrinkage == 1.0 ? "trial." : "trials."),
          "The log tries " + figure(learned.tried_edges, 1) + " of the " + count_text(weights.size(), "edge") +
              (learned.tried_edges < weights.size() ? "; the rest get that constant." : ".")};
}

std::vector<std::string> holdout_words(const Holdout& holdout) {
  return {"Log loss " + figure(holdout.log_loss, 3) + " over " + count_text(holdout.cases, "case") +
              ", where a constant gets " + figure(holdout.constant_log_loss, 3) + "; lower is better.",
          figure(holdout.predicted, 3) + " adoptions predicted, and " + figure(holdout.observed, 1) + " seen."};
}

std::string summary(const Learned& learned) {
  return entry("Network", size_words(learned.network)) +
         entries("Log", {log_words(learned), explained_words(learned)}) +
         entry("Method", "EM for Independent Cascade, " + fixed_figure(learned.seconds, 3) + " s") +
         entries("Learned", fit_words(learned)) +
         (learned.holdout ? entries("Holdout", holdout_words(*learned.holdout)) : "") +
         entry("Caution", std::string(kAssociationWords));
}

}  // namespace seedwise
