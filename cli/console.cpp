#include "console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "base/text.hpp"
#include "output/text/progress.hpp"

namespace seedwise::cli {
namespace {

constexpr double kRedrawSeconds = 0.09;

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
  throw InputError(std::string("Cannot write to standard output: ") + std::strerror(errno) + ".");
}

void print_message(std::string_view kind, std::string_view message) {
  std::string text = std::string(kind) + ": ";
  while (!message.empty()) {
    const std::size_t end = std::min(message.find('\n'), message.size());
    text += printable(message.substr(0, end)) + "\n";
    message.remove_prefix(std::min(end + 1, message.size()));
  }
  std::fputs(text.c_str(), stderr);
}

Console::Console(bool quiet) : quiet_(quiet), has_status_line_(!quiet && isatty(STDERR_FILENO) == 1) {}

void Console::tell(std::span<const Note> notes) {
  clear_status();
  for (const Note& note : notes) {
    notes_.push_back(note);
    if (!quiet_) print_message(note.level == Note::Level::warning ? "warning" : "note", note.text);
  }
}

void Console::show_status(std::string line) {
  if (!has_status_line_) return;
  // A line that wrapped could not be overwritten. Spaces, unlike escape codes, erase on every terminal.
  line.resize(std::min(std::max<std::size_t>(line.size(), status_width_), terminal_width() - 1), ' ');
  status_width_ = static_cast<int>(line.size());
  std::fprintf(stderr, "\r%s", line.c_str());
}

void Console::show_progress(const Progress& progress) {
  if (!has_status_line_ || progress.seconds < next_progress_) return;
  next_progress_ = progress.seconds + kRedrawSeconds;
  show_status(progress_line(progress));
}

void Console::clear_status() noexcept {
  constexpr int kEchoWidth = 2;  // The terminal's own "^C".
  if (status_width_ > 0) std::fprintf(stderr, "\r%*s\r", status_width_ + kEchoWidth, "");
  status_width_ = 0;
  next_progress_ = 0;
}

}  // namespace seedwise::cli
