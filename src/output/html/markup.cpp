#include "output/html/markup.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/text.hpp"

namespace seedwise {

Markup::Markup(std::string_view text) {
  for (const char c : printable(text)) {
    const bool special = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'';
    html_ += special ? "&#" + std::to_string(c) + ";" : std::string(1, c);
  }
}

Markup::Markup(double coordinate) {
  std::array<char, 32> buffer{};
  const double bounded = std::clamp(coordinate, -1e9, 1e9);
  html_.assign(buffer.data(),
               std::to_chars(buffer.data(), buffer.data() + buffer.size(), bounded, std::chars_format::fixed, 1).ptr);
  if (html_.ends_with(".0")) html_.resize(html_.size() - 2);
}

Markup Markup::verbatim(std::string_view html) {
  Markup markup;
  markup.html_ = html;
  return markup;
}

Markup& Markup::operator+=(const Markup& more) {
  html_ += more.html_;
  return *this;
}

Markup element(std::string_view tag, std::initializer_list<Attribute> attributes, const Markup& content) {
  std::string html = "<" + std::string(tag);
  for (const auto& [name, value] : attributes) html.append(" ").append(name).append("=\"").append(value.html()) += '"';
  return Markup::verbatim(html.append(">").append(content.html()).append("</").append(tag).append(">"));
}

Markup path_point(Point point) { return Markup(point.x) + " " + Markup(point.y) + " "; }

Markup svg_picture(double width, double height, std::string_view description, const Markup& content) {
  return element(
      "svg", {{"viewBox", "0 0 " + Markup(width) + " " + Markup(height)}, {"role", "img"}, {"aria-label", description}},
      content);
}

}  // namespace seedwise
