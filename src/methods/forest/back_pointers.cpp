#include "methods/forest/back_pointers.hpp"

#include <iterator>
#include <map>
#include <span>
#include <utility>

namespace seedwise::forest {

BackPointer BackPointers::adopt(const BackPointers& other) {
  const auto shift = static_cast<BackPointer>(entries_.size() - 1);
  const auto shifted = [shift](BackPointer pointer) {
    return pointer == 0 || pointer >= kMove ? pointer : pointer + shift;
  };
  for (const Entry& entry : std::span(other.entries_).subspan(1))
    add({shifted(entry.first), shifted(entry.second), entry.number});
  return shift;
}

std::vector<NodeId> BackPointers::seeds(BackPointer pointer) const {
  std::vector<NodeId> places;
  std::vector<std::pair<BackPointer, NodeId>> pending{{pointer, 0}};
  while (!pending.empty()) {
    auto [next, moved_by] = pending.back();
    pending.pop_back();
    for (; next != 0; next = entries_[next].first) {
      const Entry& entry = entries_[next];
      if (entry.second == kSeed) {
        places.push_back(entry.number - moved_by);
      } else if (entry.second == kMove) {
        moved_by += entry.number;
      } else {
        pending.emplace_back(entry.second, moved_by);
      }
    }
  }
  return places;
}

BackPointers::Change BackPointers::change(BackPointer from, BackPointer to) const {
  // An entry refers only to earlier ones. So, going by falling handles, a shared part is met from both sides at once.
  std::map<std::pair<BackPointer, NodeId>, int> parts;
  std::map<NodeId, int> places;
  --parts[{from, 0}];
  ++parts[{to, 0}];
  while (!parts.empty()) {
    const auto [part, sign] = *parts.rbegin();
    parts.erase(std::prev(parts.end()));
    const auto [pointer, moved_by] = part;
    if (sign == 0 || pointer == 0) continue;
    const Entry& entry = entries_[pointer];
    parts[{entry.first, moved_by + (entry.second == kMove ? entry.number : 0)}] += sign;
    if (entry.second == kSeed) places[entry.number - moved_by] += sign;
    if (entry.second < kMove) parts[{entry.second, moved_by}] += sign;
  }
  Change found;
  for (const auto& [place, sign] : places) {
    if (sign != 0) (sign > 0 ? found.added : found.removed).push_back(place);
  }
  return found;
}

std::uint64_t BackPointers::growth() const {
  if (entries_.size() > kMove / 2) return ~std::uint64_t{0};
  const bool near = entries_.size() > (1U << 20) && entries_.size() > entries_.capacity() / 8 * 7;
  return near ? entries_.size() * sizeof(Entry) : 0;
}

}  // namespace seedwise::forest
