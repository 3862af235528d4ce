#include "io/scratch_checkpoints.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <fstream>

#include "io/scratch_space.hpp"
#include "io/staging.hpp"

namespace graphmill {
namespace {

// Saving takes some milliseconds.
constexpr double kSecondsWorthSaving = 0.4;
// By then the system has written most of the data anyway.
constexpr double kSecondsWorthSyncing = 60;
// Writing to new pages of the cache, and not over old ones, measured about a second a GiB.
constexpr double kSecondsWorthKeepingGib = 12;
// Another job that finishes removes the home of checkpoints if it is empty.
constexpr int kNamingAttempts = 4;
constexpr std::uint64_t kAnyBoot = 0;

// Ends a resume() that has come upon the checkpoint of an earlier input.
struct Outdated : std::exception {};

std::uint64_t checksum_of_text(std::string_view text) { return checksum(std::as_bytes(std::span(text))); }

// kAnyBoot if the system does not say.
std::uint64_t this_boot() {
  std::string id;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> id;
  return id.empty() ? kAnyBoot : checksum_of_text(id);
}

// What decides how data is laid out in scratch.
std::string layout_of(Context& context) {
  std::string layout = fmt::format("{} {} {} {}", context.budget().total(), context.tuning().spare_bytes,
                                   context.threads(), context.direct_io());
  for (const std::filesystem::path& folder : context.scratch().folders()) layout += '\n' + absolute(folder).native();
  return layout;
}

std::optional<Folder> open_home_in(const std::filesystem::path& folder, bool create) {
  const Descriptor scratch = Descriptor::open(folder, O_RDONLY | O_DIRECTORY).or_throw("use the scratch folder");
  if (create && scratch.make_folder(checkpoint_home_name(), S_IRWXU)) scratch.sync();
  return open_checkpoint_home(scratch);
}

}  // namespace

ScratchCheckpoints::ScratchCheckpoints(Context& context, std::string_view job, std::string_view contents)
    : context_(context),
      checkpoints_(context, job),
      stem_(fmt::format("{:016x}-", checksum_of_text(job))),
      contents_(checksum_of_text(layout_of(context).append(contents))) {
  context.scratch().open_files_with(
      [this](const std::filesystem::path& folder, std::size_t stripe) { return open_file(folder, stripe); });
}

ScratchCheckpoints::~ScratchCheckpoints() {
  context_.scratch().open_files_with({});
  if (!saved_) remove_files();
}

std::string ScratchCheckpoints::file_name(std::size_t stripe) const {
  return fmt::format("{}{}.scratch.checkpoint", stem_, stripe);
}

Descriptor ScratchCheckpoints::open_file(const std::filesystem::path& folder, std::size_t stripe) {
  for (int attempt = 0; attempt < kNamingAttempts; ++attempt) {
    const std::optional<Folder> home = open_home_in(folder, true);
    if (!home) continue;
    // Others could change the data there, and only the checkpoint itself is signed.
    if (!is_private(home->descriptor().status())) break;
    Descriptor file =
        home->descriptor().open_inside(file_name(stripe), O_RDWR | O_CREAT | O_NOFOLLOW, S_IRUSR | S_IWUSR);
    if (!file && file.error() == ENOENT) continue;
    file = std::move(file).or_throw("create");
    if (file.try_lock()) return file;
  }
  all_named_ = false;
  return {};
}

bool ScratchCheckpoints::resume(const std::function<void(CheckpointReader&)>& load) {
  try {
    // The files stay if this fails for a passing reason.
    saved_ = true;
    saved_ = checkpoints_.resume([&](CheckpointReader& in) {
      const auto boot = in.get<std::uint64_t>();
      if (in.get<std::uint64_t>() != contents_ || (boot != kAnyBoot && boot != this_boot())) throw Outdated();
      resumed_ = true;
      context_.scratch().load(in);
      load(in);
    });
    if (!saved_) remove_files();
  } catch (const Outdated&) {
    remove();
  }
  return saved_;
}

bool ScratchCheckpoints::has_worked(double seconds_by_default) const {
  const std::chrono::duration<double> worked = Clock::now() - last_saved_;
  return worked.count() >= context_.settings().checkpoint_every.value_or(seconds_by_default);
}

bool ScratchCheckpoints::due() {
  if (!all_named_ || !has_worked(kSecondsWorthSaving)) return false;
  // The next stage writes about as much as this one, and the graph is no larger.
  return context_.scratch().has_space_for(2 * context_.scratch().peak_bytes());
}

bool ScratchCheckpoints::overdue() const { return has_worked(kSecondsWorthSyncing); }

bool ScratchCheckpoints::repays_keeping() const {
  const double gib = static_cast<double>(context_.scratch().peak_bytes()) / (kKiB * kMiB);
  return overdue() || has_worked(gib * kSecondsWorthKeepingGib);
}

void ScratchCheckpoints::save(std::uint64_t stage, const std::function<void(CheckpointWriter&)>& write) {
  const bool long_run = std::chrono::duration<double>(Clock::now() - began_).count() >= kSecondsWorthSyncing;
  const std::uint64_t boot = long_run ? kAnyBoot : this_boot();
  if (!all_named_) return;
  context_.phase("checkpoint");
  context_.scratch().settle(boot == kAnyBoot);
  checkpoints_.save(stage, [&](CheckpointWriter& out) {
    out.put(boot);
    out.put(contents_);
    context_.scratch().save(out);
    write(out);
  });
  saved_ = true;
  context_.scratch().release_retired();
  last_saved_ = Clock::now();
}

void ScratchCheckpoints::remove() {
  checkpoints_.remove();
  saved_ = false;
  remove_files();
}

// What cannot be removed is left to the next run, or to clean().
void ScratchCheckpoints::remove_files() {
  for (const std::filesystem::path& folder : context_.scratch().folders()) {
    try {
      const std::optional<Folder> home = open_home_in(folder, false);
      if (!home) continue;
      home->descriptor().for_each_name([&](const std::string& name) {
        if (name.starts_with(stem_)) remove_quietly(home->descriptor(), name);
      });
    } catch (const Error&) {
      continue;
    }
    remove_checkpoint_home_if_empty(folder);
  }
}

}  // namespace graphmill
