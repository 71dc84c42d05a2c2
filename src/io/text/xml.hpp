#pragma once

#include <optional>
#include <string_view>

#include "io/text/text_source.hpp"

namespace seedwise::io {

/// An opening tag, valid during the call that it is given to.
struct XmlTag {
  std::string_view name;  ///< Without a namespace prefix.
  const char** attributes;
  std::uint64_t line;

  [[nodiscard]] std::optional<std::string_view> operator[](std::string_view attribute) const;
  /// The same for an attribute whose namespace prefix may be anything.
  [[nodiscard]] std::optional<std::string_view> prefixed(std::string_view attribute) const;
};

class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void open(const XmlTag& tag) = 0;
  virtual void text(std::string_view piece) = 0;
  virtual void close() = 0;
};

/// Parses the source with expat. The handler may throw.
///
/// Nothing outside the file is ever loaded, and a file that declares entities is refused, so none can expand.
void parse_xml(TextSource& source, XmlHandler& handler);

}  // namespace seedwise::io
