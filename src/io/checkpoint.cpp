// A checkpoint is one file: the job's identity, the round, the caller's bytes, and a checksum of all three.
// In a folder that others can write, a signature follows.
#include "io/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "io/build_id.hpp"
#include "io/file_system.hpp"
#include "io/scratch_space.hpp"
#include "io/staging.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kCheckpointBufferBytes = 128 * kKiB;
constexpr std::string_view kCheckpointEnding = ".checkpoint";
constexpr std::chrono::duration<double> kDefaultCheckpointInterval{60};
// Working this many times as long as saving took keeps the cost of saving at 2.5 %.
constexpr double kWorkForSave = 40;
// Another job that finishes removes the folder if it is empty, as it is just before our first save.
constexpr int kHomeAttempts = 4;

// The memory for this is claimed for as long as the Checkpoints last, so it is counted on a budget of its own.
Buffer<std::byte> checkpoint_buffer() {
  static Budget uncounted(0);
  return {uncounted, kCheckpointBufferBytes};
}

Bytes text_bytes(std::string_view text) { return std::as_bytes(std::span(text)); }

std::string trailer_of(std::uint64_t sum, const std::optional<Signature>& signature) {
  return std::string(reinterpret_cast<const char*>(&sum), sizeof sum) + (signature ? signature->value() : "");
}

class FileCheckpointWriter final : public CheckpointWriter {
 public:
  FileCheckpointWriter(FileWriter& file, const std::optional<Signature>& signature)
      : file_(&file), signature_(signature) {}

  void write(Bytes bytes) override {
    file_->write(bytes);
    if (signature_) signature_->add(bytes);
  }
  // Adds the checksum and the signature, and closes the file.
  void finish() {
    file_->write(text_bytes(trailer_of(file_->flush(), signature_)));
    file_->close();
  }

 private:
  FileWriter* file_;
  std::optional<Signature> signature_;
};

class FileCheckpointReader final : public CheckpointReader {
 public:
  // Reads the first `size` bytes of `file`, through `buffer`.
  FileCheckpointReader(Context& context, const File& file, std::uint64_t size, std::span<std::byte> buffer,
                       const std::optional<Signature>& signature)
      : context_(&context), file_(&file), size_(size), buffer_(buffer), signature_(signature) {}

  void read(std::span<std::byte> into) override;
  // Reads whatever is left, and returns what the writer's finish() must have added.
  std::string finish();

 private:
  void refill();

  Context* context_;
  const File* file_;
  std::uint64_t size_;
  std::span<std::byte> buffer_;
  std::uint64_t fetched_ = 0;
  Bytes unread_;
  RunningChecksum checksum_;
  std::optional<Signature> signature_;
};

void FileCheckpointReader::refill() {
  if (fetched_ == size_) {
    throw IoError(fmt::format("{} holds less than this job needs; run again with --restart", file_->path().native()));
  }
  const std::size_t size = std::min<std::uint64_t>(size_ - fetched_, buffer_.size() - kReadSlack);
  unread_ = file_->read(*context_, fetched_, size, buffer_);
  checksum_.add(unread_);
  if (signature_) signature_->add(unread_);
  fetched_ += size;
}

void FileCheckpointReader::read(std::span<std::byte> into) {
  while (!into.empty()) {
    if (unread_.empty()) refill();
    const std::size_t size = std::min(into.size(), unread_.size());
    std::copy_n(unread_.begin(), size, into.begin());
    unread_ = unread_.subspan(size);
    into = into.subspan(size);
  }
}

std::string FileCheckpointReader::finish() {
  while (fetched_ < size_) refill();
  return trailer_of(checksum_.value(), signature_);
}

}  // namespace

Checkpoints::Checkpoints(Context& context, std::string_view job)
    : context_(&context),
      name_(fmt::format("{:016x}{}", checksum(text_bytes(job)), kCheckpointEnding)),
      identity_(fmt::format("graphmill {} checkpoint\nbuild {}\npages {}\njob {}\n{}", GRAPHMILL_VERSION, build_id(),
                            context.tuning().page_bits, job.size(), job)),
      reserved_(context.budget(), kCheckpointBufferBytes) {
  schedule({});
}

void Checkpoints::schedule(std::chrono::duration<double> last_cost) {
  const std::optional<double> chosen = context_->settings().checkpoint_every;
  interval_ =
      chosen ? std::chrono::duration<double>(*chosen) : std::max(kDefaultCheckpointInterval, last_cost * kWorkForSave);
  last_saved_ = Clock::now();
}

bool Checkpoints::due() const { return enabled_ && Clock::now() - last_saved_ >= interval_; }

std::optional<Folder> Checkpoints::open_home(bool create) {
  const std::filesystem::path& path = context_->scratch().folders().front();
  Descriptor scratch = Descriptor::open(path, O_RDONLY | O_DIRECTORY);
  if (!scratch && !create && is_absence(scratch.error())) return std::nullopt;
  scratch = std::move(scratch).or_throw("use the scratch folder");
  if (create && scratch.make_folder(checkpoint_home_name(), S_IRWXU)) scratch.sync();
  std::optional<Folder> home = open_checkpoint_home(scratch);
  if (!home || signature_ || is_private(home->descriptor().status())) return home;
  signature_ = Signature::of_this_user();
  if (signature_) return home;
  if (std::exchange(enabled_, false)) {
    context_->warn(fmt::format(
        "others can write in {}, and there is no private place for a key to sign checkpoints with, so none are kept; "
        "set XDG_STATE_HOME to a folder of yours, or use --scratch",
        home->path().native()));
  }
  return std::nullopt;
}

// Locks the checkpoint, if there is one. If a live run of the same job has it, this run goes on without any.
bool Checkpoints::hold(const Folder& home) {
  if (!held_) held_ = seize(home.descriptor(), name_);
  if (!held_ && home.descriptor().status_of(name_)) enabled_ = false;
  return static_cast<bool>(held_);
}

bool Checkpoints::resume(const std::function<void(CheckpointReader&)>& load) {
  const std::optional<Folder> home = open_home(false);
  if (!home || !hold(*home)) return false;
  if (!context_->settings().restart && load_held(load)) {
    schedule({});
    return true;
  }
  remove_entry(home->descriptor(), name_);
  held_ = {};
  return false;
}

bool Checkpoints::load_held(const std::function<void(CheckpointReader&)>& load) {
  const File file(Descriptor::duplicate(held_.number(), held_.path()).or_throw("read"));
  const Buffer<std::byte> buffer = checkpoint_buffer();
  const std::size_t trailer_bytes = std::min<std::uint64_t>(file.size(), trailer_of(0, signature_).size());
  const std::uint64_t body_bytes = file.size() - trailer_bytes;
  const Bytes ending = file.read(*context_, body_bytes, trailer_bytes, buffer.span());
  const std::string trailer(reinterpret_cast<const char*>(ending.data()), ending.size());
  if (body_bytes == 0 ||
      FileCheckpointReader(*context_, file, body_bytes, buffer.span(), signature_).finish() != trailer) {
    context_->warn(fmt::format("the checkpoint {} is damaged{}; starting from the beginning", file.path().native(),
                               signature_ ? ", or not signed with your key" : ""));
    return false;
  }

  FileCheckpointReader in(*context_, file, body_bytes, buffer.span(), signature_);
  std::string identity(std::min<std::uint64_t>(identity_.size(), body_bytes), '\0');
  in.read(std::as_writable_bytes(std::span(identity)));
  if (identity != identity_) return false;
  const auto round = in.get<std::uint64_t>();
  load(in);
  if (in.finish() != trailer)
    throw IoError(fmt::format("{} changed while it was read; check that disk", file.path().native()));
  context_->note_resumed(round);
  held_bytes_ = file.size();
  context_->scratch().count(static_cast<std::int64_t>(held_bytes_));
  return true;
}

void Checkpoints::save(std::uint64_t round, const std::function<void(CheckpointWriter&)>& write) {
  const Clock::time_point began = Clock::now();
  for (int attempt = 1; enabled_; ++attempt) {
    try {
      if (const std::optional<Folder> home = open_home(true)) {
        write_in(*home, round, write);
        break;
      }
      if (attempt < kHomeAttempts || !enabled_) continue;
      context_->warn(
          fmt::format("{} is not a private folder of yours, so no checkpoints are kept; remove it, or use --scratch",
                      (context_->scratch().folders().front() / checkpoint_home_name()).native()));
      enabled_ = false;
    } catch (const LockedError&) {
      enabled_ = false;
    } catch (const SystemError& error) {
      if (error.code() == ENOENT && attempt < kHomeAttempts) continue;
      context_->scratch().fail(error);
    }
  }
  schedule(Clock::now() - began);
}

void Checkpoints::write_in(const Folder& home, std::uint64_t round,
                           const std::function<void(CheckpointWriter&)>& write) {
  Staged staged(home, staged_name(name_), S_IFREG | S_IRUSR | S_IWUSR, home.path() / name_);
  if (!hold(home) && !enabled_) return;
  FileWriter file(*context_, Descriptor::duplicate(staged.descriptor().number(), home.path() / name_).or_throw("write"),
                  checkpoint_buffer(), FileWriter::Home::lasting_scratch);
  FileCheckpointWriter out(file, signature_);
  out.write(text_bytes(identity_));
  out.put(round);
  write(out);
  out.finish();
  held_ = staged.rename_to(name_);
  context_->scratch().count(-static_cast<std::int64_t>(std::exchange(held_bytes_, file.size())));
}

void Checkpoints::remove() {
  held_ = {};
  context_->scratch().count(-static_cast<std::int64_t>(std::exchange(held_bytes_, 0)));
  try {
    const std::optional<Folder> home = open_home(false);
    if (!home) return;
    remove_if_dead(home->descriptor(), name_);
    remove_if_dead(home->descriptor(), staged_name(name_));
  } catch (const SystemError& error) {
    // The result is out, and a checkpoint left over leads to the same one.
    context_->warn(fmt::format("{}; `graphmill clean` removes the checkpoint", error.what()));
  }
  remove_checkpoint_home_if_empty(context_->scratch().folders().front());
}

Checkpoints::~Checkpoints() { remove_checkpoint_home_if_empty(context_->scratch().folders().front()); }

std::string_view release_version() { return GRAPHMILL_VERSION; }

std::string checkpoint_home_name() { return fmt::format("graphmill-checkpoints-{}", geteuid()); }

bool is_checkpoint_name(std::string_view name) { return name.ends_with(kCheckpointEnding); }

std::optional<Folder> open_checkpoint_home(const Descriptor& scratch) {
  Descriptor home = scratch.open_inside(checkpoint_home_name(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
  if (!home && (is_absence(home.error()) || home.error() == ELOOP || home.error() == EACCES)) return std::nullopt;
  home = std::move(home).or_throw("open");
  if (!is_private(home.status())) {
    const std::optional<struct stat> made = status_of_new_file(scratch);
    if (!made || is_private(*made) || made->st_uid != home.status().st_uid) return std::nullopt;
  }
  return Folder(std::move(home));
}

void remove_checkpoint_home_if_empty(const std::filesystem::path& scratch) {
  const std::filesystem::path home = scratch / checkpoint_home_name();
  uninterrupted([&] { return file_system().remove(AT_FDCWD, home.c_str(), AT_REMOVEDIR); });
}

}  // namespace graphmill
