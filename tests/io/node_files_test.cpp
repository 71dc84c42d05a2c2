#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <fstream>
#include <numeric>
#include <sstream>

#include "io/formats/node_table.hpp"
#include "io/texts.hpp"
#include "seedwise/write.hpp"
#include "support/cases.hpp"

namespace seedwise::testing {
namespace {

namespace fs = std::filesystem;

Network nodes_named(std::initializer_list<std::string_view> labels) {
  NetworkBuilder builder;
  for (const std::string_view label : labels) builder.add_node(label);
  return builder.build();
}

NodeAttributes nodes_in(const std::string& text) {
  std::vector<Note> notes;
  return io::read_nodes(io::Bytes::in_memory("f", text), nodes_named({"a", "b c", "#t"}), notes);
}

std::vector<NodeId> seeds_in(const std::string& text) {
  std::vector<Note> notes;
  return io::read_seeds(io::Bytes::in_memory("f", text), nodes_named({"a", "b c", "#t", "x,y", "name", "7"}), notes);
}

TEST(NodeTable, ReadsTablesAsPeopleSaveThem) {
  const NodeAttributes nodes = nodes_in(
      "\xef\xbb\xbfOur customers\r\n\r\nSeeded;Town;ID;Value;candidate\r\nyes;x; b c ;1.234,5;\r\n;y;a;50%;FALSE\r\n");
  EXPECT_EQ(nodes.value, (std::vector{0.5, 1234.5, 1.0}));
  EXPECT_EQ(nodes.candidate, (std::vector{false, true, true}));
  EXPECT_EQ(nodes.seeded, (std::vector{false, true, false}));
  EXPECT_EQ(nodes_in("id value\n# a comment\n#t 3\n").value, (std::vector{1.0, 1.0, 3.0}));
  EXPECT_EQ(nodes_in("handle,fee\na,\" $1,200.00 \"\nb c,NA\n").cost, (std::vector{1200.0, 1.0, 1.0}));
  EXPECT_EQ(nodes_in("\"id\" \"cost\"\n\"1\" \"a\" 7\n\"2\" \"b c\" 8\n").cost, (std::vector{7.0, 8.0, 1.0}));
  EXPECT_TRUE(nodes_in(gzipped("id,seeded\na,1")).value.empty());
}

TEST(NodeTable, NamesTheLineOfAFault) {
  for (const auto& [text, part] : std::initializer_list<std::pair<std::string, std::string>>{
           {"id,value\na,1\nz,2\n", "f:3: there is no node \"z\""},
           {"id,value\na,1\n\na,2\n", "f:4: \"a\" is on line 2 already"},
           {"id,value\na,much\n", "f:2: value \"much\" is not a number"},
           {"id,value\na,-1\n", "f:2: value \"-1\" is negative"},
           {"id,value\na,NaN\n", "f:2: value \"NaN\""},
           {"id,value\na,\"1,234\"\n", "a thousands mark"},
           {"id;value\na;1.234\nb c;0,5\n", "f:2: value \"1.234\" could have"},
           {"id;value\na;1,234\n#t;1,2,3\n", "f:3: value"},
           {"id,value\na,1,5\n", "f:2: this row has 3 fields"},
           {"id,seeded\na,maybe\n", "f:2: seeded \"maybe\" is neither"},
           {"id,value,Value\na,1,2\n", "f:1: two columns"},

           {"", "found no header"},
       }) {
    const std::string& file = text;
    const std::string error = error_of([&] { nodes_in(file); });
    EXPECT_TRUE(contains(error, part)) << error;
  }
}

TEST(SeedFile, ReadsListsAndTables) {
  using Seeds = std::vector<NodeId>;
  EXPECT_EQ(seeds_in("#t\n# my picks\nb c\r\n\nx,y\n a \n"), (Seeds{2, 1, 3, 0}));
  EXPECT_EQ(seeds_in("name\n7\n"), (Seeds{4, 5}));
  EXPECT_EQ(seeds_in("Seed\nb c\n#t\n"), (Seeds{1, 2}));
  EXPECT_EQ(seeds_in("My picks\nrank;ID\n1;7\n2;a\n"), (Seeds{5, 0}));
  EXPECT_EQ(seeds_in("a, 7\n"), (Seeds{0, 5}));
  EXPECT_EQ(seeds_in(""), Seeds{});
  EXPECT_TRUE(contains(error_of([] { seeds_in("a\nd e\n"); }), "f:2: there is no node \"d e\""));
  EXPECT_TRUE(contains(error_of([] { seeds_in("a\na\n"); }), "f:2: \"a\" is on line 1 already"));
  EXPECT_TRUE(contains(error_of([] { seeds_in("a,7\nname,7\n"); }), "is not one label"));
}

TEST(Builder, ChecksWeights) {
  NetworkBuilder builder;
  builder.add_edge("a", "b", 0.5);
  for (const std::optional<double> weight : {std::optional(-0.1), {std::nan("")}, {HUGE_VAL}, {}}) {
    EXPECT_TRUE(contains(error_of([&] { builder.add_edge("b", "a", weight); }), "The edge \"b\" -> \"a\""));
  }
  builder.add_edge("b", "a", 2);
  EXPECT_TRUE(contains(error_of([&] { const Problem problem(builder.build()); }), "--prob normalize"));
  EXPECT_EQ(builder.build().node_count(), 0);
}

class Output : public ::testing::Test {
 protected:
  void SetUp() override { fs::create_directories(folder); }
  void TearDown() override { fs::remove_all(folder); }

  [[nodiscard]] std::string content() const { return (std::ostringstream() << std::ifstream(file).rdbuf()).str(); }
  [[nodiscard]] auto file_count() const { return std::distance(fs::directory_iterator(folder), {}); }

  const fs::path folder = fs::temp_directory_path() / ("seedwise-output-" + std::to_string(getpid()));
  const fs::path file = folder / "out.csv";
};

TEST_F(Output, LabelsStayTextAndReadBack) {
  const Network network = nodes_named({"=SUM(A1)", "'=SUM(A1)", "-1", "+x", "@y", "\tz", "a,\"b\"", "#c", " d", "e\nf",
                                       "id", "gain", "g;h", "i j", "//k", "NA"});
  std::vector<NodeId> seeds(network.node_count());
  std::iota(seeds.begin(), seeds.end(), 0);
  write_file(file, [&](auto& out) { write_seeds(out, network, {seeds, std::vector(seeds.size(), 0.1)}); });
  EXPECT_TRUE(
      content().starts_with("id,gain\n\"'=SUM(A1)\",0.1\n\"''=SUM(A1)\",0.1\n-1,0.1\n\"'+x\",0.1\n\"'@y\",0.1\n"));
  std::vector<Note> notes;
  EXPECT_EQ(read_seeds(file, network, notes), seeds);
  for (const NodeId seed : seeds) {
    write_file(file, [&](auto& out) { write_seeds(out, network, {{seed}, {1.0}}); });
    EXPECT_EQ(read_seeds(file, network, notes), std::vector{seed});
  }
  write_file(file, [](auto& out) { write_activation(out, nodes_named({"a", "b"}), {.activation = {1.0, 1.0 / 3}}); });
  EXPECT_EQ(content(), "id,probability\na,1\nb,0.3333333333333333\n");
}

TEST_F(Output, IsWholeOrAbsent) {
  write_file(file, [](std::ostream& out) { out << "old"; });
  const auto give_up = [](std::ostream& out) {
    out << std::string(200'000, 'x');
    throw InputError("gave up");
  };
  EXPECT_EQ(error_of([&] { write_file(file, give_up); }), "gave up");
  EXPECT_TRUE(contains(error_of([&] { write_file(folder / "absent/out.csv", give_up); }), "cannot write"));
  EXPECT_TRUE(contains(error_of([&] { write_file(folder, give_up); }), "cannot write"));
  EXPECT_EQ(content(), "old");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Output, AFullDiskIsAnError) {
  write_file(file, [](std::ostream& out) { out << "old"; });
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{100, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const std::string error =
      error_of([&] { write_file(file, [](std::ostream& out) { out << std::string(1000, 'x'); }); });
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  EXPECT_TRUE(contains(error, "out.csv: cannot write")) << error;
  EXPECT_EQ(content(), "old");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Output, KeepsALinkAndThePermissions) {
  write_file(file, [](std::ostream& out) { out << "old"; });
  fs::permissions(file, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("out.csv", folder / "link");
  write_file(folder / "link", [](std::ostream& out) { out << "new"; });
  EXPECT_EQ(content(), "new");
  EXPECT_EQ(fs::status(file).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

}  // namespace
}  // namespace seedwise::testing
