#pragma once

#include <optional>

#include "io/table/header.hpp"

namespace seedwise::io {

/// A first row of two whole numbers. It may be an edge, or the `n m` header of research code; only the whole body
/// tells.
class CountHeader {
 public:
  /// If the first row may be such a header, takes it off the source and off `top`. `forced` says that it is one.
  static std::optional<CountHeader> take(TableTop& top, bool forced, Reading& reading);

  /// Once the body is read: adds the isolated nodes if it is a header, and else the edge. Returns whether it is one.
  bool settle(const EdgeLayout& layout, Reading& reading) const;

 private:
  [[nodiscard]] bool is_header(const Reading& reading) const;
  void add_as_edge(const EdgeLayout& layout, Reading& reading) const;

  SampleRow row_;
  std::uint64_t nodes_ = 0;
  std::uint64_t edges_ = 0;
  bool forced_ = false;
  bool narrower_ = false;  // Than every row below.
};

}  // namespace seedwise::io
