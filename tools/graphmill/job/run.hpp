// `graphmill run`: brings a job's graph up to date, then makes each result that is not up to date.
#pragma once

#include "console.hpp"
#include "job/job_file.hpp"

namespace graphmill::command {

// In the local time zone.
Day today();

// `request` is that of `run`, and its settings already take account of the job's own.
Stats run_job(JobFile job, const Request& request, Console& console);

}  // namespace graphmill::command
