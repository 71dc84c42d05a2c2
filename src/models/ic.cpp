// Independent Cascade: each arc is live on its own, with its probability.

#include <array>
#include <bit>
#include <cstring>

#include "models/live_arcs.hpp"
#include "models/model.hpp"
#include "models/out_arcs.hpp"

namespace seedwise {
namespace {

/// In a cascade an arc is live if it passes two tests. A sieve, which tests eight arcs with one random number, lets it
/// through with its probability rounded up to a multiple of 1 / 128. Its own coin then makes up for the rounding.
struct [[gnu::packed]] IcArc {
  NodeId target;
  std::uint64_t width;

  [[nodiscard]] bool is_live(std::uint64_t world, ArcId id) const { return coin_of(world, id) < width; }
  /// The sieve lets it through if seven random bits are at most this.
  [[nodiscard]] std::uint8_t mesh() const { return width == 0 ? 0 : (width - 1) >> 56; }
  [[nodiscard]] bool is_live_once_sieved(std::uint64_t world, ArcId id) const {
    return (coin_of(world, 2 * id + 1) >> 7) * (mesh() + 1) < width;
  }
};

/// Byte i is not 0 if arc first + i comes before `end` and passes the sieve.
std::uint64_t sieve(const std::uint8_t* meshes, ArcId first, ArcId end, std::uint64_t world) {
  static_assert(std::endian::native == std::endian::little);
  constexpr std::uint64_t kHighBits = 0x8080808080808080;
  std::uint64_t eight = 0;
  std::memcpy(&eight, meshes + first, sizeof eight);
  // In each byte, 128 + mesh - coin keeps its high bit if and only if the coin is at most the mesh.
  const std::uint64_t owned = kHighBits >> (64 - 8 * std::min<ArcId>(end - first, 8));
  return ((eight | kHighBits) - (coin_of(world, 2 * first) & ~kHighBits)) & owned;
}

class SievedCascade final : public ArcCascade<IcArc> {
 public:
  SievedCascade(const OutArcs<IcArc>& out, const std::uint8_t* meshes, std::optional<std::uint32_t> steps, Run& run)
      : ArcCascade(out, steps, run), meshes_(meshes), sieved_(hits_.size()) {}

  std::span<const NodeId> reach_further(std::span<const NodeId> seeds, World world) override {
    if (world.kind != World::Kind::drawn) return ArcCascade::reach_further(seeds, world);
    return spread(seeds, [&] { return follow_sieved_arcs(world.name); });
  }

 private:
  /// Up to eight arcs that passed the sieve: byte i of `passed` is not 0 if arc first + i did.
  struct Sieved {
    ArcId first;
    std::uint64_t passed;
  };

  std::size_t follow_sieved_arcs(std::uint64_t world) {
    const std::uint8_t* const meshes = meshes_;
    const IcArc* const arcs = out_->arcs.data();
    Sieved* sieved_end = sieved_.data();
    visit_stretch(meshes, [&](ArcId first, ArcId end) {
      for (ArcId id = first; id < end; id += 8) {
        const std::uint64_t passed = sieve(meshes, id, end, world);
        *sieved_end = {id, passed};
        sieved_end += passed != 0;
      }
    });
    NodeId* hit = hits_.data();
    for (const Sieved* next = sieved_.data(); next < sieved_end; ++next) {
      const auto [first, passed] = *next;
      const ArcId id = first + std::countr_zero(passed) / 8;
      const IcArc arc = arcs[id];
      *hit = arc.target;
      hit += arc.is_live_once_sieved(world, id);
      const std::uint64_t others = passed & (passed - 1);
      *sieved_end = {first, others};
      sieved_end += others != 0;
    }
    return hit - hits_.data();
  }

  const std::uint8_t* meshes_;
  BigVector<Sieved> sieved_;
};

struct IcForward final : OutArcs<IcArc> {
  IcForward(const Graph& in, Run& run)
      : OutArcs(in, run, [](NodeId target, std::uint64_t width) { return IcArc{target, width}; }),
        meshes(arcs.size() + 8, 0) {
    if (!run.stop_reason()) std::ranges::transform(arcs, meshes.begin(), &IcArc::mesh);
  }

  [[nodiscard]] std::unique_ptr<Cascade> cascade(std::optional<std::uint32_t> steps, Run& run) const override {
    return std::make_unique<SievedCascade>(*this, meshes.data(), steps, run);
  }

  /// As in a cascade, a stretch of arcs is sieved before any is read.
  void follow(std::span<const Tagged> sources, World world, BigVector<Tagged>& hits) const override {
    if (world.kind != World::Kind::drawn) return OutArcs::follow(sources, world, hits);
    struct Passed {
      ArcId first;
      std::uint64_t bytes;
      NodeId tag;
    };
    std::array<Passed, 64> stretch;  // NOLINT(*-member-init): only what is written is read.
    std::size_t count = 0;
    const auto flip_coins = [&] {
      const auto passed = std::span(stretch).first(std::exchange(count, 0));
      for (const Passed& each : passed) __builtin_prefetch(&arcs[each.first + std::countr_zero(each.bytes) / 8]);
      for (auto [first, bytes, tag] : passed) {
        for (; bytes != 0; bytes &= bytes - 1) {
          const ArcId id = first + std::countr_zero(bytes) / 8;
          if (arcs[id].is_live_once_sieved(world.name, id)) hits.push_back({arcs[id].target, tag});
        }
      }
    };
    hits.clear();
    for (const Tagged source : sources) __builtin_prefetch(&meshes[offsets[source.node]]);
    for (const auto [node, tag] : sources) {
      for (ArcId first = offsets[node], end = offsets[node + 1]; first < end; first += 8) {
        stretch[count] = {first, sieve(meshes.data(), first, end, world.name), tag};
        count += stretch[count].bytes != 0 ? 1 : 0;
        if (count == stretch.size()) flip_coins();
      }
    }
    flip_coins();
  }

  BigVector<std::uint8_t> meshes;  ///< By arc, and then eight more, so that any eight can be read at once.
};

}  // namespace

extern const SpreadingModel kIndependentCascade{"ic",           "Independent Cascade",   InArcs::independent,
                                                LiveArcs::make, make_forward<IcForward>, sizeof(IcArc) + 1};

}  // namespace seedwise
