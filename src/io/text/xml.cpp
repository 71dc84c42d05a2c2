#include "io/text/xml.hpp"

#include <expat.h>

#include <algorithm>
#include <exception>
#include <memory>

#include "base/text.hpp"

namespace seedwise::io {
namespace {

class XmlParser {
 public:
  // The source has decoded the text, so the encoding that the file declares no longer holds.
  XmlParser(TextSource& source, XmlHandler& handler)
      : source_(source), handler_(handler), parser_(XML_ParserCreate("UTF-8"), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_open, on_close);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetEntityDeclHandler(parser_.get(), on_entity);
    XML_SetSkippedEntityHandler(parser_.get(), on_unknown_entity);
  }

  void parse() {
    while (source_.peek(1).find_first_of(" \t\n") == 0) source_.consume(1);
    lines_above_ = source_.line() - 1;
    for (bool last = false; !last;) {
      // Expat holds on to an unfinished tag and may scan it anew with each block, so blocks grow with it. From 2.6 on
      // it may put off parsing, and then cannot say how far it is: only a call of a handler shows progress.
      if (held_ > source_.limits().line_bytes) source_.fail_long_line(line());
      const std::string_view block = source_.peek(held_ + 1).substr(0, std::max(held_, source_.limits().block_bytes));
      held_ += block.size();
      last = block.empty();
      if (XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()), last ? 1 : 0) != XML_STATUS_OK) {
        if (failure_) std::rethrow_exception(failure_);
        source_.fail(line(), std::string("the XML is broken: ") + XML_ErrorString(XML_GetErrorCode(parser_.get())) +
                                 (last ? ".\nCheck that the file is complete." : "."));
      }
      source_.consume(block.size());
    }
  }

 private:
  [[nodiscard]] std::uint64_t line() const { return lines_above_ + XML_GetCurrentLineNumber(parser_.get()); }

  /// An exception must not pass through expat, which is C.
  template <class Action>
  static void guarded(void* data, Action action) {
    XmlParser& self = *static_cast<XmlParser*>(data);
    if (self.failure_) return;
    self.held_ = 0;
    try {
      action(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  static void on_open(void* data, const char* name, const char** attributes) {
    guarded(data, [&](XmlParser& self) {
      const std::size_t limit = self.source_.limits().markup_depth;
      if (++self.depth_ > limit)
        self.source_.fail(self.line(), "the elements are past the limit of " + count_text(limit, "level") + ".");
      const std::string_view full(name);
      self.handler_.open({full.substr(full.find(':') + 1), attributes, self.line()});
    });
  }

  static void on_close(void* data, const char* /*name*/) {
    guarded(data, [](XmlParser& self) {
      --self.depth_;
      self.handler_.close();
    });
  }

  static void on_text(void* data, const char* text, int size) {
    guarded(data, [&](XmlParser& self) { self.handler_.text({text, static_cast<std::size_t>(size)}); });
  }

  static void on_unknown_entity(void* data, const char* name, int /*is_parameter*/) {
    guarded(data, [&](XmlParser& self) {
      self.source_.fail(self.line(), "the file has an entity of its own, " + in_quotes(name) +
                                         ", and those are never loaded or expanded.\nWrite its text in its place.");
    });
  }

  static void on_entity(void* data, const char* name, int is_parameter, const char* /*value*/, int /*size*/,
                        const char* /*base*/, const char* /*system*/, const char* /*id*/, const char* /*notation*/) {
    on_unknown_entity(data, name, is_parameter);
  }

  TextSource& source_;
  XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr failure_;
  std::size_t depth_ = 0;
  std::size_t held_ = 0;  // Bytes given to expat since the block in which it last called a handler.
  std::uint64_t lines_above_ = 0;
};

}  // namespace

std::optional<std::string_view> XmlTag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; pair[0] != nullptr; pair += 2) {
    if (attribute == pair[0]) return pair[1];
  }
  return std::nullopt;
}

std::optional<std::string_view> XmlTag::prefixed(std::string_view attribute) const {
  for (const char** pair = attributes; pair[0] != nullptr; pair += 2) {
    const std::string_view full(pair[0]);
    if (full.find(':') != std::string_view::npos && full.substr(full.find(':') + 1) == attribute) return pair[1];
  }
  return std::nullopt;
}

void parse_xml(TextSource& source, XmlHandler& handler) { XmlParser(source, handler).parse(); }

}  // namespace seedwise::io
