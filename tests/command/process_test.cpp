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

// Whether a page of a library has been changed cannot be told once it is swapped out, so none may be discarded.
TEST_CASE("giving back idle memory leaves the pages of mapped files alone") {
  constexpr std::size_t kBytes = 16 * kMiB;
  const Sandbox box;
  const int file = open(box.write("code", std::string(kBytes, 'a')).c_str(), O_RDONLY | O_CLOEXEC);
  void* const code = mmap(nullptr, kBytes, PROT_READ, MAP_PRIVATE | MAP_POPULATE, file, 0);
  close(file);
  REQUIRE(code != MAP_FAILED);
  command::return_idle_memory();
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages >> pages;
  CHECK(pages * getpagesize() >= kBytes);
  munmap(code, kBytes);
}

}  // namespace
}  // namespace graphmill::test
