#include "parser.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "console.hpp"
#include "help.hpp"
#include "seedwise/error.hpp"
#include "seedwise/version.hpp"

namespace seedwise::cli {
namespace {

void take_values(const Option& option, const std::vector<std::string>& values) {
  const std::string name = option.names.substr(option.names.rfind(',') + 1);
  if (values.size() > 1 && option.times != Option::Times::repeatable) {
    throw InputError(name + " is given more than once.\nKeep the one that you mean.");
  }
  try {
    for (const std::string& value : values) option.take(value);
  } catch (const InputError& error) {
    const std::string cause = error.what();
    throw InputError(cause.find(name) == std::string::npos ? name + ": " + cause : cause);
  }
}

void add_option(CLI::App& app, const Option& option) {
  if (!option.is_positional() && option.placeholder.empty()) {
    const auto set = [&option] { option.take(""); };
    app.add_flag_callback(option.names, set)->disable_flag_override();
    return;
  }
  const auto take = [&option](const CLI::results_t& values) {
    take_values(option, values);
    return true;
  };
  CLI::Option* added = app.add_option(option.names, CLI::callback_t(take), "");
  added->type_name(option.placeholder)->required(option.times == Option::Times::required);
  if (!option.is_positional()) added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void add_command(CLI::App& app, const Command& command) {
  CLI::App* added = app.add_subcommand(command.name);
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) add_option(*added, option);
  }
}

std::string usage_error(const CLI::App& app, const CLI::ParseError& error, const std::string& first_word,
                        const std::string& help) {
  const auto chosen = app.get_subcommands();
  if (!chosen.empty()) {
    return std::string(error.what()) + ".\nFor options and examples, run: seedwise " + chosen[0]->get_name() +
           " --help";
  }
  return (first_word.empty() ? "A command is missing." : "There is no command \"" + first_word + "\".") + "\n\n" + help;
}

Command printing(const std::string& text) {
  return {.run = [text] { print(text); }};
}

}  // namespace

Command parse_command_line(int argc, const char* const* argv, const std::vector<Command>& commands,
                           const std::string& footer) {
  CLI::App app("", "seedwise");
  app.set_version_flag("--version", "seedwise " + std::string(version()));
  app.require_subcommand(1);
  for (const Command& command : commands) add_command(app, command);
  const auto named = [&] {
    return std::ranges::find_if(commands, [&](const Command& command) { return app.got_subcommand(command.name); });
  };
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return printing(named() == commands.end() ? program_help(commands, footer) : command_help(*named()));
  } catch (const CLI::CallForVersion& request) {
    return printing(std::string(request.what()) + "\n");
  } catch (const CLI::ParseError& error) {
    throw InputError(usage_error(app, error, argc > 1 ? argv[1] : "", program_help(commands, footer)));
  }
  return *named();
}

}  // namespace seedwise::cli
