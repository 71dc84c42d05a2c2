#pragma once

#include "arguments.hpp"
#include "base/option_values.hpp"

namespace seedwise::cli {

/// What the descriptions of the commands are made of.

using Times = Option::Times;
using Text = const std::string&;

/// What an option does with its value: parse it and store it in `field`.
template <class Field, class Parse>
auto into(Field& field, Parse parse) {
  return [&field, parse](Text text) { field = parse(text); };
}
inline auto into(std::string& field) { return into(field, parse_word); }
inline auto into(bool& flag) {
  return [&flag](Text /*none*/) { flag = true; };
}
inline auto into(std::vector<std::string>& list) {
  return [&list](Text text) { list.push_back(text); };
}
inline std::uint64_t any_count(Text text) { return parse_count(text); }
inline std::uint32_t round_count(Text text) { return parse_count(text, UINT32_MAX); }

OptionGroup input_options(Arguments& a);
/// With `several`, --prob and --rate may be repeated.
OptionGroup model_options(Arguments& a, bool several = false);
Option log_columns_option(Arguments& a);
OptionGroup limit_options(Arguments& a);
OptionGroup method_options(Arguments& a);
Option budget_option(Arguments& a);
OptionGroup machine_options(Arguments& a);
OptionGroup print_options(Arguments& a);
Option quiet_option(Arguments& a);
Option title_option(Arguments& a);

}  // namespace seedwise::cli
