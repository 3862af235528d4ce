#include "process.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <fstream>

#include "io/memory.hpp"
#include "support/catch.hpp"
#include "support/sandbox.hpp"

namespace graphmill::test {
namespace {

std::size_t resident_file_bytes() {
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages >> pages;
  return pages * getpagesize();
}

TEST_CASE("idle memory includes the mapped pages of a file, unless some were changed") {
  constexpr std::size_t kBytes = 16 * kMiB;
  const Sandbox box;
  const int file = open(box.write("code", std::string(kBytes, 'a')).c_str(), O_RDONLY | O_CLOEXEC);
  command::return_idle_memory();
  auto* const clean = static_cast<char*>(mmap(nullptr, kBytes, PROT_READ, MAP_PRIVATE | MAP_POPULATE, file, 0));
  auto* const patched = static_cast<char*>(mmap(nullptr, 1, PROT_READ | PROT_WRITE, MAP_PRIVATE, file, 0));
  close(file);
  REQUIRE(clean != MAP_FAILED);
  REQUIRE(patched != MAP_FAILED);
  *patched = 'b';
  REQUIRE(mprotect(patched, 1, PROT_READ) == 0);

  const std::size_t before = resident_file_bytes();
  command::return_idle_memory();
  CHECK(resident_file_bytes() + kBytes / 2 < before);
  CHECK(*clean == 'a');
  CHECK(*patched == 'b');
  munmap(clean, kBytes);
  munmap(patched, 1);
}

}  // namespace
}  // namespace graphmill::test
