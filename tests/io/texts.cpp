#include "io/texts.hpp"

#include <gtest/gtest.h>
#include <zlib.h>

#include <set>

#include "base/text.hpp"
#include "io/formats/formats.hpp"

namespace seedwise::testing {
namespace {

void expect_example(const Example& example, const io::ReadLimits& limits) {
  SCOPED_TRACE(example.text.substr(0, 500));
  try {
    const Network network = network_in(example.text, example.options, limits);
    EXPECT_EQ(summary_of(network), example.expected);
    const std::string warnings = notes_of(network.notes(), Note::Level::warning) + network.data().invalid_weight +
                                 network.data().weight_above_one;
    EXPECT_TRUE(example.warning.empty() ? warnings.empty() : contains(warnings, example.warning)) << warnings;
  } catch (const InputError& error) {
    EXPECT_TRUE(example.expected.starts_with('!') && contains(error.what(), example.expected.substr(1)))
        << error.what();
  }
}

}  // namespace

Network network_in(std::string text, const ReadOptions& options, const io::ReadLimits& limits) {
  return io::read_network(io::Bytes::in_memory("f", std::move(text), limits), options);
}

std::string summary_of(const Network& network) {
  const NetworkData& data = network.data();
  std::multiset<std::string> edges;
  std::set<std::string_view> isolated;
  for (NodeId node = 0; node < network.node_count(); ++node) isolated.insert(network.label(node));
  for (NodeId node = 0; node < network.node_count(); ++node) {
    for (ArcId arc = data.in->begin(node); arc < data.in->end(node); ++arc) {
      const std::string_view source = network.label(data.in->neighbours[arc]);
      const bool weighted = !data.weights.empty() && data.invalid_weight.empty();
      edges.insert(std::string(source) + ">" + std::string(network.label(node)) +
                   (weighted ? ":" + number_text(data.weights[arc]) : ""));
      isolated.erase(source);
      isolated.erase(network.label(node));
    }
  }
  std::string text;
  for (const std::string& edge : edges) text.append(edge).append(" ");
  for (const std::string_view label : isolated) text.append(label).append(" ");
  return text.substr(0, text.size() - 1);
}

void expect_examples(std::initializer_list<Example> examples, io::ReadLimits limits) {
  for (const std::size_t block_bytes : {4096, 3}) {
    limits.block_bytes = block_bytes;
    for (const Example& example : examples) expect_example(example, limits);
  }
}

std::string notes_of(const std::vector<Note>& notes, Note::Level level) {
  std::string text;
  for (const Note& note : notes) text += note.level == level ? note.text + "\n" : "";
  return text;
}

bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

std::string repeated(std::string_view text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i) result += text;
  return result;
}

std::string gzipped(std::string_view text) {
  z_stream stream{};
  deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string input(text);
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(input.data());
  stream.avail_in = static_cast<uInt>(input.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

}  // namespace seedwise::testing
