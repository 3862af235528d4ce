// Runs the real graphmill from a line of bash, in a sandbox, with nothing of the tests' own environment.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>

#include "support/sandbox.hpp"

namespace graphmill::test {

struct Outcome {
  int status = -1;  // -1 if a signal ended it
  int signal = 0;
  std::string out;
  std::string err;
};

// A running script. Its folder is the sandbox, TMPDIR is the sandbox's scratch, and graphmill is on its PATH.
// Start the script with "exec graphmill" for signals to reach graphmill itself. It is killed if dropped.
class Shell {
 public:
  Shell(const Sandbox& sandbox, const std::string& script);
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;
  ~Shell();

  void send(int signal) const;
  // Writes to its standard input, which stays open until wait().
  void feed(std::string_view text) const;
  // Returns once it has read all that it was fed.
  void await_reading() const;
  Outcome wait();
  // Without closing its standard input.
  Outcome wait_with_input_open();

 private:
  Sandbox captured_;
  int input_ = -1;
  pid_t process_ = 0;
};

inline Outcome shell(const Sandbox& sandbox, const std::string& script) { return Shell(sandbox, script).wait(); }
// The standard output of a script that must succeed in silence.
std::string output_of(const Sandbox& sandbox, const std::string& script);
// Requires that the script exits with `status` and that its message holds `words`.
void expect_failure(const Sandbox& sandbox, const std::string& script, int status, const std::string& words);
// All that a script shows on a terminal.
std::string on_terminal(const Sandbox& sandbox, const std::string& script);

}  // namespace graphmill::test
