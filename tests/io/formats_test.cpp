#include <gtest/gtest.h>

#include "io/texts.hpp"
#include "network/network_data.hpp"
#include "support/cases.hpp"
#include "support/real_data.hpp"

namespace seedwise::testing {
namespace {

using namespace std::string_literals;

std::string graphml(const std::string& inside) { return "<graphml>" + inside + "</graphml>"; }

TEST(Formats, Newick) {
  expect_examples({
      {"((a:1,b:2.5e-1)x:0.5,c)root;", "root>c root>x x>a x>b"},
      {"[&R] ('a ''b''':1[note [inner, ;]],c_d)'r;t';\n", "r;t>a 'b' r;t>c_d"},
      {"(,(a,node_1));", "node_1_>node_2 node_1_>node_3 node_3>a node_3>node_1"},
      {"((a,b)95,(95,a)95)r;", "95_2>a 95_2>b 95_5>95 95_5>a_7 r>95_2 r>95_5"},
      {"(a,b)r;\n(c)s;\n", "r>a r>b s>c"},
      {"(\n  Ginkgo:1,\n  Homo sapiens\n)r;", "r>Ginkgo r>Homo sapiens"},
      {"(Gink\ngo,b)r;", "r>Ginkgo r>b"},
      {"(a,b)r", "r>a r>b", "semicolon"},
      {"((a,b),\nc", "!f:2: the tree ends with 1 bracket still open"},
      {"(a,b));", "!expected \";\" but found \")\""},
      {"(a:x,b);", "!the branch length \"x\""},
      {"(a,\n'b);", "!f:2: a quote is opened"},
      {"(a,b)r;", "!no columns to choose", "", {.source = "1"}},
  });
}

TEST(Formats, SnapAndKonect) {
  expect_examples({
      {"# Undirected graph: x.txt\n# Nodes: 2 Edges: 1\n# FromNodeId\tToNodeId\n0\t1\n", "0>1 1>0"},
      {"# Directed graph\n# Nodes: 3 Edges: 5\n0\t1\n", "0>1", "declares 5 edges"},
      {"% sym unweighted\n% 1 3 3\n1 2\n", "1>2 2>1 3"},
      {"% asym unweighted\n1 2 1 1200000000\n", "1>2"},
      {"% asym posweighted\n% 2 2 2\n1 2  0.5\n", "1>2:0.5", "declares 2 edges"},
      {"% asym posweighted\n1 2 3\n", "1>2:3", "--prob normalize"},
      {"% asym positive\n1 2 3\n", "1>2:1 1>2:1 1>2:1", "--prob normalize"},
      {"% bip unweighted\n% 1 1 1\n1 1\n", "L1>R1 R1>L1"},
      {"% asym dynamic\n1 2 -1 5\n", "!dynamic"},
  });
}

TEST(Formats, MatrixMarket) {
  const std::string banner = "%%MatrixMarket matrix ";
  expect_examples({
      {banner + "coordinate real general\n% note\n\n3 3 1\n1 2 5e-1\n", "1>2:0.5 3"},
      {banner + "Coordinate Pattern Symmetric\n2 2 2\n2 1\n2 2\n", "1>2 2>1"},
      {"%MatrixMarket matrix coordinate pattern symmetric \n2 2 1\n2 1\n", "1>2 2>1"},
      {"MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1\n", "2>1"},
      {"% no banner\n3 3 2\n2 1\n3 1\n", "2>1 3>1", "use --undirected"},
      {"3 3 1\n1 2 0.5\n", "1>2:0.5 3", "no banner"},
      {"3 3 1\n3 4 0.5\n", "3>4:0.5"},
      {banner + "array real general\n2 2\n0\n0.25\n0.5\n0\n", "1>2:0.5 2>1:0.25"},
      {banner + "array real symmetric\n3 3\n0\n0.5\n0\n0\n1\n0\n", "1>2:0.5 2>1:0.5 2>3:1 3>2:1"},
      {banner + "array real general\n2 2\n0\n1\n", "!the matrix ends in column 2"},
      {banner + "coordinate real skew-symmetric\n2 2 1\n2 1 0.5\n", "1>2 2>1", "negative"},
      {banner + "coordinate pattern general\n2 2 3\n1 2\n", "1>2", "f:2: the header declares 3"},
      {banner + "coordinate pattern general\n2 2 2\n1 2\n0 1\n", "!f:4: expected two indices from 1 to 2"},
      {banner + "coordinate pattern general\n2 2 1\n1 3\n", "!f:3: expected two indices"},
      {banner + "coordinate pattern general\n2 3 1\n1 3\n", "!2 by 3"},
      {banner + "coordinate complex general\n2 2 1\n1 2 0 1\n", "!complex"},
  });
}

TEST(Formats, Dimacs) {
  expect_examples({
      {"c note\np edge 3 1\nn 1 9\ne 1 2\n", "1>2 2>1 3"},
      {"p edge 2 2\ne 1 2\ne 2 1\n", "1>2 2>1"},
      {"p edge 2 1\ne 1 2\ns col 2\nb 2\nl 1 1\n", "1>2 2>1"},
      {"p sp 2 1\na 1 2 803\n", "1>2"},
      {"p td 2 1\nc note\n1 02\n", "1>2 2>1"},
      {"p edge 2 5\ne 1 2\n", "1>2 2>1", "declares 5 edges"},
      {"p edge 2 1\ne 1 3\n", "!f:2: expected a node number from 1 to 2"},
      {"p cnf 2 1\n1 -2 0\n", "!a Boolean formula"},
  });
}

TEST(Formats, Metis) {
  const ReadOptions metis{.format = "metis"};
  expect_examples({
      {"% note\n5 2\n2\n1 4\n\n% note\n2\n", "1>2 2>1 2>4 4>2 3 5"},
      {"4 4\n2 4\n1 3\n2 4\n1 3\n", "1>2 1>4 2>1 2>3 3>2 3>4 4>1 4>3"},
      {"3 2 001\n2 0.5\n1 0.5 3 1\n2 1\n", "1>2:0.5 2>1:0.5 2>3:1 3>2:1"},
      {"3 2 110 2\n9 0 0 2\n9 8 8 1 3\n9 7 7 2\n", "1>2 2>1 2>3 3>2"},
      {"3 3\n2 3\n1 3\n1 2\n", "1>2 1>3 2>3", "", {.format = "nm"}},
      {"3 3\n2 3\n1 3\n1 2\n", "1>2 1>3 2>1 2>3 3>1 3>2", "", metis},
      {"2 5\n2\n1\n", "1>2 2>1", "declares 5 edges", metis},
      {"3 2\n2\n1 3\n", "!Check that the file is complete", "", metis},
      {"2 1\n2\n1\n1\n", "!f:4: the header declares 2 nodes", "", metis},
      {"2 1\n0\n", "!f:2: expected a node number from 1 to 2", "", metis},
      {"2 1 1\n2\n1 1\n", "!f:2: a weight", "", metis},
      {"2 1 7\n", "!f:1: expected a METIS header", "", metis},
  });
}

TEST(Formats, MetisWithNoNeighbourInSight) {
  constexpr std::size_t kSide = 10'000;
  std::vector<std::string> lines(2 * kSide);
  std::size_t edges = 0;
  for (std::size_t left = 0; left < kSide; ++left) {
    for (std::size_t step = 0; step <= left % 6; ++step, ++edges) {
      const std::size_t right = kSide + (left + step) % kSide;
      lines[left] += " " + std::to_string(right + 1);
      lines[right] += " " + std::to_string(left + 1);
    }
  }
  std::string text = std::to_string(lines.size()) + " " + std::to_string(edges) + "\n";
  for (const std::string& line : lines) text += line + "\n";
  const Network network = network_in(text);
  EXPECT_EQ(network.node_count(), lines.size());
  EXPECT_EQ(network.edge_count(), 2 * edges);
}

TEST(Formats, Pajek) {
  expect_examples({
      {"% note\n*Network x\n*Vertices 3\n1 \"a b\" 0.1 0.2 box\n2 c\n*Arcs\n1 2 0.5 c Red\n*Edges\n2 3 1\n",
       "3>c:1 a b>c:0.5 c>3:1"},
      {"*vertices 4\n*arcslist\n1 2 3\n*edgeslist\n3 4\n", "1>2 1>3 3>4 4>3"},
      {"*Vertices 3\n1 \"x\"\n2 \"x\"\n*Arcs :1 \"likes\"\n1 2 c Blue\n", "1>2 3"},
      {"*Vertices 2\n*Matrix\n0 0.5\n0 0\n", "1>2:0.5"},
      {"*Vertices 3 1\n*Matrix\n0 1\n", "1>3:1 3>1:1 2"},
      {"*Vertices 2\n*Arcs\n1 2\n*Partition p\n*Vertices 2\n1\n2\n", "1>2"},
      {"*Vertices 2\n1 \"say \\\"hi\\\"\" 0 0\n*Arcs\n1 2\n", "say \"hi\">2"},
      {"*Vertices 3\n*Arcs\n1 2 0.5\n2 3\n", "1>2 2>3", "f:4: the probability"},
      {"*Vertices 2\n*Matrix\n0 1 0\n", "!has 3 values"},
      {"*Vertices 2\n*Arcs\n1 3\n", "!f:3: expected a node number"},
      {"*Vertices 2\n1 a\n1 b\n", "!f:3: the node \"1\" is declared on line 2"},
  });
}

TEST(Formats, Gml) {
  const std::string nodes = "node [ id 1 label \"a\" ] node [ id 2 label \"b\" graphics [ id 9 label \"]\" ] ]\n";
  expect_examples({
      {"Creator \"x\"\ngraph\n[\n# note\n" + nodes + "edge [ source 1 target 2 ] ]", "a>b b>a"},
      {"graph [ edge [ target 1 source 2 value 7 weight 0.5 ]" + nodes + "directed 1 ]", "b>a:0.5"},
      {"graph [ directed 1 " + nodes + "edge [ source 1 target 2 w 0.5 ] ]", "a>b:0.5", "", {.prob_column = "w"}},
      {"graph [ " + nodes + "]", "!no edge has an attribute \"w\"", "", {.prob_column = "w"}},
      {"graph [ node [ id 1 label \"&Auml;&amp;&#233;&#x20AC;&yuml; & &x;\" ] ]", "Ä&é€ÿ & &x;"},
      {"graph [ node [ id 1 label \"x\" ] node [ id 2 label \"x\" ] ]", "1 2", "no edges"},
      {"graph [ " + nodes + "edge [ source 1 target 3 ] ]", "!f:2: an edge refers to \"3\""},
      {"graph [ " + nodes + "edge [ source 1", "!f:2: this list is never closed"},
      {"graph [ node [ label \"a\" ] node [ ] node [ id \"node_2\" ] ]", "a node_2 node_3", "no edges"},
      {"IsPlanar 1\nlayout [\nx 1\n]\ngraph [ " + nodes + "edge [ source +1 target 02 ] ]", "a>b b>a"},
      {"graph [ node [ id 0 label \"&copy;&iquest;&Agrave;\" ] ]", "©¿À"},
      {"graph [ " + nodes +
           "node [ id 3 ] edge [ source 1 target 2 directed 1 ] edge [ source 2 target 3 directed 0 ] ]",
       "3>b a>b b>3"},
      {"graph [ " + nodes + "edge [ source 1 target 2 directed 1 ] edge [ source 2 target 1 ] ]", "!only some edges"},
      {"graph [ " + nodes + "] graph [ ]", "!a second graph"},
  });
}

TEST(Formats, Graphml) {
  const std::string keys = R"(<key id="w" for="edge" attr.name="weight"><default>0.5</default></key>
                              <key id="n" for="node" attr.name="name"/>)";
  const std::string nodes =
      R"(<node id="1"><data key="n">a&amp;</data></node><node id="2"><data key="n">b</data></node>)";
  const std::string directed = R"(<graph edgedefault="directed">)";
  expect_examples({
      {graphml(keys + directed + R"(<edge source="1" target="2"/>)" + nodes + "</graph>"), "a&>b:0.5"},
      {graphml(keys + directed + nodes +
               R"(<edge source="1" target="2" directed="false"><data key="w"> 1 </data></edge></graph>)"),
       "a&>b:1 b>a&:1"},
      {graphml(directed + R"(<node id="g"><graph edgedefault="undirected">)" + nodes +
               R"(<edge source="1" target="2"/></graph></node><edge source="g" target="1"/></graph>)"),
       "1>2 2>1 g>1"},
      {graphml(keys + directed + nodes + R"(<node id="3"><data key="n">b</data></node></graph>)"), "1 2 3", "no edges"},
      {graphml(
           directed +
           R"(<node id="1"><data key="d"><y:Shape><y:NodeLabel>Ann<y:Model/></y:NodeLabel></y:Shape></data></node></graph>)"),
       "Ann"},
      {"\n<?xml version='1.0' encoding='ISO-8859-1'?>" + graphml(directed + "<node id='\xe9'/></graph>"), "é"},
      {graphml(keys + R"(<key id="v" for="edge" attr.name="weight"/>)" + directed + nodes +
               R"(<edge source="1" target="2"><data key="v">1</data></edge><edge source="2" target="1"/></graph>)"),
       "a&>b:1 b>a&:0.5"},
      {graphml("<graph>" + nodes + "</graph>"), "1 2", "no edgedefault"},
      {graphml(directed + nodes + "\n<edge source='1' target='3'/></graph>"), "!f:2: an edge refers to \"3\""},
      {graphml(directed + "<hyperedge/></graph>"), "!hyperedge"},
      {"<graphml>\n" + directed + nodes, "!Check that the file is complete"},
      {"<?xml version='1.0'?><gexf/>", "!there is no node"},
      {"<!DOCTYPE graphml SYSTEM 'absent.dtd'>" + graphml(directed + nodes + "</graph>"), "1 2", "no edges"},
      {"<!DOCTYPE g [<!ENTITY x SYSTEM 'absent.txt'>]>" + graphml("&x;"), "!never loaded"},
      {"<!DOCTYPE g [<!ENTITY x 'xx'><!ENTITY y '&x;&x;'>]>" + graphml("&y;"), "!never loaded or expanded"},
  });
}

TEST(Formats, AdjacencyLists) {
  expect_examples({
      {"a: b,c\nb: c\nd:\ne\n", "a>b a>c b>c d e"},
      {"1 : 2 3\n2: [3, 4]\n", "1>2 1>3 2>3 2>4"},
      {"1:2,3\n2:3\n", "1>2 1>3 2>3"},
      {"a:b,c\nb:c\n", "a>b a>c b>c"},
      {"a:b\nb:c\n", "a>b b>c", "", {.format = "adjacency"}},
      {"New York: Rio, Los Angeles\nRio: New York\n", "New York>Los Angeles New York>Rio Rio>New York"},
      {"GO:1: GO:2, GO:3\n", "GO:1>GO:2 GO:1>GO:3"},
      {"from,to\nCow: big,Dog\n", "Cow: big>Dog"},
  });
}

TEST(Formats, RefusesWhatIsNoNetworkInText) {
  expect_examples({
      {"", "!f: there is no node"},
      {"# only a comment\n", "!there is no node"},
      {"source,target\n", "!there is no node"},
      {"PK\x03\x04rest", "!zip"},
      {gzipped("PK\x03\x04rest"), "!zip"},
      {"BZh91AY&SY", "!bzip2"},
      {"a b\nc\0 d\n"s, "!f:2: this is not text"},
      {"\xff\xfe"
       "a\0\0\xdc"s,
       "!this is not text"},
      {"{\"nodes\": []}", "!JSON"},
      {"1 Ann\n2 Bo\n#\n1 2\n", "!Trivial Graph Format"},
      {"*Node data\nID\na\n*Tie data\nfrom to\na a\n", "!VNA"},
      {"DGS004\nx 0 0\nan a\n", "!DGS"},
      {"a,b\n\"c,d\ne,f\n", "!f:2: a quote is opened"},
      {"a,b\n\"c,d\n\"e\",f\n", "!f:2: a quote is opened"},
  });
  EXPECT_TRUE(contains(error_of([] { read_network("no/such/file"); }), "no/such/file: cannot open"));
  EXPECT_TRUE(contains(error_of([] { read_network("."); }), "cannot read"));
}

TEST(Limits, RefusesDamagedGzip) {
  const std::string packed = gzipped("a b\nb c\n");
  for (std::size_t size = 2; size < packed.size(); ++size)
    expect_examples({{packed.substr(0, size), "!is truncated after"}});
  std::string flipped = packed;
  flipped[flipped.size() - 6] ^= 1;
  expect_examples({{flipped, "!is damaged"},
                   {packed + "junk", "!is damaged"},
                   {packed + gzipped("c d\n") + "\0\0"s, "a>b b>c c>d"}});
}

TEST(Limits, RefusesWhatIsPastThem) {
  const std::string huge = "1000000000000";
  expect_examples({
      {huge + " 1\n0 2\n", "!f:1: the header declares 1,000,000,000,000 nodes"},
      {"4000000000 1\n0 2\n", "!The limit is 20,000,000 unnamed nodes"},
      {"p edge 99999999999999999999999 0\n", "!past the limit of 4,294,967,294 nodes"},
      {"*Vertices " + huge, "!past the limit"},
      {"*Vertices 4000000000", "!unnamed nodes"},
      {"%%MatrixMarket matrix array real general\n" + huge + " " + huge, "!past the limit"},
      {"% sym\n% 1 " + huge + " 1\n1 2", "!past the limit"},
      {"2 " + huge + "\n0 1 1\n", "0>1:1", "declares 1,000,000,000,000 edges"},
  });
  const std::string label(101, 'x');
  expect_examples(
      {
          {"a b\n" + std::string(600'000, 'c'), "!f:2: the line is past the limit"},
          {"a,b\n\"" + repeated("c\n", 300'000), "!f:2: the line is past the limit"},
          {"<graphml a='" + std::string(300'000, 'x'), "!past the limit"},
          {"a b\n" + repeated("c ", 60), "!f:2: the row is past the limit"},
          {"a b\na " + label, "!f:2: the label"},
          {"(a," + label + ");", "!the label"},
          {"graph [ node [ id " + label + " ] ]", "!the label"},
          {repeated("(", 11) + "a,b", "!past the limit of 10 levels"},
          {"(" + repeated(",", 100) + ");", "!past the limit of 50 nodes"},
          {"graph [ " + repeated("a [ ", 10), "!past the limit of 10 levels"},
          {"<graphml>" + repeated("<a>", 10), "!past the limit of 10 levels"},
          {gzipped(repeated("\n", 2'000'000)), "!past the limit of 200 times"},
      },
      {.line_bytes = 1000,
       .label_bytes = 100,
       .fields = 50,
       .newick_depth = 10,
       .markup_depth = 10,
       .unlisted_nodes = 50,
       .unpacked_bytes = 1000});
}

TEST(Limits, ReadsNewickAMillionDeep) {
  constexpr std::size_t kDepth = 1'000'000;
  const Network network = network_in(gzipped(std::string(kDepth, '(') + "leaf" + std::string(kDepth, ')') + ";"));
  EXPECT_EQ(network.edge_count(), kDepth);
  EXPECT_EQ(network.label(kDepth), "leaf");
}

TEST(Limits, MessagesCannotSteerATerminal) {
  const Network network = network_in("from,to,p\na,b,\x1b[2J\n,,\x1b]0;x\x07\n");
  const std::string told = notes_of(network.notes(), Note::Level::warning) + network.data().invalid_weight +
                           error_of([] { network_in("*Vertices 1\n*\x1b[2J"); });
  EXPECT_TRUE(contains(told, "\\x1b[2J"));
  EXPECT_EQ(told.find_first_of("\x1b\x07"), std::string::npos);
}

TEST(RealFiles, LoadWithTheirKnownCounts) {
  SKIP_WITHOUT_REAL_DATA();
  struct Known {
    std::string file;
    std::size_t nodes, arcs;  // Arcs count repeats and both directions, but no self-loops.
    ReadOptions options;
  };
  for (const Known& known : std::initializer_list<Known>{
           {"trees/northwind-employees.csv", 9, 8},
           {"trees/d3-org-chart.csv", 1516, 1515},
           {"trees/rabies-pemba.csv", 202, 195},
           {"trees/plant-megatree.tre.gz", 145'084, 145'083},
           {"trees/ncbi-taxonomy-nodes.dmp.gz", 1'038'022, 1'038'021},
           {"trees/rapid-tiny.csv", 9, 8},
           {"trees/river-colorado.csv", 11'248, 11'247, {.null = {"0"}}},
           {"trees/river-conus.csv.gz", 109'223, 109'223 - 213, {.null = {"0"}}},
           {"dags/gene-ontology.tsv.gz", 37'841, 62'183},
           {"dags/scotus-allcites.txt.gz", 25'417, 216'738},
           {"dags/scotus-acyclic.txt.gz", 25'378, 216'198},
           {"dags/cora.cites", 2708, 5429},
           {"social/nethept.txt.gz", 15'233, 58'891 - 39},
           {"social/nethept-simple.txt.gz", 15'229, 62'752, {.undirected = true}},
           {"social/nethept-weighted.txt.gz", 15'233, 32'235 - 22},
           {"social/wiki-Vote.txt.gz", 7115, 103'689},
           {"social/ca-GrQc.txt", 5242, 28'980 - 12, {.undirected = true}},
           {"social/soc-Slashdot0902.txt.gz", 82'168, 948'464 - 78'303},
           {"formats/out.opsahl-powergrid", 4941, 2 * 6594},
           {"formats/foodweb-baydry.konect", 128, 2137},
           {"formats/suitesparse-dolphins.mtx", 62, 2 * 159},
           {"formats/suitesparse-Ragusa16.mtx", 24, 81 - 10},
           {"formats/netrepo-ca-netscience.mtx", 379, 2 * 914},
           {"formats/igraph-lesmis.graphml", 77, 2 * 254},
           {"formats/lesmis.net", 77, 2 * 254},
           {"formats/networkx-karate.graphml", 34, 2 * 78},
           {"formats/karate.gml", 34, 2 * 78},
           {"formats/celegansneural.gml", 297, 2359},
           {"formats/newick-inner-labels.nwk", 55, 54},
           {"formats/im-nm-network.txt", 62, 159},
           {"formats/myciel4.col", 23, 2 * 71},
           {"formats/queen5_5.col", 25, 320},
           {"formats/pace19-vc-exact_031.gr", 200, 2 * 813},
       }) {
    const Network network = read_network(real_data(known.file), known.options);
    EXPECT_EQ(network.node_count(), known.nodes) << known.file;
    EXPECT_EQ(network.data().in->arc_count(), known.arcs) << known.file;
  }
  EXPECT_EQ(summary_of(read_network(real_data("trees/northwind-employees.csv"))), "2>1 2>3 2>4 2>5 2>8 5>6 5>7 5>9");
}

}  // namespace
}  // namespace seedwise::testing
