#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "seedwise/run.hpp"

namespace seedwise {

/// A user took up an item. The adoptions of one item are a cascade.
struct Adoption {
  std::uint32_t item = 0;  ///< Items are numbered from 0.
  NodeId user = 0;
  double time = 0;  ///< In any unit.
};

struct AdoptionLog {
  std::vector<Adoption> adoptions;  ///< In any order. Of a user's adoptions of one item, the first counts.
  std::uint64_t outside = 0;        ///< Further rows, whose users are not in the network.
  std::vector<Note> notes;          ///< How it was read.
};

/// Reads a table of items, users and times, which may be gzipped; "-" is standard input. `columns` is "ITEM,USER,TIME"
/// or "USER,TIME", by name or number from 1; empty means guess. What it accepts: docs/probabilities.md.
///
/// Throws InputError, naming the file, the line and the cause.
AdoptionLog read_log(const std::filesystem::path& path, const Network& network, const std::string& columns = "");

struct LearnOptions {
  const AdoptionLog* holdout = nullptr;  ///< A second log, which is only predicted.
  RunOptions run;
};

/// How well a log was predicted, over its cases: each item, with each user whom an in-neighbour preceded.
struct Holdout {
  std::uint64_t cases = 0;
  double log_loss = 0;           ///< The mean, with chances kept 1e-4 away from 0 and 1.
  double constant_log_loss = 0;  ///< The same with `Learned::constant` on every edge.
  double predicted = 0;          ///< The adoptions expected among the cases.
  std::uint64_t observed = 0;
};

struct Learned {
  Network network{nullptr};  ///< The same nodes and edges, without repeats, and with the probabilities as weights.
  std::uint64_t items = 0;
  std::uint64_t adoptions = 0;    ///< By users of the network, without repeats.
  std::uint64_t explained = 0;    ///< Those that came after an in-neighbour's.
  std::uint64_t outside = 0;      ///< Rows whose users are not in the network.
  std::uint64_t tried_edges = 0;  ///< The edges that the log says anything about. The others get `constant`.
  double constant = 0;            ///< The one probability that fits best.
  /// The pseudo-trials that draw each edge toward the constant. Empty if every edge gets the constant.
  std::optional<double> shrinkage;
  std::optional<Holdout> holdout;
  Status status = Status::within_gap;  ///< Or the limit that ended the run.
  double seconds = 0;
  std::vector<Note> notes;
};

/// Estimates IC probabilities from who adopted what and when, by EM with shrinkage that is chosen by cross-validation
/// on whole cascades. A log shows association, not cause, and no bound is proven. Method: docs/probabilities.md.
///
/// Linear in the in-edges of all adoptions. Throws InputError if the log tries no edge.
Learned learn(const Network& network, const AdoptionLog& log, const LearnOptions& options = {});

}  // namespace seedwise
