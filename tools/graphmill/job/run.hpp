// `graphmill run`: imports a job's input if it changed, then makes each result that is not up to date.
#pragma once

#include "console.hpp"
#include "job/job_file.hpp"

namespace graphmill::command {

// Today in the local time zone, as 2024-05-17.
std::string todays_date();

// `settings` already take account of the job's own.
Stats run_job(JobFile job, const Settings& settings, Console& console);

}  // namespace graphmill::command
