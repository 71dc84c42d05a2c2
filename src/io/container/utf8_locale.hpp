#pragma once

#include <clocale>

#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace seedwise::io {

/// While it lives, the C library's character functions take text for UTF-8 on this thread, if the system can.
class Utf8Locale {
 public:
  Utf8Locale() : before_(uselocale(utf8())) {}
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() { uselocale(before_); }

 private:
  static locale_t utf8() {
    static const locale_t locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return locale;
  }

  locale_t before_;
};

}  // namespace seedwise::io
