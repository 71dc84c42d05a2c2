#include "methods/blocking/outbreaks.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/model.hpp"

namespace seedwise::blocking {
namespace {

constexpr std::uint64_t kOutbreakStream = std::uint64_t{0xb10c} << 32;
constexpr double kEntriesPerBundle = 1 << 12;
constexpr double kBytesPerEntry = 24;
/// The nodes that are expanded between two looks at the clock.
constexpr std::size_t kFrontSize = 1 << 12;

}  // namespace

std::vector<NodeId> out_degrees(const Instance& instance) {
  std::vector<NodeId> degrees(instance.node_count());
  for (const NodeId source : instance.in.arcs().neighbours) ++degrees[source];
  return degrees;
}

Outbreaks::Outbreaks(const Instance& instance, std::span<const NodeId> sources, Run& run)
    : instance_(&instance),
      sources_(sources),
      run_(&run),
      deadline_(instance.steps ? Time{*instance.steps} + (sources.empty() ? 1 : 0) : kNever),
      kernel_(spreading_model(instance.model).forward(instance, run)),
      out_degrees_(out_degrees(instance)),
      scratch_(run.workers().count()) {}

Wave Outbreaks::draw(double count, std::size_t least_bundles) {
  const double bytes = kBytesPerEntry * count * mean_size();
  if (bytes > (1 << 20) && !run_->claim_memory(static_cast<std::uint64_t>(bytes))) return {};
  const double bundles =
      std::max(std::min(count, count * mean_size() / kEntriesPerBundle), static_cast<double>(least_bundles));
  Wave wave(static_cast<std::size_t>(bundles));
  const auto each = static_cast<std::size_t>(std::ceil(count / bundles));
  ++waves_;
  run_->workers().for_each(wave.size(), [&](std::size_t number, unsigned worker) {
    if (run_->should_stop()) return;
    Random random(run_->options().rng, kOutbreakStream + waves_, number);
    for (std::size_t i = 0; i < each && !run_->stop_reason(); ++i) {
      const auto first = static_cast<NodeId>(random.below(instance_->node_count()));
      add(wave[number], {&first, 1}, {random.next()}, scratch_[worker]);
    }
  });
  if (run_->stop_reason()) return {};
  for (const Bundle& bundle : wave) {
    drawn_ += static_cast<double>(bundle.size());
    entries_ += static_cast<double>(bundle.nodes.size() + bundle.targets.size());
  }
  return wave;
}

Bundle Outbreaks::extreme(World world) {
  std::vector<NodeId> all(sources_.empty() ? instance_->node_count() : 0);
  std::iota(all.begin(), all.end(), 0);
  Bundle bundle;
  add(bundle, all, world, scratch_[0]);
  return bundle;
}

void Outbreaks::add_arc(Bundle& bundle, NodeId target, std::uint32_t delay, Scratch& scratch) const {
  Place& place = scratch.places[target];
  if (place == 0) return;
  if (place == kNoNode) {
    place = static_cast<Place>(bundle.nodes.size() - bundle.firsts.back());
    bundle.nodes.push_back(target);
    __builtin_prefetch(&out_degrees_[target]);
  }
  bundle.targets.push_back(place);
  if (instance_->has_delays()) bundle.delays.push_back(delay);
}

/// Adds the live arcs out of the front, whose tags are the next places in order.
void Outbreaks::expand(Bundle& bundle, World world, Scratch& scratch) const {
  if (instance_->has_delays()) {
    kernel_->follow_in_time(scratch.front, world, scratch.hits, scratch.delays);
  } else {
    kernel_->follow(scratch.front, world, scratch.hits);
  }
  for (const auto hit : scratch.hits) __builtin_prefetch(&scratch.places[hit.node]);
  std::size_t hit = 0;
  for (Place place = scratch.front.front().tag; place <= scratch.front.back().tag; ++place) {
    for (; hit < scratch.hits.size() && scratch.hits[hit].tag == place; ++hit) {
      add_arc(bundle, scratch.hits[hit].node, instance_->has_delays() ? scratch.delays[hit] : 1, scratch);
    }
    bundle.starts.push_back(bundle.targets.size());
  }
  for (const auto source : scratch.front) bundle.work += 1 + out_degrees_[source.node];
}

/// `first` is where it starts if there are no sources. No arc takes less than a round, so breadth first up to the
/// deadline finds all that is in time.
void Outbreaks::add(Bundle& bundle, std::span<const NodeId> first, World world, Scratch& scratch) {
  if (scratch.places.empty()) {
    scratch.places.assign(instance_->node_count(), kNoNode);
    for (const NodeId source : sources_) scratch.places[source] = 0;
  }
  const std::size_t root = bundle.nodes.size();
  bundle.nodes.push_back(kNoNode);
  if (sources_.empty()) {
    for (const NodeId node : first) add_arc(bundle, node, 1, scratch);
    bundle.starts.push_back(bundle.targets.size());
  } else if (deadline_ > 0) {
    scratch.front.clear();
    for (const NodeId source : sources_) scratch.front.push_back({source, 0});
    expand(bundle, world, scratch);
  }
  std::size_t head = root + 1;
  for (Time round = 1; round < deadline_ && head < bundle.nodes.size(); ++round) {
    for (const std::size_t end = bundle.nodes.size(); head < end;) {
      scratch.front.clear();
      for (; head < end && scratch.front.size() < kFrontSize; ++head) {
        scratch.front.push_back({bundle.nodes[head], static_cast<Place>(head - root)});
      }
      if (scratch.front.size() == kFrontSize && run_->should_stop()) return;
      expand(bundle, world, scratch);
    }
  }
  bundle.starts.resize(bundle.nodes.size() + 1, bundle.targets.size());
  bundle.firsts.push_back(bundle.nodes.size());
  for (const NodeId node : std::span(bundle.nodes).subspan(root + 1)) scratch.places[node] = kNoNode;
}

}  // namespace seedwise::blocking
