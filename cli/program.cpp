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

/// The Python package answers this command before the tool starts.
Command explore_command() {
  const std::string how =
      "explore is part of the Python package.\nInstall that with: pip install \"seedwise[explore]\"";
  return {.name = "explore",
          .help = "Open a page in the browser, to choose seeds by clicking",
          .footer = how + "\n\nExamples:\n  seedwise explore edges.xlsx",
          .run = [how] { throw InputError(how); }};
}

/// Whether the words are for the explorer itself, whose options are not known here.
bool starts_explorer(const std::vector<std::string>& words) {
  return !words.empty() && words.front() == "explore" && words.back() != "--help" && words.back() != "-h";
}

void run(int argc, const char* const* argv, Cluster& cluster) {
  Arguments arguments{.cluster = &cluster};
  arguments.words.assign(argv + 1, argv + argc);
  std::vector<Command> commands = describe_commands(arguments);
  commands.push_back(explore_command());
  if (starts_explorer(arguments.words)) return commands.back().run();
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

int exit_status_of(int argc, const char* const* argv, Host host) {
  exit_on_interrupt();
  Cluster cluster;
  try {
    cluster.join(host, argv[0]);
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

int run_program(int argc, const char* const* argv, Host host) noexcept {
  try {
    return exit_status_of(argc, argv, host);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
  }
  return kExitFailure;
}

}  // namespace seedwise::cli
