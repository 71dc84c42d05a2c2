#include "interrupt.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <initializer_list>
#include <string_view>

#include "output/output_file.hpp"

namespace seedwise::cli {
namespace {

std::atomic<bool> deferred{false};
std::atomic<std::int64_t> first_interrupt_ms{-1};
std::atomic<unsigned> own_rank{0};

[[noreturn]] void exit_with(std::string_view message, int status) {
  remove_unfinished_file();
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(status);
}

void on_interrupt(int /*signal*/) {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = time.tv_sec * 1000 + time.tv_nsec / 1'000'000;
  std::int64_t first = -1;
  // One request often arrives twice, as from `timeout`, which signals the process and then its group.
  if (deferred && (first_interrupt_ms.compare_exchange_strong(first, now) || now - first < 1000)) return;
  exit_with("\nInterrupted before there was an answer.\n", kExitInterrupted);
}

/// Ends the program as the signal would have, but leaves no temporary file.
void on_fatal_signal(int signal) {
  remove_unfinished_file();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// mpirun kills all ranks as soon as one has ended, so the first gets a head start. The second speaks if the first is
/// the one that was lost.
void on_termination(int signal) {
  constexpr std::int64_t kHeadStartNs = 450'000'000;
  const unsigned turn = std::min(own_rank.load(), 2U);
  const timespec wait{0, turn * kHeadStartNs};
  nanosleep(&wait, nullptr);
  if (turn == 2) _exit(128 + signal);
  exit_with(
      "error: A rank was lost, or the job was cancelled; nothing was written.\n"
      "If a rank ran out of memory, set a --memory-limit below what each has.\n",
      128 + signal);
}

}  // namespace

void exit_on_interrupt() {
  struct sigaction action{};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  for (const int signal : {SIGTERM, SIGHUP}) {
    // Under nohup a hang-up is ignored, and stays so.
    if (std::signal(signal, on_fatal_signal) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

void defer_interrupt() { deferred = true; }

bool interrupted() { return first_interrupt_ms >= 0; }

void explain_termination(unsigned rank) {
  own_rank = rank;
  std::signal(SIGTERM, on_termination);
}

void end_explaining_termination() { std::signal(SIGTERM, on_fatal_signal); }

}  // namespace seedwise::cli
