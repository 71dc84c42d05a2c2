#pragma once

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "base/ranks.hpp"

namespace seedwise::testing {

/// Where ranks that are threads meet. Calls that do not match, on which MPI would hang, end the test program.
class Meeting {
 public:
  explicit Meeting(unsigned count) : offers_(count) {}

  [[nodiscard]] unsigned count() const { return static_cast<unsigned>(offers_.size()); }

  std::vector<std::vector<std::uint64_t>> swap(unsigned rank, std::vector<std::uint64_t> offer) {
    std::unique_lock lock(mutex_);
    offers_[rank] = std::move(offer);
    const std::uint64_t round = arrivals_++ / count();
    if (arrivals_ % count() == 0) {
      complete_ = offers_;
      arrived_.notify_all();
    }
    require(arrived_.wait_for(lock, std::chrono::seconds(100), [&] { return arrivals_ / count() > round; }));
    return complete_;
  }

  static void require(bool in_step) {
    if (in_step) return;
    std::fputs("The ranks' calls do not match.\n", stderr);
    std::abort();
  }

 private:
  std::mutex mutex_;
  std::condition_variable arrived_;
  std::vector<std::vector<std::uint64_t>> offers_, complete_;
  std::uint64_t arrivals_ = 0;
};

class ThreadCollectives : public Collectives {
 public:
  ThreadCollectives(Meeting& meeting, unsigned rank) : meeting_(&meeting), rank_(rank) {}

  [[nodiscard]] unsigned rank() const override { return rank_; }
  [[nodiscard]] unsigned count() const override { return meeting_->count(); }
  [[nodiscard]] unsigned on_this_machine() const override { return count(); }
  void sum(std::span<std::uint32_t> numbers) override { add_up(numbers); }
  void sum(std::span<std::int64_t> numbers) override { add_up(numbers); }
  void gather(std::span<const std::uint64_t> own, std::span<const std::uint64_t> sizes,
              std::span<std::uint64_t> all) override {
    const auto offers = meeting_->swap(rank_, {own.begin(), own.end()});
    for (unsigned rank = 0; rank < count(); ++rank) {
      Meeting::require(offers[rank].size() == sizes[rank]);
      std::ranges::copy(offers[rank], all.begin());
      all = all.subspan(sizes[rank]);
    }
    after_gather();
  }

  std::function<void()> after_gather = [] {};

 private:
  template <class Number>
  void add_up(std::span<Number> numbers) {
    const auto offers = meeting_->swap(rank_, {numbers.begin(), numbers.end()});
    std::ranges::fill(numbers, 0);
    for (const auto& offer : offers) {
      Meeting::require(offer.size() == numbers.size());
      for (std::size_t i = 0; i < offer.size(); ++i) numbers[i] += static_cast<Number>(offer[i]);
    }
  }

  Meeting* meeting_;
  unsigned rank_;
};

/// Runs `task` on each of `count` ranks as the command line does. Returns each rank's error, or "".
inline std::vector<std::string> on_ranks(unsigned count, const std::function<void(Ranks&, ThreadCollectives&)>& task) {
  Meeting meeting(count);
  std::vector<std::string> errors(count);
  std::vector<std::thread> threads;
  for (unsigned rank = 0; rank < count; ++rank) {
    threads.emplace_back([&, rank] {
      ThreadCollectives collectives(meeting, rank);
      Ranks ranks(collectives);
      try {
        task(ranks, collectives);
        collectives.after_gather = [] {};
        ranks.leave();
      } catch (const InputError& error) {
        ranks.fail(errors[rank] = error.what());
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  return errors;
}

}  // namespace seedwise::testing
