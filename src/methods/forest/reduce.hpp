#pragma once

#include "methods/forest/contracted_tree.hpp"

namespace seedwise::forest {

/// Ways to make a contracted tree smaller without losing its best seeds. Each takes linear time.

/// Drops leaves that k of their siblings each beat in every situation, which keeps the best spread of up to k seeds.
void drop_dominated_leaves(ContractedTree& tree, std::size_t k);

/// Fixes the seeds of each subtree that two prices agree on, and contracts it away. `settled` holds the nodes whose
/// subtree had one best solution, for every worth of the node above, at both prices. That solution's lead over any
/// other is linear in price and worth, so it stays best at every price between. All sets are of forest nodes. Not for a
/// mixed tree.
void fix_settled_subtrees(ContractedTree& tree, const Bits& settled, const Bits& seeds, const Bits& other_seeds);

/// A copy of the tree with only these forest nodes left as candidates.
ContractedTree restricted(ContractedTree tree, const Bits& kept);

}  // namespace seedwise::forest
