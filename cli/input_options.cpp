#include "options.hpp"

namespace seedwise::cli {

OptionGroup input_options(Arguments& a) {
  return {"Reading the network",
          {{"FILE", "", "An edge list, matrix, workbook or graph file, packed or not; - is standard input",
            into(a.file), Times::required},
           {"--source", "COL", "The column that influence comes from, by name or number from 1", into(a.read.source)},
           {"--target", "COL", "The column that influence goes to", into(a.read.target)},
           {"--prob-column", "COL", "The column of probabilities or weights", into(a.read.prob_column)},
           {"--reverse", "", "Turn every edge round", into(a.read.reverse)},
           {"--undirected", "", "Let every edge work both ways", into(a.read.undirected)},
           {"--null", "TEXT", "A further mark for \"no node here\", such as 0; may be repeated", into(a.read.null),
            Times::repeatable},
           {"--format", "F", "The file's format (default: recognised from its content)", into(a.read.format)},
           {"--sheet", "NAME", "The sheet of a workbook, or the file in an archive, by name or number from 1",
            into(a.read.sheet)},
           {"--layer", "NAME", "The one relation to read, where the file has several", into(a.read.layer)}}};
}

}  // namespace seedwise::cli
