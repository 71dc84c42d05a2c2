#include "job.hpp"

#include <algorithm>
#include <cmath>

#include "base/machine.hpp"
#include "base/text.hpp"
#include "files.hpp"
#include "interrupt.hpp"
#include "io/formats/node_table.hpp"
#include "probabilities.hpp"

namespace seedwise::cli {
namespace {

constexpr double kFollowUpSeconds = 0.3;
/// The process may pass its memory limit by this share, and no further.
constexpr double kMemorySlack = 0.15;
/// What even a guess takes beside the network, and what a page or a table of all nodes takes on top.
constexpr double kLeastBytesPerNode = 28;
constexpr double kOutputBytesPerNode = 48;

void check_room(const Network& network, std::uint64_t limit, const Arguments& arguments) {
  constexpr double kMegabyte = 1 << 20;
  const bool by_node = arguments.explain || !arguments.report_file.empty() || !arguments.activation_file.empty();
  const double working = (kLeastBytesPerNode + (by_node ? kOutputBytesPerNode : 0)) * network.node_count();
  const double needed = std::max(static_cast<double>(peak_memory()), static_cast<double>(resident_memory()) + working);
  if (needed <= (1 + kMemorySlack) * static_cast<double>(limit)) return;
  throw InputError("--memory-limit is too small: reading this network and giving any answer takes about " +
                   number_text(std::ceil(needed / kMegabyte)) + "M.\nRaise it well above that, or leave it out.");
}

}  // namespace

Job::Job(const Arguments& arguments)
    : arguments_(arguments), console_(arguments.quiet), problem_(read_problem()), read_seconds_(seconds()) {}

Problem Job::read_problem() {
  check_files(arguments_);
  if (arguments_.nodes_file.empty() && !(arguments_.text_columns.group + arguments_.text_columns.name).empty()) {
    throw InputError("--group and --name are columns of a table of nodes.\nGive that table with --nodes.");
  }
  console_.show_status("Reading...");
  Network network = read_edges(arguments_);
  console_.tell(network.notes());
  if (!arguments_.log_file.empty()) {
    learned_ = learn_from_log(arguments_, network, console_, [this] { return start_run(); });
    network = learned_.network;
  }
  ProblemOptions options = arguments_.problem;
  if (!arguments_.nodes_file.empty()) {
    std::vector<Note> notes;
    const bool costs_count = arguments_.solve.budget || arguments_.reach;
    options.nodes =
        io::read_nodes(io::Bytes::open(arguments_.nodes_file), network, notes, costs_count, arguments_.text_columns);
    console_.tell(notes);
  }
  Problem problem(network, options);
  if (arguments_.log_file.empty()) console_.tell(problem.notes());
  if (arguments_.run.memory_limit) check_room(network, *arguments_.run.memory_limit, arguments_);
  return problem;
}

double Job::seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

RunOptions Job::start_run() {
  defer_interrupt();
  RunOptions options = arguments_.run;
  if (options.time_limit > 0) options.time_limit = std::max(0.0, *options.time_limit - seconds());
  options.on_progress = [this](const Progress& progress) {
    console_.show_progress(progress);
    return !interrupted();
  };
  return options;
}

SolveOptions Job::start_question() {
  SolveOptions options = arguments_.solve;
  if (arguments_.reach) options.reach = arguments_.reach->of(problem_.total_value());
  options.run = start_run();
  return options;
}

bool Job::finish_question(std::span<const Note> notes) {
  const std::vector<Note> of_ranks = arguments_.cluster->leave();
  console_.tell(notes);
  console_.tell(of_ranks);
  return arguments_.cluster->leads();
}

RunOptions Job::start_follow_up() {
  RunOptions options = start_run();
  options.ranks = nullptr;
  if (options.time_limit) options.time_limit = std::max(*options.time_limit, kFollowUpSeconds);
  options.on_progress = [go_on = options.on_progress](const Progress& progress) {
    return go_on(progress) || progress.seconds < kFollowUpSeconds;
  };
  return options;
}

}  // namespace seedwise::cli
