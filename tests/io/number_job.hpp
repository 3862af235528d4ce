#pragma once

#include <string>

#include "io/checkpoint.hpp"

namespace graphmill::test {

// One run of a job whose whole state is a number.
struct NumberJob {
  explicit NumberJob(Settings settings, std::string_view job = "job")
      : context(listening(std::move(settings))), checkpoints(context, job) {}

  Settings listening(Settings settings) {
    settings.on_warning = [this](std::string_view message) { warnings += message; };
    return settings;
  }
  void save(int number) {
    checkpoints.save(7, [&](CheckpointWriter& out) { out.put(number); });
  }
  int resume() {
    int number = 0;
    checkpoints.resume([&](CheckpointReader& in) { number = in.get<int>(); });
    return number;
  }

  std::string warnings;
  Context context;
  Checkpoints checkpoints;
};

}  // namespace graphmill::test
