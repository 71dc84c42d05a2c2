#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

namespace seedwise {

/// A piece of HTML or SVG. Any string that becomes one is escaped, so a label can only ever be text.
class Markup {
 public:
  Markup() = default;
  Markup(std::string_view text);
  Markup(const std::string& text) : Markup(std::string_view(text)) {}
  Markup(const char* text) : Markup(std::string_view(text)) {}
  /// A coordinate, to a tenth of a pixel.
  explicit Markup(double coordinate);
  /// For the library's own constants only.
  static Markup verbatim(std::string_view html);

  Markup& operator+=(const Markup& more);
  friend Markup operator+(Markup first, const Markup& second) { return std::move(first += second); }
  [[nodiscard]] const std::string& html() const { return html_; }

 private:
  std::string html_;
};

struct Attribute {
  Attribute(std::string_view key, Markup text) : name(key), value(std::move(text)) {}
  Attribute(std::string_view key, double coordinate) : name(key), value(coordinate) {}

  std::string_view name;
  Markup value;
};

Markup element(std::string_view tag, std::initializer_list<Attribute> attributes, const Markup& content = {});
inline Markup element(std::string_view tag, const Markup& content) { return element(tag, {}, content); }

struct Point {
  double x = 0;
  double y = 0;
};

/// "x y ", for a path.
Markup path_point(Point point);
/// An <svg> that scales to its container, with a description for screen readers.
Markup svg_picture(double width, double height, std::string_view description, const Markup& content);

}  // namespace seedwise
