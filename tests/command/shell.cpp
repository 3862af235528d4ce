#include "command/shell.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <thread>
#include <utility>
#include <vector>

#include "support/catch.hpp"

namespace graphmill::test {
namespace {

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

}  // namespace

Shell::Shell(const Sandbox& sandbox, const std::string& script) {
  std::array<int, 2> ends{};
  REQUIRE(pipe2(ends.data(), O_CLOEXEC) == 0);
  input_ = ends[1];

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, captured_.path("out").c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, captured_.path("err").c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addchdir_np(&actions, sandbox.path("").c_str());

  // The tests may have been started with signals ignored, as a background job is.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);

  std::vector<std::string> words{"bash", "--norc", "-e", "-o", "pipefail", "-c", script};
  std::vector<std::string> environment{"PATH=" GRAPHMILL_BINARY_DIR ":/usr/bin:/bin",
                                       "TMPDIR=" + sandbox.scratch().string()};
  const int error = posix_spawnp(&process_, "bash", &actions, &attributes, pointers_to(words).data(),
                                 pointers_to(environment).data());
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  close(ends[0]);
  REQUIRE(error == 0);
}

Shell::~Shell() {
  if (input_ >= 0) close(input_);
  if (process_ == 0) return;
  kill(-process_, SIGKILL);
  waitpid(process_, nullptr, 0);
}

void Shell::send(int signal) const {
  REQUIRE(process_ > 0);
  REQUIRE(kill(process_, signal) == 0);
}

void Shell::feed(std::string_view text) const { REQUIRE(write(input_, text.data(), text.size()) == std::ssize(text)); }

void Shell::await_reading() const {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  int unread = 0;
  while (ioctl(input_, FIONREAD, &unread) == 0 && unread > 0 && std::chrono::steady_clock::now() < deadline) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  REQUIRE(unread == 0);
}

Outcome Shell::wait() {
  close(std::exchange(input_, -1));
  return wait_with_input_open();
}

Outcome Shell::wait_with_input_open() {
  int status = 0;
  REQUIRE(waitpid(process_, &status, 0) == process_);
  process_ = 0;
  return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1,
          .signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0,
          .out = read_file(captured_.path("out")),
          .err = read_file(captured_.path("err"))};
}

std::string output_of(const Sandbox& sandbox, const std::string& script) {
  const Outcome outcome = shell(sandbox, script);
  CAPTURE(script, outcome.out, outcome.err);
  REQUIRE(outcome.status == 0);
  REQUIRE(outcome.err.empty());
  return outcome.out;
}

void expect_failure(const Sandbox& sandbox, const std::string& script, int status, const std::string& words) {
  const Outcome outcome = shell(sandbox, script);
  CAPTURE(script, outcome.err, words);
  CHECK(outcome.status == status);
  CHECK(outcome.err.find(words) != std::string::npos);
}

std::string on_terminal(const Sandbox& sandbox, const std::string& script) {
  sandbox.write("on-terminal.sh", script);
  Shell terminal(sandbox, "TERM=xterm script -qec 'bash on-terminal.sh' /dev/null");
  return terminal.wait_with_input_open().out;
}

}  // namespace graphmill::test
