#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "seedwise/hardness.hpp"

namespace seedwise::hardness {

/// What the reductions share.

/// `prefix` and then the user's `text`, so that distinct texts stay distinct and every reader gives the label back.
/// A text too long for that is replaced by its `place`.
std::string tagged_label(std::string_view prefix, std::string_view text, std::size_t place);

/// Throws InputError, ending in `advice`, unless a network of this size can be built.
void check_room(double nodes, double edges, std::string_view advice);

/// The nodes that stand for one weighted node. Throws InputError if the weight is out of range.
std::uint64_t nodes_per_weight(const GadgetOptions& options);
/// How to make an instance smaller.
std::string_view size_advice(const GadgetOptions& options);

/// By node, whether it is one of the seeds. Throws InputError if a seed is no node.
std::vector<bool> seed_flags(std::span<const NodeId> seeds, const Network& network);

}  // namespace seedwise::hardness
