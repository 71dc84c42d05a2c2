#pragma once

// The part of fields.hpp that is about reading files.

#include "seedwise/read.hpp"

namespace seedwise {

template <class Visit>
void visit_fields(ReadOptions& o, Visit field) {
  field("format", o.format), field("source", o.source), field("target", o.target), field("prob_column", o.prob_column);
  field("reverse", o.reverse), field("undirected", o.undirected), field("null", o.null), field("threads", o.threads);
  field("sheet", o.sheet), field("layer", o.layer);
}
template <class Visit>
void visit_fields(TextColumns& o, Visit field) {
  field("group", o.group), field("name", o.name);
}
}  // namespace seedwise
