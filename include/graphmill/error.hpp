// Everything that the library throws on purpose. A message names the file, the place, the cause and any remedy.
#pragma once

#include <stdexcept>

namespace graphmill {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// An option out of range, or a node that the graph does not have.
class UsageError : public Error {
 public:
  using Error::Error;
};

// An input that is missing or malformed, or a graph that the analysis is not defined on.
class InputError : public Error {
 public:
  using Error::Error;
};

// A stored graph that fails its checks, or comes from a newer release.
class DamagedError : public Error {
 public:
  using Error::Error;
};

// The system refused a read, a write or memory; a disk is full; or scratch data came back changed.
class IoError : public Error {
 public:
  using Error::Error;
};

// Whoever read the result from a pipe has closed it.
class ClosedPipe : public IoError {
 public:
  using IoError::IoError;
};

// Another run is writing the same graph or result.
class LockedError : public Error {
 public:
  using Error::Error;
};

// Settings::cancel was set. The last checkpoint is kept.
class Cancelled : public Error {
 public:
  Cancelled() : Error("cancelled") {}
};

}  // namespace graphmill
