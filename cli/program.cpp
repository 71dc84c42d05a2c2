#include "program.hpp"

#include <cstdio>
#include <new>

#include "arguments.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "interrupt.hpp"

namespace seedwise::cli {
namespace {

constexpr int kExitFailure = 1;
constexpr int kExitBadInput = 2;

void run(int argc, const char* const* argv, Cluster& cluster) {
  Arguments arguments{.cluster = &cluster};
  arguments.words.assign(argv + 1, argv + argc);
  const std::vector<Command> commands = describe_commands(arguments);
  const Command command = parse_command_line(argc, argv, commands, main_footer());
  cluster.share(arguments);
  if (command.shares_samples) return command.run();
  arguments.run.ranks = nullptr;
  Console(arguments.quiet || command.name.empty()).tell(cluster.leave());
  if (cluster.leads()) command.run();
}

/// Only the leader's status counts: mpirun would end it on another's, before it has said why.
int report_failure(const char* message, int status, Cluster& cluster) {
  if (cluster.leads()) print_message("error", message);
  cluster.fail(message);
  return cluster.leads() ? status : 0;
}

int exit_status_of(int argc, const char* const* argv) {
  exit_on_interrupt();
  Cluster cluster;
  try {
    cluster.join();
    run(argc, argv, cluster);
  } catch (const InputError& error) {
    return report_failure(error.what(), kExitBadInput, cluster);
  } catch (const std::bad_alloc&) {
    return report_failure("Out of memory.\nIf the network itself fits, set a --memory-limit below what is free.",
                          kExitFailure, cluster);
  } catch (const std::exception& error) {
    return report_failure(error.what(), kExitFailure, cluster);
  } catch (const Abandoned&) {
    std::fputs("\nInterrupted; nothing was written.\n", stderr);
  }
  return interrupted() && cluster.leads() ? kExitInterrupted : 0;
}

}  // namespace

int run_program(int argc, const char* const* argv) noexcept {
  try {
    return exit_status_of(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
  }
  return kExitFailure;
}

}  // namespace seedwise::cli
