// The process as a whole: its signals, and how it ends.
#pragma once

#include <atomic>
#include <exception>
#include <string>

#include "graphmill/stats.hpp"

namespace graphmill::command {

enum class Status { done, fault, usage, input, damaged, io, locked, not_converged };

struct Ending {
  Status status = Status::fault;
  std::string message;  // empty if there is nothing to say
  int signal = 0;       // if not 0, the process should die by this, as its parent expects

  // As a shell shows it.
  [[nodiscard]] int shell_status() const;
};

// Call first. From then on SIGINT, SIGTERM and SIGHUP set cancellation(), and end the process within two seconds.
void prepare_process();
// Gives the system what the heap has kept.
void return_idle_memory();
const std::atomic<bool>& cancellation();

// The one place where outcomes become exit statuses.
Ending ending_of(const std::exception_ptr& exception);
Ending ending_of(const Stats& stats);
// Says what failed, and dies by its signal or returns its status.
int conclude(const Ending& ending);

}  // namespace graphmill::command
