#include "files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "output/output_file.hpp"

namespace seedwise::cli {
namespace {

namespace fs = std::filesystem;

struct NamedFile {
  std::string option;
  std::string path;
};

bool would_replace(const fs::path& output, const fs::path& other) {
  std::error_code error;
  if (fs::exists(output, error)) return fs::is_regular_file(output, error) && fs::equivalent(output, other, error);
  const auto full = [&](const fs::path& path) { return fs::weakly_canonical(fs::absolute(path, error), error); };
  return full(output) == full(other) && !error;
}

bool is_standard_input(const std::string& path) {
  struct stat file{};
  struct stat input{};
  return stat(path.c_str(), &file) == 0 && S_ISREG(file.st_mode) && fstat(STDIN_FILENO, &input) == 0 &&
         file.st_dev == input.st_dev && file.st_ino == input.st_ino;
}

void check_output(const NamedFile& output, const std::vector<NamedFile>& others, bool piped) {
  const auto refuse = [&](const std::string& cause) { throw InputError(output.option + " " + output.path + cause); };
  if (output.path == "-") refuse(" needs a file's name.\nFor standard output, give /dev/stdout or use --json.");
  std::error_code error;
  const fs::path folder = fs::path(output.path).parent_path();
  if (fs::is_directory(output.path, error)) refuse(" is a folder.\nGive a file's name.");
  if (!folder.empty() && !fs::is_directory(folder, error)) refuse(": there is no folder " + folder.string() + ".");
  for (const NamedFile& other : others) {
    if (would_replace(output.path, other.path)) refuse(" would replace " + other.option + ".\nChoose another name.");
  }
  if (piped && is_standard_input(output.path)) refuse(" would replace the standard input.\nChoose another name.");
  check_writable(output.path);
}

}  // namespace

void check_files(const Arguments& arguments) {
  if (!arguments.title.empty() && arguments.report_file.empty()) {
    throw InputError("--title is the heading of a report.\nAdd --report FILE, or leave it out.");
  }
  std::vector<NamedFile> files{{"the network", arguments.file},
                               {"the --nodes table", arguments.nodes_file},
                               {"the --log", arguments.log_file},
                               {"the --holdout", arguments.holdout_file},
                               {"the list of seeds or sources", arguments.seeds_file},
                               {"the --blocked-file", arguments.blocked_file},
                               {"the --lp-solution", arguments.lp_solution_file}};
  for (const std::string& path : arguments.rival_files) files.push_back({"the --seeds-file", path});
  std::erase_if(files, [](const NamedFile& file) { return file.path.empty(); });
  const std::size_t piped = std::erase_if(files, [](const NamedFile& file) { return file.path == "-"; });
  if (piped > 1) throw InputError("Only one input can come from standard input (-).\nPut the others in files.");
  if (piped > 0 && arguments.run.ranks != nullptr) {
    throw InputError("Only one rank can read standard input (-).\nGive a file that all can read.");
  }
  if (!arguments.cluster->leads()) return;
  const std::vector<NamedFile> outputs{{"--output", arguments.output_file},
                                       {"--activation", arguments.activation_file},
                                       {"--report", arguments.report_file},
                                       {"--nodes", arguments.hard.nodes_output}};
  for (const NamedFile& output : outputs) {
    if (output.path.empty()) continue;
    check_output(output, files, piped > 0);
    files.push_back({"the " + output.option + " file", output.path});
  }
}

}  // namespace seedwise::cli
