#include "base/machine.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach/mach.h>
#endif

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>
#include <thread>
#include <vector>

namespace seedwise {
namespace {

/// The numbers that a system file starts with; none if it is absent or says "max".
std::vector<double> numbers_in(const std::string& path) {
  std::ifstream file(path);
  std::vector<double> numbers;
  for (double number = 0; file >> number;) numbers.push_back(number);
  return numbers;
}

double page_bytes() { return static_cast<double>(sysconf(_SC_PAGESIZE)); }

/// The folders of the process's control groups and of those above them, any of which may set a limit.
std::vector<std::string> control_groups(const std::string& root, const std::string& memberships) {
  std::vector<std::string> folders{root, root + "/memory", root + "/cpu"};
  std::ifstream file(memberships);
  for (std::string line; std::getline(file, line);) {
    // A line is id:controllers:group. Version 2 names no controllers; version 1 mounts each list under its own name.
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    std::vector<std::string> mounts{controllers.empty() ? root : std::string(root).append("/").append(controllers)};
    for (const std::string name : {"cpu", "memory"}) {
      if (("," + controllers + ",").find("," + name + ",") == std::string::npos) continue;
      mounts.push_back(std::string(root).append("/").append(name));
    }
    for (const std::string& mount : mounts) {
      folders.push_back(mount);
      std::string group = line.substr(second + 1);
      for (; group.size() > 1 && group[0] == '/'; group.resize(group.rfind('/'))) folders.push_back(mount + group);
    }
  }
  return folders;
}

const Quota& own_quota() {
  static const Quota quota = read_quota("/sys/fs/cgroup", "/proc/self/cgroup");
  return quota;
}

/// 0 if there is none.
std::uint64_t address_space_limit() {
  rlimit limit{};
  return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur : 0;
}

/// For where there is no /proc. It may count what the parent held when it forked.
std::uint64_t peak_by_rusage() {
#ifdef __APPLE__
  constexpr std::uint64_t kUnit = 1;
#else
  constexpr std::uint64_t kUnit = 1024;
#endif
  rusage usage{};
  return getrusage(RUSAGE_SELF, &usage) == 0 ? static_cast<std::uint64_t>(usage.ru_maxrss) * kUnit : 0;
}

}  // namespace

Quota read_quota(const std::string& root, const std::string& memberships) {
  Quota quota;
  for (const std::string& folder : control_groups(root, memberships)) {
    std::vector<double> share = numbers_in(folder + "/cpu.max");
    for (const char* name : {"/cpu.cfs_quota_us", "/cpu.cfs_period_us"}) {
      for (const double number : numbers_in(folder + name)) share.push_back(number);
    }
    if (share.size() == 2 && share[0] > 0 && share[1] > 0) {
      quota.cores = std::min(quota.cores, std::ceil(share[0] / share[1]));
    }
    for (const char* name : {"/memory.max", "/memory.high", "/memory.limit_in_bytes"}) {
      for (const double limit : numbers_in(folder + name)) quota.bytes = std::min(quota.bytes, limit);
    }
  }
  return quota;
}

unsigned usable_cores() {
  const auto quota = static_cast<unsigned>(std::min(own_quota().cores, 1e6));
  unsigned cores = 0;
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = static_cast<unsigned>(CPU_COUNT(&allowed));
#endif
  if (cores == 0) cores = std::thread::hardware_concurrency();
  return std::max(1U, std::min(cores, quota));
}

std::uint64_t usable_memory() {
  const double installed = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page_bytes();
  return static_cast<std::uint64_t>(std::min(installed, own_quota().bytes));
}

std::uint64_t resident_memory() {
#ifdef __APPLE__
  mach_task_basic_info task{};
  mach_msg_type_number_t size = MACH_TASK_BASIC_INFO_COUNT;
  if (task_info(mach_task_self(), MACH_TASK_BASIC_INFO, reinterpret_cast<task_info_t>(&task), &size) == KERN_SUCCESS) {
    return task.resident_size;
  }
#endif
  const std::vector<double> pages = numbers_in("/proc/self/statm");
  return pages.size() < 2 ? peak_by_rusage() : static_cast<std::uint64_t>(pages[1] * page_bytes());
}

std::uint64_t peak_memory() {
  std::ifstream file("/proc/self/status");
  for (std::string word; file >> word;) {
    if (std::uint64_t kilobytes = 0; word == "VmHWM:" && file >> kilobytes) return kilobytes << 10;
  }
  return peak_by_rusage();
}

std::uint64_t free_address_space() {
  const std::uint64_t limit = address_space_limit() / 10 * 9;
  if (limit == 0) return ~std::uint64_t{0};
  const std::vector<double> pages = numbers_in("/proc/self/statm");
  const auto mapped = pages.empty() ? resident_memory() : static_cast<std::uint64_t>(pages[0] * page_bytes());
  return limit - std::min(limit, mapped);
}

}  // namespace seedwise
