#pragma once

#include "arguments.hpp"
#include "job.hpp"
#include "seedwise/report.hpp"

namespace seedwise::cli {

/// Each prints its result, or throws.
void run_solve(const Arguments& arguments);
void run_curve(const Arguments& arguments);
void run_compare(const Arguments& arguments);
void run_evaluate(const Arguments& arguments);
void run_inspect(const Arguments& arguments);
void run_generate(const Arguments& arguments);

struct Output {
  std::string path;  ///< Empty if it was not asked for.
  std::function<void(std::ostream&)> write;
};

/// Files come first, since a reader of standard output may end the program by leaving early. If one cannot be written,
/// the others still are, and the answer is still printed.
void deliver(Job& job, const std::vector<Output>& outputs, const std::function<std::string()>& answer);

ReportContext report_context(const Arguments& arguments, const Job& job, const SolveOptions& options);

/// The command line, quoted for a POSIX shell.
std::string shell_command(const std::vector<std::string>& words);

/// Thrown when Ctrl-C leaves nothing worth keeping.
struct Abandoned {};

/// The nodes in the file, if there is one, and in the lists that were given with `option`.
std::vector<NodeId> given_nodes(Job& job, const std::vector<std::string>& lists, const std::string& file,
                                const std::string& option);

}  // namespace seedwise::cli
