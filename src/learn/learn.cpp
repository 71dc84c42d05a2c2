// Learns IC probabilities from a log.
//
//   read_log, log_*, times        the log's file
//   cascades, evidence            its rows by item, and what they say about each arc
//   fit                           EM, and the choice of shrinkage
//   learned_network               the result
//   holdout                       how well a second log is predicted

#include "seedwise/learn.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "learn/fit.hpp"
#include "learn/holdout.hpp"
#include "learn/learned_network.hpp"
#include "network/network_data.hpp"

namespace seedwise {
namespace {

/// Turning the edges round must explain this many times as much, and so many adoptions more, to be advised.
constexpr double kReversedLead = 1.2;
constexpr std::uint64_t kReversedMargin = 20;
/// The cascades, their suspects and what is kept by arc.
constexpr std::uint64_t kBytesPerAdoption = 36;
constexpr std::uint64_t kBytesPerLearnedArc = 32;

std::vector<Note> notes_on_learning(const learning::Cascades& cascades, const learning::Evidence& evidence,
                                    const Learned& learned, std::uint64_t rows) {
  std::vector<Note> notes;
  const auto note = [&](Note::Level level, std::string text) { notes.push_back({level, std::move(text)}); };
  if (rows > cascades.adoptions()) {
    note(Note::Level::info, "Left out " + count_text(rows - cascades.adoptions(), "repeat") +
                                " of a user and an item; the earliest counts.");
  }
  if (learned.status != Status::within_gap) {
    note(Note::Level::warning, "The run was ended early. It used " + std::to_string(evidence.items) + " of " +
                                   count_text(cascades.size(), "item") +
                                   ", and edges that were not fitted yet have the constant.");
  } else if (!learned.shrinkage) {
    note(Note::Level::warning, std::string(evidence.items > 1 ? "Nothing predicts these cascades better than a constant"
                                                              : "A single cascade tries each edge at most once") +
                                   ", so every edge gets the same probability.");
  }
  if (static_cast<double>(evidence.explained_reversed) >
      kReversedLead * static_cast<double>(evidence.explained) + kReversedMargin) {
    note(Note::Level::warning, "With every edge turned round, the network would explain " +
                                   count_text(evidence.explained_reversed, "adoption") + " in place of " +
                                   std::to_string(evidence.explained) +
                                   ". If its edges point to whom one follows, use --reverse.");
  } else if (evidence.explained == 0) {
    note(Note::Level::warning,
         "No adoption comes after that of an in-neighbour, so the log shows no spreading at all.");
  }
  note(Note::Level::info,
       "The probabilities are learned from " + count_text(evidence.adoptions, "adoption") +
           ". A log shows association, not cause: neighbours may adopt alike because they are alike.");
  return notes;
}

}  // namespace

Learned learn(const Network& network, const AdoptionLog& log, const LearnOptions& options) {
  Run run(options.run);
  const std::shared_ptr<const Adjacency> in = learning::distinct_arcs(network);
  const std::uint64_t bytes = kBytesPerAdoption * log.adoptions.size() + kBytesPerLearnedArc * in->arc_count();
  if (bytes > (1 << 20) && !run.claim_memory(bytes)) {
    throw InputError("Learning from this log takes about " + std::to_string(bytes >> 20) +
                     "M more memory than reading it, which the limit does not leave.\nRaise --memory-limit.");
  }
  const learning::Cascades cascades(log, in->node_count(), run);
  const learning::Evidence evidence(cascades, *in, run);
  if (evidence.trials == 0 && !run.stop_reason()) {
    throw InputError(
        "The log tries no edge: no user adopted while an out-neighbour had not.\n"
        "Check that the times differ, and the direction of the edges (--reverse, --undirected).");
  }
  learning::Fit fit = learning::fit_probabilities(evidence, *in, run);
  Learned learned{.items = evidence.items,
                  .adoptions = evidence.adoptions,
                  .explained = evidence.explained,
                  .outside = log.outside,
                  .tried_edges = evidence.tried_arcs,
                  .constant = fit.constant,
                  .shrinkage = fit.shrinkage,
                  .status = run.stop_reason().value_or(Status::within_gap)};
  learned.notes = notes_on_learning(cascades, evidence, learned, log.adoptions.size());
  learned.network = learning::with_probabilities(network, in, std::move(fit.probabilities));
  if (options.holdout != nullptr) {
    const Graph fitted(in, learned.network.data().weights, false);
    learned.holdout = learning::predict({*options.holdout, in->node_count(), run}, fitted, fit.constant, run);
    if (learned.holdout && learned.holdout->cases == 0) {
      throw InputError(
          "The --holdout log tries no edge, so there is nothing to predict.\nGive one with more cascades.");
    }
    if (!learned.holdout)
      learned.notes.push_back({Note::Level::warning, "The run ended before the holdout was predicted."});
  }
  learned.status = run.stop_reason().value_or(learned.status);
  learned.seconds = run.seconds();
  return learned;
}

}  // namespace seedwise
