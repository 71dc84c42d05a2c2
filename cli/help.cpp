#include "help.hpp"

#include <algorithm>
#include <map>

namespace seedwise::cli {
namespace {

/// A name that leaves no room has its text on the next line.
std::string help_row(const std::string& name, const std::string& text) {
  constexpr std::size_t kTextColumn = 26;
  const std::string next_line = "\n" + std::string(kTextColumn, ' ');
  std::string row = "  " + name;
  row += row.size() < kTextColumn ? std::string(kTextColumn - row.size(), ' ') : next_line;
  for (const char c : text) row += c == '\n' ? next_line : std::string(1, c);
  return row + "\n";
}

std::string help_row(const Option& option) {
  return help_row(option.names + (option.placeholder.empty() ? "" : " " + option.placeholder) +
                      (option.times == Option::Times::required ? " (required)" : ""),
                  option.help);
}

std::string help_section(const std::string& title, const std::string& rows) {
  return rows.empty() ? "" : "\n" + title + ":\n" + rows;
}

std::string row_of_help_itself() { return help_row("-h,--help", "Print this help"); }

}  // namespace

std::string program_help(const std::vector<Command>& commands, const std::string& footer) {
  std::string rows;
  for (const Command& command : commands) rows += help_row(command.name, command.help);
  return "Finds the seeds that spread furthest in a network, and proves how good they are.\n"
         "Usage: seedwise [OPTIONS] COMMAND\n" +
         help_section("Options", row_of_help_itself() + help_row("--version", "Print the version")) +
         help_section("Commands", rows) + "\n" + footer + "\n";
}

std::string command_help(const Command& command) {
  std::string text = command.help + "\nUsage: seedwise " + command.name + " [OPTIONS]";
  std::vector<std::string> titles{"Arguments", "Options"};
  std::map<std::string, std::string> rows{{"Options", row_of_help_itself()}};
  for (const OptionGroup& group : command.groups) {
    if (std::ranges::count(titles, group.title) == 0) titles.push_back(group.title);
    for (const Option& option : group.options) {
      rows[option.is_positional() ? "Arguments" : group.title] += help_row(option);
      if (!option.is_positional()) continue;
      text += option.times == Option::Times::required ? " " + option.names : " [" + option.names + "]";
    }
  }
  text += "\n";
  for (const std::string& title : titles) text += help_section(title, rows[title]);
  return text + "\n" + command.footer + "\n";
}

}  // namespace seedwise::cli
