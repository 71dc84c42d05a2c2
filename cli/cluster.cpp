#include "cluster.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <string_view>
#include <thread>

#include "arguments.hpp"
#include "base/machine.hpp"
#include "base/text.hpp"
#include "interrupt.hpp"
#include "program_folder.hpp"

namespace seedwise::cli {
namespace {

constexpr std::string_view kRunApart = "To let each process work on its own, set SEEDWISE_MPI=0.";

std::string_view variable(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// Slurm's own variables are no sign: job arrays and task farms have them too.
bool is_among_ranks() {
  const std::string_view wish = variable("SEEDWISE_MPI");
  if (wish == "0" || wish == "1") return wish == "1";
  if (!wish.empty()) throw InputError("SEEDWISE_MPI is " + in_quotes(wish) + ", but must be 0 or 1.");
  const std::string_view size = variable("OMPI_COMM_WORLD_SIZE");
  return !size.empty() && size != "1";
}

std::unique_ptr<Collectives> start_mpi(const std::filesystem::path& folder) {
  if (folder.empty()) throw InputError("This seedwise cannot find its module for MPI.\nCall it by its full path.");
  std::string causes;
  // Open MPI's own modules need its names to be global.
  for (const char* path : {"seedwise-mpi.so", SEEDWISE_INSTALLED_MODULES "/seedwise-mpi.so"}) {
    void* const module = dlopen((folder / path).c_str(), RTLD_NOW | RTLD_GLOBAL);
    void* const start = module == nullptr ? nullptr : dlsym(module, "seedwise_start_mpi");
    if (start != nullptr) return std::unique_ptr<Collectives>(reinterpret_cast<Collectives* (*)()>(start)());
    causes += std::string(dlerror()) + "\n";
  }
  throw InputError("This seedwise cannot use MPI:\n" + causes + "Install Open MPI with its headers, and build again. " +
                   std::string(kRunApart));
}

}  // namespace

void Cluster::join(Host host, const char* called_as) {
  if (!is_among_ranks()) return;
  const std::string_view rank = variable("OMPI_COMM_WORLD_RANK");
  leads_ = rank.empty() || rank == "0";  // For when MPI does not start.
  if (host == Host::python) {
    throw InputError("The Python package's seedwise cannot use MPI.\nBuild the tool itself, with `make`. " +
                     std::string(kRunApart));
  }
  collectives_ = start_mpi(program_folder(called_as));
  ranks_.emplace(*collectives_);
  leads_ = ranks_->rank() == 0;
  explain_termination(ranks_->rank());
}

void Cluster::share(Arguments& arguments) {
  if (!ranks_) return;
  std::string command;
  for (const std::string& word : arguments.words) command += word + '\0';
  Run opening({.threads = 1});
  const auto commands = ranks_->roll_call(0, std::hash<std::string>()(command), opening).value();
  if (std::ranges::count(commands, commands.front()) < std::ssize(commands)) {
    throw InputError("The ranks were given different commands.\n" + std::string(kRunApart));
  }
  arguments.quiet = arguments.quiet || !leads_;
  arguments.run.ranks = &*ranks_;
  const unsigned neighbours = collectives_->on_this_machine();
  if (!arguments.run.memory_limit) arguments.run.memory_limit = default_memory_limit() / neighbours;
  if (arguments.run.threads > 0) return;
  const unsigned fair_share = std::max(1U, std::thread::hardware_concurrency() / neighbours);
  arguments.read.threads = arguments.run.threads = std::min(usable_cores(), fair_share);
}

std::vector<Note> Cluster::leave() {
  if (!ranks_) return {};
  const std::string ranks = count_text(ranks_->count(), "rank");
  // The first exchange compared the commands.
  const Note note = ranks_->exchanges() > 1
                        ? Note{Note::Level::info, "The samples were shared by " + ranks + ", in " +
                                                      count_text(ranks_->exchanges(), "exchange") + " of " +
                                                      count_text(ranks_->bytes(), "byte") + " in all."}
                        : Note{Note::Level::warning,
                               "Ranks share only the samples that choose seeds, and this run "
                               "drew none: one process would have done as well as " +
                                   ranks + "."};
  ranks_->leave();
  ranks_.reset();
  collectives_.reset();
  end_explaining_termination();
  return {note};
}

void Cluster::fail(const std::string& message) {
  if (ranks_) ranks_->fail(message);
  ranks_.reset();
  collectives_.reset();
}

}  // namespace seedwise::cli
