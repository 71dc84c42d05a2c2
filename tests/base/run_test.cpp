#include "base/run.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "base/big_vector.hpp"
#include "base/machine.hpp"
#include "base/text.hpp"
#include "support/cases.hpp"

namespace seedwise::testing {
namespace {

TEST(Workers, ThreadsTakeEachBlockOnceAndPassOnFailures) {
  Workers workers(3);
  std::vector<int> visits(500);
  for (int round = 0; round < 50; ++round)
    workers.for_each(visits.size(), [&](std::size_t block, unsigned) { ++visits[block]; });
  EXPECT_EQ(std::ranges::count(visits, 50), 500);
  const auto fail = [](std::size_t block, unsigned) {
    if (block == 7) throw InputError("seven");
  };
  EXPECT_EQ(error_of([&] { workers.for_each(100, fail); }), "seven");
  EXPECT_EQ(error_of([&] { workers.for_each(5, fail); }), "no error");
}

TEST(Limits, EachEndsTheRunWithItsReason) {
  const auto reason = [](const RunOptions& options) {
    seedwise::Run run(options);
    run.should_stop();
    return run.stop_reason();
  };
  EXPECT_EQ(reason({}), std::nullopt);
  EXPECT_EQ(reason({.time_limit = 0}), Status::time_limit);
  EXPECT_EQ(reason({.memory_limit = 1000}), Status::memory_limit);
  EXPECT_EQ(reason({.on_progress = [](const Progress&) { return false; }}), Status::interrupted);
  EXPECT_NE(error_of([&] { reason({.delta = 1}); }), "no error");
}

TEST(Text, CannotSteerATerminal) {
  EXPECT_EQ(printable("Zoë 東京"), "Zoë 東京");
  EXPECT_EQ(printable("\x1b[2J\n\xc2\x9b\xff"), R"(\x1b[2J\x0a\xc2\x9b\xff)");
  EXPECT_EQ(count_text(1234567, "node"), "1,234,567 nodes");
}

TEST(Limits, WorkThatPassesTheMemoryLimitIsGivenUp) {
  seedwise::Run run({.memory_limit = resident_memory() + (64 << 20)});
  EXPECT_TRUE(run.attempt([] { BigVector<char>().reserve(1 << 20); }));
  EXPECT_FALSE(run.attempt([] { BigVector<char>().reserve(1 << 30); }));
  EXPECT_EQ(run.stop_reason(), Status::memory_limit);
  EXPECT_NO_THROW(BigVector<char>().reserve(1 << 30));
}

TEST(Limits, AreReadFromControlGroupsOfBothVersions) {
  const std::filesystem::path root = ::testing::TempDir() + "seedwise-control-groups";
  const auto write = [&](const std::string& name, const std::string& text) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  };
  write("v1", "4:cpu,cpuacct:/job/step\n3:memory:/job\n2:cpuset:/other\n");
  write("cpu,cpuacct/job/cpu.cfs_quota_us", "250000");
  write("cpu,cpuacct/job/cpu.cfs_period_us", "100000");
  write("memory/job/memory.limit_in_bytes", "5000");
  write("v2", "0::/slice/unit\n");
  write("slice/memory.max", "9000");
  write("slice/unit/memory.max", "max");
  write("slice/unit/memory.high", "7000");
  write("slice/unit/cpu.max", "100000 100000");
  const Quota first = read_quota(root, root / "v1");
  const Quota second = read_quota(root, root / "v2");
  EXPECT_EQ(std::pair(first.cores, first.bytes), std::pair(3.0, 5000.0));
  EXPECT_EQ(std::pair(second.cores, second.bytes), std::pair(1.0, 7000.0));
  std::filesystem::remove_all(root);
}

}  // namespace
}  // namespace seedwise::testing
