// Reading graphmill's own files: File and Folder.
#include "io/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <mutex>
#include <stdexcept>

#include "io/paths.hpp"

namespace graphmill {
namespace {

// Smaller reads are look-ups in indexes and ids. Even under direct I/O the page cache serves those far better.
constexpr std::size_t kLeastDirectRead = 32 * kKiB;

std::optional<Folder> folder_if_present(Descriptor opened) {
  if (!opened && is_absence(opened.error())) return std::nullopt;
  return Folder(std::move(opened).or_throw("open"));
}

}  // namespace

struct File::State {
  explicit State(Descriptor descriptor)
      : cached(std::move(descriptor)), size(static_cast<std::uint64_t>(cached.status().st_size)) {}

  // O_DIRECT belongs to a descriptor, and contexts that differ on it share the file, so it takes a second one.
  bool open_direct() {
    std::call_once(direct_opened, [&] {
      direct = cached.reopen(O_RDONLY);
      if (direct && !direct.bypass_cache()) direct = {};
    });
    return static_cast<bool>(direct);
  }

  Descriptor cached;
  std::uint64_t size;
  std::once_flag direct_opened;
  Descriptor direct;  // stays closed on a file system without direct I/O
};

File::File(Descriptor descriptor) : state_(std::make_unique<State>(std::move(descriptor))) {}
File::File(File&& other) noexcept = default;
File& File::operator=(File&& other) noexcept = default;
File::~File() = default;

Bytes File::read(Context& context, std::uint64_t offset, std::size_t size, std::span<std::byte> into) const {
  context.check();
  if (size == 0) return {};
  const auto cut_short = [&] {
    return DamagedError(fmt::format("{} is damaged: it ends before byte {}", path().native(), offset + size));
  };
  if (offset > state_->size || size > state_->size - offset) throw cut_short();
  const bool direct = context.direct_io() && size >= kLeastDirectRead && state_->open_direct();
  const std::size_t unit = direct ? kDiskPage : 1;
  const std::size_t lead = offset % unit;
  const std::size_t widened = align_up(lead + size, unit);
  if (widened > into.size()) throw std::logic_error("too little space for a read of " + path().native());
  const Descriptor& file = direct ? state_->direct : state_->cached;
  if (file.read(offset - lead, into.first(widened), lead + size) < lead + size) throw cut_short();
  context.note_read(size);
  return into.subspan(lead, size);
}

void File::read_ahead(std::uint64_t offset, std::size_t size) const { state_->cached.read_ahead(offset, size); }
std::uint64_t File::size() const { return state_->size; }
const std::filesystem::path& File::path() const { return state_->cached.path(); }

std::string File::read_all() const {
  std::string contents(state_->size, '\0');
  contents.resize(state_->cached.read(0, std::as_writable_bytes(std::span(contents))));
  return contents;
}

std::optional<Folder> Folder::open(const std::filesystem::path& path) {
  return folder_if_present(Descriptor::open(path, O_RDONLY | O_DIRECTORY));
}

std::optional<Folder> Folder::open_folder(std::string_view name) const {
  return folder_if_present(descriptor_->open_inside(std::string(name), O_RDONLY | O_DIRECTORY));
}

std::optional<File> Folder::open_file(std::string_view name) const {
  // O_NONBLOCK means nothing to a regular file, and keeps a FIFO in its place from hanging us.
  Descriptor file = descriptor_->open_inside(std::string(name), O_RDONLY | O_NONBLOCK);
  if (!file && is_absence(file.error())) return std::nullopt;
  file = std::move(file).or_throw("open");
  if (!S_ISREG(file.status().st_mode)) return std::nullopt;
  return File(std::move(file));
}

bool Folder::replaced() const {
  const PathStatus now = path_status(path());
  const struct stat opened = descriptor_->status();
  return now.kind != PathKind::folder || now.device != opened.st_dev || now.inode != opened.st_ino;
}

}  // namespace graphmill
