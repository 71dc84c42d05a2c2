// Runs a table's blocks through three stages. Taking and committing are serial and in order; parsing is not.

#include <atomic>
#include <exception>
#include <mutex>

#include "base/text.hpp"
#include "io/table/edge_block.hpp"

namespace seedwise::io {
namespace {

class BlockPipeline {
 public:
  BlockPipeline(const EdgeLayout& layout, Reading& reading) : layout_(layout), reading_(reading) {}

  OddRows run() {
    const std::size_t block = reading_.source.limits().block_bytes;
    const bool small = reading_.source.peek(2 * block).size() < 2 * block;
    reading_.workers.for_each(small ? 1 : reading_.workers.count(), [&](std::size_t, unsigned) { work(); });
    if (failure_) std::rethrow_exception(failure_);
    return odd_;
  }

 private:
  void work() {
    EdgeBlock block(layout_, reading_);
    while (true) {
      std::exception_ptr failure;
      std::unique_lock lock(source_mutex_);
      if (ended_) return;
      const std::uint32_t ticket = tickets_++;
      bool taken = false;
      attempt(failure, [&] { taken = block.take(); });
      if (!taken) ended_ = true;
      lock.unlock();
      if (taken) attempt(failure, [&] { block.parse(); });

      await_turn(ticket);
      if (taken && !failure && !failure_) attempt(failure, [&] { block.commit(odd_); });
      if (failure && !failure_) failure_ = failure;
      if (failure) ended_ = true;
      ++turn_;
      turn_.notify_all();
    }
  }

  /// A block that fails must still take its turn, so that the first fault in the file is the one reported.
  template <class Action>
  static void attempt(std::exception_ptr& failure, Action action) {
    try {
      action();
    } catch (...) {
      failure = std::current_exception();
    }
  }

  /// A turn is shorter than the time that a sleeping thread takes to wake, so it stays awake for a while.
  void await_turn(std::uint32_t ticket) const {
    constexpr int kYields = 2000;
    for (int i = 0; i < kYields && turn_ != ticket; ++i) std::this_thread::yield();
    for (std::uint32_t turn = turn_; turn != ticket; turn = turn_) turn_.wait(turn);
  }

  const EdgeLayout& layout_;
  Reading& reading_;
  std::mutex source_mutex_;
  std::uint32_t tickets_ = 0;
  std::atomic<bool> ended_ = false;
  std::atomic<std::uint32_t> turn_ = 0;
  std::exception_ptr failure_;  // Like `odd_` and the reading's draft, it belongs to whoever has the turn.
  OddRows odd_;
};

}  // namespace

OddRows read_edge_rows(const EdgeLayout& layout, Reading& reading) { return BlockPipeline(layout, reading).run(); }

void note_odd_rows(const OddRows& odd, bool keyed, Reading& reading) {
  const auto tell = [&](const Tally& tally, bool warning, const std::string& before, std::string_view noun,
                        const std::string& after) {
    if (tally.count == 0) return;
    reading.note(
        tally.line,
        before + count_text(tally.count, noun) + (warning ? ", such as " + in_quotes(tally.example) + "," : "") + after,
        warning ? Note::Level::warning : Note::Level::info);
  };
  tell(odd.lone, false, "read ", "row", " with only one node, and so no edge.");
  tell(odd.missing, !keyed, "read ", "row",
       std::string(" as having no edge, since NULL, NA and the like mean \"no node\".") +
           (!keyed ? " If one is a label, quote it." : ""));
  tell(odd.no_node, true, "skipped ", "row", " with no node in either column.");
  tell(odd.other_separator, true, "read ", "line",
       " as a single label. If that is an edge, separate it as the other rows are.");
  tell(odd.commented, true, "skipped ", "line", " as a comment. If that is an edge, put its first label in quotes.");
  tell(odd.repeated_header, false, "skipped ", "repeat", " of the header.");
  const std::uint64_t edgeless = odd.comments + (keyed ? 0 : odd.lone.count);
  constexpr std::uint64_t kFewLines = 20;
  if (edgeless > kFewLines && edgeless > 4 * reading.edges_listed && reading.edges_listed > 0) {
    reading.warn(0, "most of the file gave no edge: " + count_text(edgeless, "line") +
                        " are comments or name one node, beside " + count_text(reading.edges_listed, "edge") +
                        ". If it is no edge list, name its --format, or its columns with --source and --target.");
  }
  if (odd.other_layers > 0) reading.note(0, "left out " + count_text(odd.other_layers, "row") + " of other layers.");
}

}  // namespace seedwise::io
