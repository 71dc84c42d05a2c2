#include "learn/log_names.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>

#include "base/text.hpp"
#include "io/text/rows.hpp"

namespace seedwise::learning {
namespace {

/// By role, best first.
constexpr auto kUsualNames = std::to_array<std::string_view>(
    {"item cascade product sku topic hashtag url story meme innovation campaign tweet video article movie song",
     "action content post message app link tag info event",
     "user node adopter person customer member actor account individual screen author employee doctor patient farmer "
     "household respondent participant student vertex agent who u uid userpseudo customeremail useremail email name id",
     "timestamp datetime date time t ts when adopted adoption adoptiontime adoptiondate createdat adoptedat created "
     "toa "
     "unixtime epoch day week month quarter year period round step wave hour minute second seconds",
     "time clock hour",
     "adopted adopt adopts adoption adopter hasadopted converted purchased bought shared infected signedup takeup"});

/// Such as "purchase_date".
bool hints_at_time(const std::string& cell) {
  const std::string name = bare_name(cell);
  return name.find("time") != std::string::npos || name.starts_with("date") || name.ends_with("date") ||
         cell.ends_with("_at");
}

}  // namespace

std::string bare_name(std::string_view name) {
  std::string bare = lower_case(name);
  std::erase_if(bare, [](unsigned char c) { return c < 128 && std::isalnum(c) == 0; });
  return bare;
}

std::size_t column_called(std::string_view name, const std::vector<std::string>& header) {
  const auto found = std::ranges::find(header, name, bare_name);
  return found == header.end() ? SIZE_MAX : found - header.begin();
}

std::vector<std::size_t> columns_named_for(LogRole role, const std::vector<std::string>& header) {
  std::vector<std::string> names(header.size());
  std::ranges::transform(header, names.begin(), bare_name);
  std::vector<std::size_t> columns;
  const auto add_where = [&](auto matches) {
    for (std::size_t column = 0; column < header.size(); ++column) {
      if (matches(column) && std::ranges::count(columns, column) == 0) columns.push_back(column);
    }
  };
  for (const std::string_view name : io::words_of(kUsualNames[static_cast<std::size_t>(role)])) {
    for (const char* ending : {"id", "", "name", "s"})
      add_where([&](std::size_t column) { return names[column] == std::string(name) + ending; });
  }
  if (role == LogRole::time) add_where([&](std::size_t column) { return hints_at_time(header[column]); });
  return columns;
}

}  // namespace seedwise::learning
