#pragma once

#include <functional>
#include <string>
#include <vector>

namespace seedwise::cli {

/// A description of the command line, free of the library that parses it, which is slow to compile.

struct Option {
  enum class Times { optional, required, repeatable };

  std::string names;        ///< "-o,--output", or a word in capitals for a positional argument.
  std::string placeholder;  ///< What stands for the value in the help. Empty for a flag or a positional argument.
  std::string help;
  std::function<void(const std::string&)> take;  ///< May throw InputError, to which the option's name is added.
  Times times = Times::optional;

  [[nodiscard]] bool is_positional() const { return !names.starts_with('-'); }
};

struct OptionGroup {
  std::string title;
  std::vector<Option> options;
};

struct Command {
  std::string name;
  std::string help;
  std::vector<OptionGroup> groups;
  std::string footer;
  std::function<void()> run;
  bool shares_samples = false;  ///< Whether under MPI every rank runs it, and not only the first.
};

/// Hands each option its value. Returns the command that was named, or one that prints the help or the version.
/// Throws InputError on bad usage.
Command parse_command_line(int argc, const char* const* argv, const std::vector<Command>& commands,
                           const std::string& footer);

}  // namespace seedwise::cli
