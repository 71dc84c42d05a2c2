#include "models/mirror.hpp"

#include <array>

#include "models/cascade.hpp"
#include "models/model.hpp"

namespace seedwise {
namespace {

class CascadeSamples final : public RrGenerator {
 public:
  CascadeSamples(const Instance& original, const ForwardKernel& kernel, Run& run)
      : RrGenerator(original.node_count(), original.steps, run),
        kernel_(&kernel),
        timed_(original.has_delays() ? kernel.cascade(original.steps, run) : nullptr) {}

 private:
  bool walk(std::span<const NodeId> roots, Random& random) override {
    for (std::size_t lane = 0; lane < roots.size(); ++lane) worlds_[lane] = {random.next()};
    if (timed_) return walk_in_time(roots);
    return traverse(roots, [&](std::size_t first, std::size_t last, auto /*are_roots*/) {
      found_.clear();
      for (std::size_t i = first; i < last; ++i) {
        if ((stopped() & bit_of(lanes_[i])) != 0) continue;
        const ForwardKernel::Tagged source{nodes_[i], 0};
        kernel_->follow({&source, 1}, worlds_[static_cast<std::size_t>(lanes_[i])], hits_);
        for (const auto hit : hits_) found_.push_back(draw_of(hit.node, lanes_[i]));
      }
      admit(found_);
    });
  }

  /// Where an arc may take several rounds, breadth first is the wrong order, so each cascade is followed whole.
  bool walk_in_time(std::span<const NodeId> roots) {
    start(roots);
    for (std::size_t lane = 0; lane < roots.size(); ++lane) {
      found_.clear();
      for (const NodeId node : timed_->reach(roots.subspan(lane, 1), worlds_[lane])) {
        found_.push_back(draw_of(node, static_cast<Lane>(lane)));
      }
      if (found_.empty()) return false;
      admit(found_);
    }
    return true;
  }

  const ForwardKernel* kernel_;
  std::unique_ptr<Cascade> timed_;
  std::array<World, kLanes> worlds_;
  BigVector<ForwardKernel::Tagged> hits_;
  std::vector<Draw> found_;
};

class MirrorKernel final : public ReverseKernel {
 public:
  MirrorKernel(const Instance& instance, Run& run)
      : instance_(&instance), forward_(spreading_model(instance.mirrored->model).forward(*instance.mirrored, run)) {}

  [[nodiscard]] double draw_chance(NodeId node) const override {
    return instance_->steps == 0U || instance_->in.arcs().degree(node) == 0 ? 0 : 1;
  }
  [[nodiscard]] std::unique_ptr<RrGenerator> generator(std::optional<std::uint32_t> /*steps*/,
                                                       Run& run) const override {
    return std::make_unique<CascadeSamples>(*instance_->mirrored, *forward_, run);
  }

 private:
  const Instance* instance_;
  std::unique_ptr<ForwardKernel> forward_;
};

}  // namespace

Instance mirror_of(const Instance& instance, bool as_independent) {
  Instance mirror = instance;
  mirror.in = instance.in.transposed();
  mirror.model = Model::ic;
  mirror.infection.reset();
  mirror.in_arcs = as_independent && instance.attendance.empty() ? InArcs::independent : InArcs::other;
  if (!as_independent) mirror.mirrored = std::make_shared<const Instance>(instance);
  return mirror;
}

std::unique_ptr<ReverseKernel> mirror_kernel(const Instance& instance, Run& run) {
  return std::make_unique<MirrorKernel>(instance, run);
}

}  // namespace seedwise
