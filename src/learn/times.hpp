#pragma once

#include <optional>
#include <string_view>

namespace seedwise::learning {

/// A date or a time of day, in seconds. "03/04/2020" has two readings, and "25/04/2020" only the second.
struct Moment {
  std::optional<double> month_first, day_first;
  bool has_slashes = false;
};

/// Reads ISO 8601, the dates of spreadsheets, e-mail and Twitter, and a bare time of day. A time with no zone is taken
/// as it stands. Has no reading if the text is none of these.
Moment parse_moment(std::string_view text);

}  // namespace seedwise::learning
