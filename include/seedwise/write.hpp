#pragma once

#include <filesystem>
#include <functional>
#include <ostream>
#include <span>

#include "seedwise/compare.hpp"
#include "seedwise/curve.hpp"
#include "seedwise/evaluate.hpp"
#include "seedwise/learn.hpp"
#include "seedwise/robust.hpp"

namespace seedwise {

/// Writes a file whole or not at all, as with any `write_` function of the library. Throws InputError if it cannot, as
/// on a full disk.
void write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

/// Each writes CSV with a header and every digit. Labels stay text in a spreadsheet.

/// The columns `id` and `gain`, which `read_seeds` reads back.
void write_seeds(std::ostream& out, const Network& network, const Solution& solution);
/// The same, and `name` if the problem's nodes have names.
void write_seeds(std::ostream& out, const Problem& problem, const Solution& solution);
/// The columns `id` and `probability`, one row a node. Throws InputError if the evaluation has no `activation`.
void write_activation(std::ostream& out, const Network& network, const Evaluation& evaluation);
/// One row a seed, with its worth and the bounds on that.
void write_worth(std::ostream& out, const Network& network, const Evaluation& evaluation);
/// One row a point.
void write_curve(std::ostream& out, const Curve& curve);
/// One row a contender.
void write_comparison(std::ostream& out, const Comparison& comparison);
/// The column `id`, which `read_seeds` reads back.
void write_robust_seeds(std::ostream& out, const Network& network, const RobustSolution& solution);

/// The same for any nodes, such as those to block or to watch.
void write_nodes(std::ostream& out, const Network& network, std::span<const NodeId> nodes);
/// The columns `source`, `target` and `p`, which `read_network` reads back.
void write_probabilities(std::ostream& out, const Learned& learned);

}  // namespace seedwise
