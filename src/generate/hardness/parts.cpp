#include "generate/hardness/parts.hpp"

#include "base/machine.hpp"
#include "base/text.hpp"

namespace seedwise::hardness {

std::string tagged_label(std::string_view prefix, std::string_view text, std::size_t place) {
  constexpr std::size_t kLongestText = 1000;
  if (text.size() > kLongestText) return std::string(prefix) + "-" + std::to_string(place + 1);
  std::string doubled;  // `printable` escapes with backslashes.
  for (const char c : text) doubled.append(c == '\\' ? 2 : 1, c);
  return std::string(prefix) + ":" + printable(doubled);
}

void check_room(double nodes, double edges, std::string_view advice) {
  constexpr double kBytesPerNode = 100;
  constexpr double kBytesPerEdge = 40;
  constexpr double kMostNodes = 4e9;
  if (nodes <= kMostNodes && nodes * kBytesPerNode + edges * kBytesPerEdge <= static_cast<double>(usable_memory()))
    return;
  throw InputError("The instance would have at least " + number_text(nodes) + " nodes and " + number_text(edges) +
                   " edges, which do not fit in memory.\n" + std::string(advice));
}

std::uint64_t nodes_per_weight(const GadgetOptions& options) {
  constexpr std::uint64_t kMostWeight = 1'000'000'000;
  if (options.weight < 1 || options.weight > kMostWeight) {
    throw InputError("--weight is " + std::to_string(options.weight) + ", but must be from 1 to " +
                     std::to_string(kMostWeight) + ".");
  }
  return options.compact ? 1 : options.weight;
}

std::string_view size_advice(const GadgetOptions& options) {
  return options.compact ? "Start from a smaller input." : "Use --compact, or a lower --weight.";
}

std::vector<bool> seed_flags(std::span<const NodeId> seeds, const Network& network) {
  std::vector<bool> flags(network.node_count());
  for (const NodeId seed : seeds) {
    static_cast<void>(network.label(seed));  // Throws if there is no such node.
    flags[seed] = true;
  }
  return flags;
}

}  // namespace seedwise::hardness
