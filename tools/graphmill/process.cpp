#include "process.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <new>
#include <system_error>

#include "caller.hpp"
#include "graphmill/error.hpp"
#include "io/file_system.hpp"

namespace graphmill::command {
namespace {

// A cancelled run gets this long to tidy up. What it leaves after that, the next run or `clean` removes.
constexpr timeval kGrace{.tv_sec = 1, .tv_usec = 500'000};
constexpr int kSignalStatusBase = 128;

// Global, since signal handlers can reach nothing else.
std::atomic<bool> cancelled = false;
std::atomic<int> caught_signal = 0;

void set_handler(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;  // without SA_RESTART, so that a wait on a pipe notices
  sigaction(signal, &action, nullptr);
}

void unblock(int signal) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, signal);
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
}

[[noreturn]] void die_by(int signal) {
  set_handler(signal, SIG_DFL);
  unblock(signal);
  static_cast<void>(raise(signal));
  _exit(kSignalStatusBase + signal);  // a container's first process outlives its own signals
}

void on_stop_signal(int signal) {
  if (caught_signal.exchange(signal) != 0) return;
  cancelled = true;
  set_handler(SIGALRM, [](int) { die_by(caught_signal); });
  const itimerval once{.it_interval = {}, .it_value = kGrace};
  setitimer(ITIMER_REAL, &once, nullptr);
}

// Otherwise the first files opened would take their numbers, and messages would be written into a graph.
// Each is opened the wrong way round, so that using it still fails.
void fill_closed_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

// Left alone, glibc learns to keep large freed blocks, and reserves 64 MiB of address space for each thread.
void restrain_heap() {
#ifdef __GLIBC__
  constexpr int kMapThreshold = 128 * 1024;
  constexpr int kArenas = 2;
  // NOLINTBEGIN(concurrency-mt-unsafe): no other thread runs yet
  mallopt(M_MMAP_THRESHOLD, kMapThreshold);
  mallopt(M_ARENA_MAX, kArenas);
  // NOLINTEND(concurrency-mt-unsafe)
#endif
}

}  // namespace

void return_idle_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

void prepare_process() {
  restrain_heap();
  fill_closed_standard_streams();
  // The write fails instead, and the run removes its temporary files.
  ignore_write_signals();
  unblock(SIGALRM);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction inherited {};
    sigaction(signal, nullptr, &inherited);
    if (inherited.sa_handler != SIG_IGN) set_handler(signal, on_stop_signal);  // nohup has the last word
  }
  std::set_terminate([] { std::_Exit(conclude(ending_of(std::current_exception()))); });
}

const std::atomic<bool>& cancellation() { return cancelled; }

Ending ending_of(const std::exception_ptr& exception) {
  try {
    if (exception) std::rethrow_exception(exception);
    return {Status::fault, "internal fault"};
  } catch (const Cancelled&) {
    return {Status::fault, "", caught_signal};
  } catch (const ClosedPipe&) {
    return {Status::io, "", SIGPIPE};
  } catch (const UsageError& error) {
    return {Status::usage, error.what()};
  } catch (const InputError& error) {
    return {Status::input, error.what()};
  } catch (const DamagedError& error) {
    return {Status::damaged, error.what()};
  } catch (const IoError& error) {
    return {Status::io, error.what()};
  } catch (const LockedError& error) {
    return {Status::locked, error.what()};
  } catch (const std::system_error& error) {
    return {Status::io, error.what()};
  } catch (const std::bad_alloc&) {
    return {Status::io, "the system refused memory; try a lower --memory"};
  } catch (const std::exception& error) {
    return {Status::fault, std::string("internal fault: ") + error.what()};
  } catch (...) {
    return {Status::fault, "internal fault: an exception of an unknown kind"};
  }
}

Ending ending_of(const Stats& stats) {
  if (stats.converged) return {Status::done, ""};
  return {Status::not_converged,
          "the scores did not converge, and those of the last round were written; "
          "raise --max-iterations or --tolerance, or lower pagerank's --damping"};
}

int Ending::shell_status() const { return signal != 0 ? kSignalStatusBase + signal : static_cast<int>(status); }

int conclude(const Ending& ending) {
  if (caught_signal != 0) die_by(caught_signal);
  if (ending.signal != 0) die_by(ending.signal);
  if (!ending.message.empty()) say_error(ending.message);
  return static_cast<int>(ending.status);
}

}  // namespace graphmill::command
