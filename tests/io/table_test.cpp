#include <gtest/gtest.h>

#include "io/texts.hpp"
#include "seedwise/problem.hpp"
#include "support/cases.hpp"

namespace seedwise::testing {
namespace {

TEST(Table, KeepsLabelsAsWritten) {
  expect_examples({
      {"007 7\n0 9000000000\n00 123456789\n1234567890 12345678\n",
       "007>7 00>123456789 0>9000000000 1234567890>12345678"},
      {"C# java 1\njava go 1\n", "C#>java:1 java>go:1"},
      {"a b 1\nz\n", "a>b:1 z"},
      {"a\nb\n", "a b", "no edges"},
      {"New York,Los Angeles\nLos Angeles,Rio\n", "Los Angeles>Rio New York>Los Angeles"},
      {"New York\tRio\nRio\tLos Angeles\n", "New York>Rio Rio>Los Angeles"},
      {"Ann Lee\tBo Kim\nBo Kim\tCy Day\n", "Ann Lee>Bo Kim Bo Kim>Cy Day"},
      {"\"Lee, Ann\",\"say \"\"hi\"\"\"\n\"two\nlines\",x\n", "Lee, Ann>say \"hi\" two\nlines>x"},
      {"\"Big\" Joe,5\" nail\n", "\"Big\" Joe>5\" nail"},
      {"\"a b\" \" c\"\n", "a b> c"},
      {"GO:1\tGO:2\nGO:2\tGO:3\n", "GO:1>GO:2 GO:2>GO:3"},
      {"(0, 1);(0, 2)\n(0, 2);(1, 2)\n", "(0, 1)>(0, 2) (0, 2)>(1, 2)"},
      {"(a) (b)\n(b) (c)\n", "(a)>(b) (b)>(c)"},
      {"(a b\n(a c\n", "(a>b (a>c"},
      {"graph tree\ntree leaf\n", "graph>tree tree>leaf"},
      {"c d\np q\ne f\n", "c>d e>f p>q"},
  });
}

TEST(Table, FindsTheSeparator) {
  expect_examples({
      {"a;b;0,5\nb;c;0,25\n", "a>b:0.5 b>c:0.25"},
      {"1 2 0,5\n2 3 0,25\n", "1>2:0.5 2>3:0.25"},
      {"a\tb\t0,125\n", "a>b:0.125"},
      {"a,b,\"0,5\"\n", "a>b:0.5"},
      {"a, b, 0.5\nb, c, 1\n", "a>b:0.5 b>c:1"},
      {"a , b\nb , c\n", "a>b b>c"},
      {"a | b | 35%\nb | c | 1e-3\n", "a>b:0.35 b>c:0.001"},
      {"1\t2 0.5\n2\t3 0.5\n", "1>2:0.5 2>3:0.5"},
      {"a\t\tb\nlong\tc\n", "a>b long>c"},
      {"  1   2\t\n\n 2\t3 \n", "1>2 2>3"},
      {"id\tnote\tparent\na\t\tb\n", "b>a"},
      {"a\tb\nNew York\t\n", "a>b New York"},
      {"from to\na,b c\nc a,d\n", "a,b>c c>a,d"},
      {"sep=;\na,1;b,2\n", "a,1>b,2"},
      {"from,to,tags\na,b,x;y\nb,c,x;y\n", "a>b b>c"},
      {"a,b,,\n,,,\nb,c,,\n", "a>b b>c"},
      {"a b {'weight': 0.5, 'n': 2}\nb c {'n': 1, 'weight': 1}\n", "a>b:0.5 b>c:1"},
      {"a b {}\nb c {}\n", "a>b b>c"},
      {"a,b\nb,c\nc d\n", "a>b b>c c d", "f:3: read 1 line, such as \"c d\", as a single label"},
      {"a,b\nb c\nc d\nd e\n", "b>c c>d d>e a,b", "as a single label"},
  });
}

TEST(Table, SkipsCommentsButNotSilentlyAnEdge) {
  expect_examples({
      {"# one\n% two\n// three\na b # why\n# more\nb c\n", "a>b b>c"},
      {"a b\n#tag c\n", "a>b", "f:2: skipped 1 line, such as \"#tag c\", as a comment"},
      {"#tag c\na b\n", "a>b", "as a comment"},
      {"a b\n\"#tag\" c\n", "#tag>c a>b"},
      {"source,target\n#a,#b\n# note, really\n", "#a>#b"},
      {"# it's \"open\na b\n", "a>b"},
  });
}

TEST(Table, TakesAHeaderOnlyOnEvidence) {
  expect_examples({
      {"alice bob\nbob carol\n", "alice>bob bob>carol"},
      {"alice bob\ncarol dave\n", "alice>bob carol>dave"},
      {"u v\nx y\n", "u>v x>y"},
      {"root 1\n1 2\n", "1>2 root>1"},
      {"alice,bob\ncarol,7\n", "alice>bob carol>7"},
      {"node1 node2\nnode3 node4\n", "node1>node2 node3>node4"},
      {"node1,node2\nann,bo\n", "ann>bo"},
      {"parent child\nchild grandchild\n", "child>grandchild parent>child", "looks like a header"},
      {"boss al\nceo bo\nbo cy\n", "bo>cy boss>al ceo>bo", "looks like a header"},
      {"source,p\na,0.5\n", "!cannot tell which"},
      {"```csv\nfrom,to\na,b\n```\n", "a>b"},
      {"from,to,p\na,b,1\nTotal,,1\n", "a>b:1 Total", "\"Total\" as a node"},
      {"from,to,p\na,b,1\nGRAND TOTAL,,\n", "a>b:1 GRAND TOTAL", "a spreadsheet's sum"},
      {"from,to\na,b\nTotal:,1\n", "Total:>1 a>b", "a spreadsheet's sum"},
      {"from,to\nTotal,a\nTotal,b\n", "Total>a Total>b"},
      {"from,to\nx,A B\nA\u00a0B,y\n", "A\u00a0B>y x>A B", "two nodes look like \"A B\""},
      {"from,to\nx,A  B\n\u200bA B,y\n", "x>A  B \u200bA B>y", "two nodes look like \"A B\""},
      {"from,to\nx,A\u00a0B\nA\u00a0B,y\n", "A\u00a0B>y x>A\u00a0B"},
      {"3\n0 1\n1 2\n", "0>1 1>2 3", "the lone number"},
      {"source,target\nsource,sink\n", "source>sink"},
      {"SOURCE;Target;Weight\na;b;1\n", "a>b:1"},
      {"who,whom\n1,2\n", "1>2"},
      {"who,whom,p\na,b,0.5\n", "a>b:0.5"},
      {"who,whom\na,b\n", "a>b", "", {.source = "Who", .target = "whom"}},
      {"# to from p\na b 0.5\n", "b>a:0.5"},
      {"#source,target\na,b\n", "a>b"},
      {"from,to\na,b\nfrom,to\nb,c\n", "a>b b>c"},
      {"Sales network, 2024\n\nExported today\nfrom,to,p\na,b,1\n", "a>b:1"},
      {"Our network\nfrom to\na b\n", "a>b", "skipped 1 title line"},
      {"Mail from Ann to Bo\nfrom to\na b\n", "a>b"},
      {"Who follows whom\n1 2\n2 3\n", "1>2 2>3", "skipped 1 title line"},
      {"a b\nb c\nfrom to\nc d\n", "a>b b>c c>d from>to"},
      {",u,v\n0,5,6\n1,6,7\n", "5>6 6>7"},
      {"\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "a>b b>c"},
      {"w,x,y,z\n1,2,3,4\n", "!f:1: cannot tell which of the columns"},
  });
}

TEST(Table, KnowsTheUsualNames) {
  expect_examples({
      {"target,year,source,prob\na,1999,b,0.5\n", "b>a:0.5"},
      {"id,parentId\n1,\n2,1\n", "1>2"},
      {"Employee,Manager\nann,NULL\nbo,ann\n", "ann>bo"},
      {"Employee ID,Name,Reports To\n1,Ann,\n2,Bo,Ann\n", "Ann>Bo"},
      {"emp_id,name,manager_name,manager_id\n1,Ann,,\n2,Bo,Ann,1\n", "1>2", "could also run"},
      {"infectee,infector\nb,a\n", "a>b"},
      {"HYRIV_ID,NEXT_DOWN\n5,6\n6,0\n", "5>6", "", {.null = {"0"}}},
      {"parent_tax_id,tax_id\n1,1\n1,2\n", "1>2"},
      {"citing,cited\na,b\n", "b>a"},
      {"source,target,weight,p\na,b,7,0.5\n", "a>b:0.5"},
      {"source,target,time\na,b,1700000000\n", "a>b"},
      {"source,target,type\na,b,friend\n", "a>b"},
      {"Source,Target,Type,Id,Label,Weight\na,b,Undirected,0,,0.5\nb,c,Directed,1,,1\n", "a>b:0.5 b>a:0.5 b>c:1"},
      {"Source,Target,Type\na,b,Undirected\nb,c,Directed\n", "a>b b>a b>c c>b", "", {.undirected = true}},
      {"Source,Target,Type\na,b,Directed\nb,c,Sideways\n", "!f:3: the type"},
  });
}

TEST(Table, FollowsTheOptions) {
  expect_examples({
      {"1\t|\t1\t|\tx y\t|\n2\t|\t1\t|\tz\t|\n", "1>2", "", {.source = "2", .target = "1"}},
      {"1\t|\t1\t|\tx y\t|\n2\t|\t1\t|\tz\t|\n3\t|\t1\t|\tz\t|\n", "2>1 3>1", "use --reverse"},
      {"id,parent\nb,a\n", "b>a", "", {.reverse = true}},
      {"id,parent\nb,a\n", "b>a", "", {.source = "id"}},
      {"a b 9 0.5\n", "a>b:0.5", "", {.prob_column = "4"}},
      {"x,y,z\na,b,0.5\n", "a>b:0.5", "", {.prob_column = "z"}},
      {"a b\nb c\n", "a>b b>a b>c c>b", "", {.undirected = true}},
      {"a b .5\nb a .25\nb a .25\n", "a>b:0.5 b>a:0.25 b>a:0.25", "", {.undirected = true}},
      {"a b\nb a\nb c\n", "a>b a>b b>a b>a b>c c>b", "two chances each way", {.undirected = true}},
      {"from,to\na,b\n", "!no column \"src\" for --source. The first row has \"from\", \"to\"", "", {.source = "src"}},
      {"a,b\n", "!a number from 1 to 2", "", {.target = "3"}},
      {"a,b\n", "!a number from 1 to 2", "", {.source = "0"}},
      {"a,b\n", "!the same column", "", {.source = "1", .target = "1"}},
      {"a,b\n", "!holds nodes", "", {.prob_column = "2"}},
      {"a,b\n", "!There is no format", "", {.format = "excel"}},
  });
}

TEST(Table, KnowsMarksForNoNode) {
  expect_examples({
      {"id,parent\na,NA\nb,\"NULL\"\nc,\nd,a\n", "a>d b c"},
      {"id,parent\n1,\n2,1.0\n3,2.0\n", "1>2 2>3"},
      {"id,parent\n1,0\n2,1\n", "0>1 1>2", "--null 0"},
      {"id,parent\n1,-1\n2,1\n", "-1>1 1>2", "--null -1"},
      {"id,parent\n1,0\n2,1\n", "1>0 2>1", "--null 0", {.reverse = true}},
      {"id,parent\n0,\n1,0\n", "0>1"},
      {"id,parent\n1,0\n2,1\n", "1>2", "", {.null = {"0"}}},
      {"id,parent\n0,0\n1,0\n", "0>1"},
      {"1 0\n2 0\n", "1>0 2>0"},
      {"id,parent\nNA,world\nUS,NA\n", "NA>US world>NA", "--null NA"},
      {"from,to\nZA,NA\nNA,AO\n", "NA>AO ZA>NA", "--null NA"},
      {"from,to\na,b\nc,NA\n", "a>b c", "f:3: read 1 row"},
      {"from,to\nZA,\"NA\"\n", "ZA>NA"},
      {"from,to,note\na,b,\n,,total\n", "a>b", "f:3: skipped 1 row"},
      {"id,parent,p\na,,\nb,a,0.5\n", "a>b:0.5"},
  });
}

TEST(Table, TellsACountingHeaderFromAnEdge) {
  expect_examples({
      {"5 2\n0 1\n1 3\n", "0>1 1>3 2 4"},
      {"4 1\n2 3\n", "2>3 1 4"},
      {"3 2\n1 2 0.5\n2 3 1\n", "1>2:0.5 2>3:1"},
      {"3 2\n10 20 0.5\n20 30 1\n", "10>20:0.5 20>30:1"},
      {"3 2\n1 2\n2 3\n", "1>2 2>3", "--format edgelist"},
      {"3 2\n1 2\n2 3\n", "1>2 2>3 3>2", "", {.format = "edgelist"}},
      {"3 9\n0 1\n1 2\n", "0>1 1>2", "f:1: the header declares 9 edges, but the file has 2 edges"},
      {"3 1\n0 1 1\n1 2 1\n", "0>1:1 1>2:1", "declares 1 edge"},
      {"2 2\n1 2 1\n2 3 1\n", "1>2:1 2>3:1", "declares 2 nodes, but the file has 3"},
      {"1 2\n2 3\n3 4\n", "1>2 2>3 3>4"},
      {"0 1\n0 2\n", "0>1 0>2"},
      {"5 1\n4 1\n3 1\n2 1\n", "2>1 3>1 4>1 5>1"},
      {"4 5\n", "4>5"},
      {"3 0\n", "0 1 2", "no edges", {.format = "nm"}},
      {"1 2\n2 3 .5\n3 4 .5\n4 1 .5\n", "1>2 2>3 3>4 4>1", "f:1: the probability in column 3 is missing"},
      {"a b\n", "!expected the counts", "", {.format = "nm"}},
  });
  const Network network = network_in("9 4\n1 2\n4 1\n");
  EXPECT_EQ(std::string(network.label(0)) + std::string(network.label(1)) + std::string(network.label(2)), "941");
}

TEST(Table, NeverCutsARaggedRowSilently) {
  expect_examples({
      {"a b c d\nb e\n", "a>b a>c a>d b>e", "a node and its neighbours"},
      {"1 2 3\n2 3\n3\n", "1>2 1>3 2>3", "a node and its neighbours"},
      {"1,2,3,4\n2,5\n", "1>2 1>3 1>4 2>5", "a node and its neighbours"},
      {"1 2 1\n2 3\n3 4 1\n", "!f:2: this row is shorter"},
      {"0 1 2\n1 3 4\n2\n3\n4\n", "0>1 0>2 1>3 1>4", "a node and its neighbours"},
      {"0 1\n1 2 3\n2 3 4\n3 4 2\n", "0>1 1>2 1>3 2>3 2>4 3>2 3>4", "a node and its neighbours"},
      {"1 2 3\n2 3 1\n3 1 2\n", "1>2:3 2>3:1 3>1:2", "may hold nodes"},
      {"1 2 1\n9\n", "1>2:1 9"},
      {"node,neighbors\na,b,c\nb,c\n", "a>b a>c b>c", "a node and its neighbours"},
      {"a 0.5\nb 0.25\n", "a>0.5 b>0.25", "looks like weights"},
      {"a b c\nd e f\n", "a>b d>e", "--format adjacency"},
      {"a b c\nd e f\n", "a>b a>c d>e d>f", "", {.format = "adjacency"}},
      {"a b c d\nb e\n", "a>b b>e", "", {.format = "edgelist"}},
      {"from,to\na,b\nLee, Ann,c\n", "!f:3: this row has 3 fields"},
      {"from,to,p\na,b,0,5\n", "!f:2: this row has 4 fields"},
  });
  expect_examples({{"1 2\n2 3\n3 4\n4 5 6\n", "!f:4: this row has 3 fields"}}, {.sample_rows = 3});
}

TEST(Table, DefersFaultsOfWeights) {
  expect_examples({
      {"a b .9\nb c\nc d .5\n", "a>b b>c c>d", "f:2: the probability in column 3 is missing"},
      {"1 2 .9\n2 3\n3 4 .5\n", "1>2 2>3 3>4", "f:2: the probability in column 3 is missing"},
      {"1 2 .9\n2 3 NaN\n", "1>2 2>3", "f:2: probability \"NaN\" in column 3 is not a number"},
      {"a b nan\nc d .5\n", "a>b c>d", "f:1: probability \"nan\""},
      {"a b NA\n", "a>b", "f:1: probability \"NA\""},
      {"1 2 .9\n2 3 inf\n", "1>2 2>3", "f:2: probability \"inf\""},
      {"1 2 1e999\n", "1>2", "f:1: probability \"1e999\""},
      {"1 2 .9\n\n2 3 -0.1\n", "1>2 2>3", "f:3: probability \"-0.1\" in column 3 is negative"},
      {"a b high\nb c .5\n", "a>b b>c", "f:1: probability \"high\""},
      {"from,to,weight\n1,2,1\n2,3,17\n3,4,9\n", "1>2:1 2>3:17 3>4:9",
       "f:3: probability 17 in column \"weight\" is above 1.\nIf these are counts, use --prob normalize; to ignore "
       "them, use --prob wc."},
      {"a,b,\"1,234\"\n", "a>b", "a thousands mark"},
      {"a;b;1.234,5\nb;c;0,5\n", "a>b:1234.5 b>c:0.5", "above 1"},
      {"a a 7\na b 1\n", "a>b:1"},
  });
  const Network network = network_in("a b .9\nb c\nc d .5\n");
  EXPECT_TRUE(error_of([&] { const Problem problem(network); }).starts_with("f:2: "));
  EXPECT_EQ(error_of([&] { const Problem problem(network, {.prob = "0.5"}); }), "no error");
}

TEST(Table, SaysHowItWasRead) {
  const Network network = network_in("\xef\xbb\xbfid;boss;p\na;a;1\nb;a;0,5\n", {.reverse = true});
  EXPECT_EQ(notes_of(network.notes(), Note::Level::info),
            "f: read as a parent table separated by semicolons, with a header and decimal commas. Influence runs from "
            "column \"id\" to column \"boss\" (reversed). Weights are from column \"p\".\n"
            "f: skipped a byte-order mark.\nDropped 1 self-loop.\n");
}

}  // namespace
}  // namespace seedwise::testing
