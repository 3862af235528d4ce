// StagedFolder. Everything is done relative to the open parent, so a rename above it cannot misdirect a step.
#include <fcntl.h>
#include <fmt/format.h>

#include <cstdio>
#include <stdexcept>

#include "io/file_system.hpp"
#include "io/paths.hpp"
#include "io/publish.hpp"
#include "io/scratch_space.hpp"
#include "io/staging.hpp"

namespace graphmill {
namespace {

// What is in the way here is only litter, which is no reason to fail a run.
void remove_dead_or_warn(Context& context, const Descriptor& folder, const std::string& name) {
  try {
    remove_if_dead(folder, name);
  } catch (const SystemError& error) {
    context.warn(fmt::format("{}; `graphmill clean` removes what is left", error.what()));
  }
}

// A descriptor of its own, so that readers do not keep the lock alive.
std::unique_ptr<Folder> open_staged(const Staged& staged) {
  return std::make_unique<Folder>(staged.descriptor().open_inside(".", O_RDONLY | O_DIRECTORY).or_throw("open"));
}

}  // namespace

StagedFolder::StagedFolder(Context& context, const std::filesystem::path& destination) : context_(&context) {
  const std::filesystem::path target = follow_links(destination);
  name_ = target.filename();
  if (name_.empty()) throw UsageError(fmt::format("\"{}\" cannot be the name of a graph", destination.native()));
  Descriptor parent = Descriptor::open(folder_of(target), O_RDONLY | O_DIRECTORY);
  if (!parent) throw SystemError("create", destination, parent.error());
  stage(Folder(std::move(parent)), destination);
}

StagedFolder::StagedFolder(Context& context, const Folder& parent, std::string_view name)
    : context_(&context), name_(name) {
  stage(parent, parent.path() / name);
}

StagedFolder::StagedFolder(Context& context) : context_(&context) {
  const std::filesystem::path& path = context.scratch().folders().front();
  const Folder scratch(Descriptor::open(path, O_RDONLY | O_DIRECTORY).or_throw("use the scratch folder"));
  scratch.descriptor().for_each_name([&](const std::string& name) {
    if (is_temporary_name(name)) remove_dead_or_warn(context, scratch.descriptor(), name);
  });
  const std::string name = temporary_name();
  staged_ = std::make_unique<Staged>(scratch, name, S_IFDIR | S_IRWXU, path / name);
  folder_ = open_staged(*staged_);
}

StagedFolder::StagedFolder(StagedFolder&& other) noexcept = default;
StagedFolder& StagedFolder::operator=(StagedFolder&& other) noexcept = default;
StagedFolder::~StagedFolder() = default;

void StagedFolder::stage(const Folder& parent, const std::filesystem::path& described) {
  staged_ = std::make_unique<Staged>(parent, staged_name(name_), S_IFDIR | ACCESSPERMS, described);
  settle_retired(staged_->parent(), name_);
  const std::optional<struct stat> replaced = staged_->parent().status_of(name_);
  if (replaced && S_ISDIR(replaced->st_mode)) staged_->take_access_of(*replaced);
  folder_ = open_staged(*staged_);
}

FileWriter StagedFolder::create(std::string_view name, std::size_t buffer_bytes) {
  return {
      *context_,
      folder_->descriptor().open_inside(std::string(name), O_WRONLY | O_CREAT | O_EXCL, DEFFILEMODE).or_throw("create"),
      Buffer<std::byte>(context_->budget(), buffer_bytes),
      name_.empty() ? FileWriter::Home::scratch : FileWriter::Home::lasting};
}

void StagedFolder::publish() {
  if (name_.empty() || !staged_) throw std::logic_error("a folder that is temporary or published was published");
  staged_->descriptor().sync();
  context_->check();
  const std::optional<struct stat> replaced = staged_->parent().status_of(name_);
  if (replaced && !S_ISDIR(replaced->st_mode)) throw SystemError("replace", folder_->path(), ENOTDIR);
  if (replaced) {
    replace();
  } else {
    staged_->rename_to(name_);
  }
  staged_.reset();
}

void StagedFolder::replace() {
  const Descriptor& parent = staged_->parent();
  const auto swap = [&] {
    return file_system().rename(parent.number(), staged_->name().c_str(), name_.c_str(), RENAME_EXCHANGE);
  };
  // With the old folder locked, the staged name stays ours after the swap, and what it holds goes with `staged_`.
  const Descriptor old = seize(parent, name_);
  if (uninterrupted(swap) < 0) {
    if (errno != EINVAL && errno != ENOSYS && errno != EOPNOTSUPP) throw SystemError("replace", folder_->path());
    replace_in_two_steps();
    return;
  }
  try {
    parent.sync();
  } catch (const SystemError&) {
    // The swap may not survive a power cut, so the old folder must not be removed.
    if (uninterrupted(swap) < 0) staged_->release();
    throw;
  }
  staged_.reset();
}

// For file systems that cannot swap. A crash between the steps leaves the old folder for settle_retired() to put back.
void StagedFolder::replace_in_two_steps() {
  const Descriptor& parent = staged_->parent();
  const std::string retired = retired_name(name_);
  parent.rename(name_, retired);
  try {
    staged_->rename_to(name_);
  } catch (const SystemError&) {
    if (!parent.status_of(name_)) parent.rename(retired, name_);
    throw;
  }
  remove_quietly(parent, retired);
}

}  // namespace graphmill
