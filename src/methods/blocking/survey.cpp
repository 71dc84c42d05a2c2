#include "methods/blocking/survey.hpp"

#include <algorithm>

namespace seedwise::blocking {
namespace {

constexpr double kEntriesPerWave = 1 << 18;
constexpr double kLeastWave = 8;
/// A node or live arc of an outbreak, and a visit to a node, take about as long as trying so many arcs.
constexpr double kWorkPerEntry = 64;
constexpr double kWorkPerVisit = 24;

}  // namespace

void Survey::charge(double visits) { work_ += kWorkPerVisit * visits; }

Wave Survey::draw(double count, std::size_t least_bundles) {
  Wave wave = outbreaks_->draw(std::max(count, kLeastWave), least_bundles);
  for (const Bundle& bundle : wave) {
    work_ += static_cast<double>(bundle.work) +
             kWorkPerEntry * static_cast<double>(bundle.nodes.size() + bundle.targets.size());
  }
  return wave;
}

Wave Survey::draw_pool(double count, std::size_t settling) {
  Wave pool = draw(count, std::clamp<std::size_t>(static_cast<std::size_t>(count), 4, settling / 2));
  for (std::size_t seen = pool.size(); !pool.empty() && seen < settling; seen += pool.size()) {
    if (!cuts_.learn_from(pool)) return {};
  }
  if (!cuts_.add(pool)) return {};
  return pool;
}

/// A wave that the end of the run cuts off is thrown away whole.
template <class Use>
bool Survey::in_waves(double count, Use use) {
  while (count > 0) {
    const double most = std::max(kEntriesPerWave / outbreaks_->mean_size(), kLeastWave);
    const Wave wave = draw(std::min(count, most), 4);
    if (wave.empty() || !cuts_.add(wave)) return false;
    use(wave);
    if (run_->stop_reason()) return false;
    count -= most;
  }
  return true;
}

bool Survey::scout(double count) {
  return in_waves(count, [](const Wave& /*wave*/) {});
}

bool Survey::score(double count, const Blocked& blocked, const Blocked& rival, Trial& trial) {
  return in_waves(count, [&](const Wave& wave) {
    std::vector<Trial> parts(wave.size());
    run_->workers().for_each(wave.size(), [&](std::size_t number, unsigned worker) {
      if (run_->should_stop()) return;
      Trial part;
      for (std::size_t i = 0; i < wave[number].size(); ++i) {
        const Outbreak outbreak = wave[number][i];
        const double before = walkers_[worker].whole_value(outbreak);
        const double after = walkers_[worker].value_left(outbreak, blocked);
        part.before.add(before);
        part.after.add(after);
        part.saved.add(std::max(before - after, 0.0));
        part.rival_after.add(walkers_[worker].value_left(outbreak, rival));
      }
      parts[number] = part;
    });
    for (const Trial& part : parts) {
      for (const auto field : {&Trial::before, &Trial::after, &Trial::saved, &Trial::rival_after})
        (trial.*field).merge(part.*field);
    }
  });
}

}  // namespace seedwise::blocking
