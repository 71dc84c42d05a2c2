// The shortlists of substitutes. A reverse sample that holds no seed counts for its members whichever seed refuses; one
// that holds a single seed counts for them only if that one does; any other is covered anyway, and is cut short.

#include <algorithm>
#include <array>
#include <numeric>

#include "models/model.hpp"
#include "spread/substitutes.hpp"

namespace seedwise {
namespace {

constexpr std::uint64_t kUnderstudyStream = 0x756e646572;  // "under"
constexpr std::size_t kUnderstudies = 5;
/// Sampling ends at this many nodes in samples, plus as many for each node of the network as the next; or once the
/// average seed is alone in this many samples.
constexpr std::uint64_t kMostTraced = 12'000'000;
constexpr std::uint64_t kMostTracedPerNode = 10;
constexpr std::uint64_t kEnoughSamplesPerSeed = 20'000;
constexpr std::uint64_t kSampleBlocks = 16;

/// A few nodes with the highest scores, best first. Of equals, the first that is offered.
class Leaders {
 public:
  explicit Leaders(std::size_t most) : most_(most) {}

  void offer(NodeId node, double score) {
    if (best_.size() == most_ && score <= best_.back().first) return;
    best_.emplace(std::ranges::find_if(best_, [&](const auto& each) { return each.first < score; }), score, node);
    if (best_.size() > most_) best_.pop_back();
  }
  void add_to(std::vector<NodeId>& nodes) const {
    for (const auto& [score, node] : best_) {
      if (std::ranges::find(nodes, node) == nodes.end()) nodes.push_back(node);
    }
  }

 private:
  std::size_t most_;
  std::vector<std::pair<double, NodeId>> best_;
};

class Understudies {
 public:
  Understudies(const Instance& instance, const Vacancies& vacancies, Run& run)
      : instance_(instance),
        vacancies_(vacancies),
        run_(run),
        places_(instance.node_count(), kNoNode),
        fresh_(instance.node_count(), 0),
        beside_(vacancies.seeds.size()) {
    for (NodeId i = 0; i < vacancies.seeds.size(); ++i) places_[vacancies.seeds[i]] = i;
  }

  std::vector<std::vector<NodeId>> shortlists() && {
    run_.attempt([&] { sample(); });
    std::vector<std::vector<NodeId>> outsiders(beside_.size());
    add_affordable_leaders(fresh_, kUnderstudies, outsiders);
    std::vector<std::vector<NodeId>> found;
    BigVector<std::uint32_t> counts(instance_.node_count(), 0);
    for (std::size_t i = 0; i < beside_.size(); ++i) found.push_back(shortlist_of(i, outsiders[i], counts));
    // Where samples are huge, and so too few to tell nodes apart, the node that reaches most in one round is a fair
    // bet.
    add_affordable_leaders(one_round_reach(), 1, found);
    return found;
  }

 private:
  struct Block {
    BigVector<ForwardKernel::Tagged> members;  ///< Each with the one seed in its sample, or kNoNode.
    std::uint64_t traced = 0, with_one_seed = 0;
  };

  [[nodiscard]] bool is_free(NodeId node) const { return places_[node] == kNoNode && instance_.is_candidate(node); }

  void sample() {
    const std::uint64_t most_traced = kMostTraced + kMostTracedPerNode * instance_.node_count();
    const std::uint64_t bytes = 16 * instance_.in.arcs().arc_count() +
                                instance_.node_count() * (32 + 8 * std::uint64_t{run_.workers().count()});
    if (run_.should_stop() || !run_.claim_memory(bytes)) return;
    kernel_ = spreading_model(instance_.model).reverse(instance_, run_);
    if (run_.should_stop()) return;
    weigh_roots();
    generators_.resize(run_.workers().count());
    while (mass_.back() > 0 && traced_ < most_traced && with_one_seed_ < kEnoughSamplesPerSeed * beside_.size()) {
      const std::uint64_t affordable = std::min(most_traced - traced_, most_traced / 8) * samples_ / (traced_ + 1);
      if (!add_wave(1 + std::min(samples_, affordable) / kSampleBlocks)) break;
    }
    sample_mass_ = samples_ > 0 ? mass_.back() / static_cast<double>(samples_) : 0;
    for (NodeId node = 0; node < fresh_.size(); ++node) {
      fresh_[node] = fresh_[node] * sample_mass_ + instance_.seed_value(node) * (1 - kernel_->draw_chance(node));
    }
  }

  /// A root that draws no arc is its whole sample, which is counted without being drawn.
  void weigh_roots() {
    mass_.resize(instance_.node_count());
    double total = 0;
    for (NodeId node = 0; node < mass_.size(); ++node) {
      mass_[node] = total += instance_.is_seeded(node) ? 0 : instance_.value(node) * kernel_->draw_chance(node);
    }
  }

  bool add_wave(std::uint64_t block_samples) {
    std::vector<Block> blocks(kSampleBlocks);
    run_.workers().for_each(kSampleBlocks, [&](std::size_t block, unsigned worker) {
      trace_block(block, block_samples, generator_of(worker), blocks[block]);
    });
    if (run_.should_stop()) return false;
    for (const Block& block : blocks) {
      for (const auto [node, seed] : block.members)
        seed == kNoNode ? void(++fresh_[node]) : beside_[seed].push_back(node);
      traced_ += block.traced;
      with_one_seed_ += block.with_one_seed;
    }
    samples_ += kSampleBlocks * block_samples;
    return true;
  }

  RrGenerator& generator_of(unsigned worker) {
    if (!generators_[worker]) {
      generators_[worker] = kernel_->generator(instance_.steps, run_);
      generators_[worker]->set_attendance(instance_.attendance);
      generators_[worker]->stop_at({instance_.seeded, {vacancies_.seeds.begin(), vacancies_.seeds.end()}});
    }
    return *generators_[worker];
  }

  /// The roots of a wave lie at even distances along the nodes' mass.
  void trace_block(std::size_t number, std::uint64_t samples, RrGenerator& generator, Block& block) const {
    Random random(run_.options().rng, kUnderstudyStream, samples_ + number);
    const double step = mass_.back() / static_cast<double>(kSampleBlocks * samples);
    const double first = static_cast<double>(number * samples) + random.unit();
    const double last = std::nextafter(mass_.back(), 0.0);
    auto root = std::ranges::upper_bound(mass_, std::min(first * step, last));
    std::vector<NodeId> roots;
    for (std::uint64_t done = 0; done < samples; done += roots.size()) {
      for (roots.clear(); roots.size() < std::min<std::uint64_t>(kLanes, samples - done);) {
        while (*root <= std::min((first + static_cast<double>(done + roots.size())) * step, last)) ++root;
        roots.push_back(static_cast<NodeId>(root - mass_.begin()));
      }
      if ((done % (16 * kLanes) == 0 && run_.should_stop()) || !generator.trace(roots, random)) return;
      record(generator, block);
    }
  }

  void record(const RrGenerator& generator, Block& block) const {
    const Batch batch = generator.batch();
    std::array<NodeId, kLanes> seed_of;
    seed_of.fill(kNoNode);
    const auto counts = [&](std::size_t i) { return (generator.stopped() & bit_of(batch.lanes[i])) == 0; };
    for (std::size_t i = 0; i < batch.size; ++i) {
      if (places_[batch.nodes[i]] == kNoNode || !counts(i)) continue;
      seed_of[static_cast<std::size_t>(batch.lanes[i])] = places_[batch.nodes[i]];
      ++block.with_one_seed;
    }
    for (std::size_t i = 0; i < batch.size; ++i) {
      if (counts(i) && is_free(batch.nodes[i]))
        block.members.push_back({batch.nodes[i], seed_of[static_cast<std::size_t>(batch.lanes[i])]});
    }
    block.traced += generator.traced();
  }

  [[nodiscard]] BigVector<double> one_round_reach() const {
    BigVector<double> reach(instance_.node_count(), 0);
    for (NodeId node = 0; node < reach.size(); ++node) {
      reach[node] += instance_.value(node);
      instance_.in.for_each_arc(node, [&](NodeId source, double p) { reach[source] += p * instance_.value(node); });
    }
    for (NodeId node = 0; node < reach.size(); ++node) reach[node] *= instance_.attends(node);
    return reach;
  }

  /// Goes through the candidates and the seeds together, by rising cost.
  void add_affordable_leaders(const BigVector<double>& scores, std::size_t count,
                              std::vector<std::vector<NodeId>>& lists) {
    if (by_cost_.empty()) {
      for (NodeId node = 0; node < instance_.node_count(); ++node) {
        if (is_free(node)) by_cost_.push_back(node);
      }
      if (!instance_.costs.empty()) std::ranges::stable_sort(by_cost_, {}, [&](NodeId v) { return instance_.cost(v); });
    }
    std::vector<std::size_t> order(lists.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t i) { return vacancies_.most_cost[i]; });
    Leaders leaders(count);
    auto next = by_cost_.begin();
    for (const std::size_t i : order) {
      for (; next != by_cost_.end() && instance_.cost(*next) <= vacancies_.most_cost[i]; ++next) {
        leaders.offer(*next, scores[*next]);
      }
      leaders.add_to(lists[i]);
    }
  }

  /// `counts` is all zeros, before and after.
  std::vector<NodeId> shortlist_of(std::size_t seed, const std::vector<NodeId>& outsiders,
                                   BigVector<std::uint32_t>& counts) const {
    for (const NodeId node : beside_[seed]) ++counts[node];
    Leaders leaders(kUnderstudies);
    const auto offer = [&](NodeId node) {
      const double score = fresh_[node] + sample_mass_ * std::exchange(counts[node], 0);
      if (instance_.cost(node) <= vacancies_.most_cost[seed]) leaders.offer(node, score);
    };
    for (const NodeId node : outsiders) offer(node);
    for (const NodeId node : beside_[seed]) {
      if (counts[node] > 0) offer(node);
    }
    std::vector<NodeId> nodes;
    leaders.add_to(nodes);
    return nodes;
  }

  const Instance& instance_;
  const Vacancies& vacancies_;
  Run& run_;
  BigVector<NodeId> places_;  ///< By node, its place among the seeds.
  /// By node, the samples with no seed that hold it; once sampling is over, the value that they stand for.
  BigVector<double> fresh_;
  std::vector<BigVector<NodeId>> beside_;  ///< By seed, the candidates in each sample that holds no other seed.
  BigVector<double> mass_;                 ///< By node, the running total of the value that roots are drawn by.
  BigVector<NodeId> by_cost_;
  std::unique_ptr<ReverseKernel> kernel_;
  std::vector<std::unique_ptr<RrGenerator>> generators_;
  std::uint64_t samples_ = 0, traced_ = 0, with_one_seed_ = 0;
  double sample_mass_ = 0;
};

}  // namespace

std::vector<std::vector<NodeId>> shortlist_substitutes(const Instance& instance, const Vacancies& vacancies, Run& run) {
  return Understudies(instance, vacancies, run).shortlists();
}

}  // namespace seedwise
