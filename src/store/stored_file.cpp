#include "store/stored_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "graphmill/error.hpp"
#include "io/checksum.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kCheckedPieceBytes = 2 * kMiB;
constexpr std::string_view kTemporaryRemedy = "it is temporary, so check the scratch disk and run again";

[[noreturn]] void report_damage(const std::filesystem::path& path, std::string_view cause, std::string_view remedy) {
  const std::string message = fmt::format("{} is damaged: {}; {}", path.string(), cause, remedy);
  // Nothing is wrong with the user's graph when a file in scratch comes back changed.
  if (remedy == kTemporaryRemedy) throw IoError(message);
  throw DamagedError(message);
}

const FileRecord& record_of(const StoredFolder& folder, std::span<const FileRecord> records, std::string_view name) {
  const auto found = std::find_if(records.begin(), records.end(), [&](const auto& file) { return file.name == name; });
  if (found == records.end()) folder.fail(kManifestName, fmt::format("it does not list {}", name));
  return *found;
}

template <class Work>
auto in_folder(const StagedFolder* folder, const Work& work) {
  try {
    return work();
  } catch (const IoError& error) {
    throw FolderError(error, folder);
  }
}

}  // namespace

StoredFile::StoredFile(const StoredFolder& folder, std::span<const FileRecord> records, std::string_view name)
    : record_(record_of(folder, records, name)),
      file_(folder.open(name)),
      path_(folder.path() / name),
      remedy_(folder.remedy()) {
  if (file_.size() != size()) fail(fmt::format("it has {} bytes and should have {}", file_.size(), size()));
}

void StoredFile::fail(std::string_view cause) const { report_damage(path_, cause, remedy_); }

void StoredFile::fail_at(std::uint64_t offset) const { fail(fmt::format("the data at byte {} is not valid", offset)); }

void StoredFile::check(Bytes bytes, std::uint64_t offset, std::uint64_t expected, std::uint64_t seed) const {
  if (checksum(bytes, seed) != expected) fail(fmt::format("the data at byte {} fails its checksum", offset));
}

void StoredFile::check_whole(Context& context, const std::function<void(Bytes piece)>& take) const {
  const Buffer<std::byte> buffer(context.budget(), kCheckedPieceBytes + kReadSlack);
  RunningChecksum sum;
  for (std::uint64_t offset = 0; offset < size(); offset += kCheckedPieceBytes) {
    const std::size_t piece = std::min<std::uint64_t>(kCheckedPieceBytes, size() - offset);
    const Bytes bytes = file_.read(context, offset, piece, buffer.span());
    sum.add(bytes);
    if (take) take(bytes);
    context.advance(piece);
  }
  if (sum.value() != record_.checksum) fail("it fails the checksum that the manifest has for it");
}

FileRecord StoredFile::copy_to(Context& context, StagedFolder& folder) const {
  RecordedFile copy(folder, record_.name);
  check_whole(context, [&](Bytes piece) { copy.write(piece); });
  return copy.close();
}

StoredFolder::StoredFolder(Folder folder, std::filesystem::path path, std::string remedy)
    : folder_(std::move(folder)), path_(std::move(path)), remedy_(std::move(remedy)) {}

StoredFolder StoredFolder::of_graph(const Folder& folder, const std::filesystem::path& path) {
  return {folder, path, "restore the graph from a copy, or import it again with --force"};
}

StoredFolder StoredFolder::of_view(const Folder& folder, const std::filesystem::path& path) {
  return {folder, path, fmt::format("the folder {} can be deleted, and is derived again when needed", path.string())};
}

StoredFolder StoredFolder::of_scratch(const Folder& folder) {
  return {folder, folder.path(), std::string(kTemporaryRemedy)};
}

File StoredFolder::open(std::string_view name) const {
  auto file = folder_.open_file(name);
  if (!file) fail(name, "it is missing");
  return std::move(*file);
}

void StoredFolder::fail(std::string_view name, std::string_view cause) const {
  report_damage(path_ / name, cause, remedy_);
}

RecordedFile::RecordedFile(StagedFolder& folder, std::string_view name, std::size_t buffer_bytes)
    : folder_(&folder), name_(name), writer_(in_folder(folder_, [&] { return folder.create(name, buffer_bytes); })) {}

void RecordedFile::write(Bytes bytes) {
  in_folder(folder_, [&] { writer_.write(bytes); });
}

FileRecord RecordedFile::close() {
  const std::uint64_t bytes = size();
  return {name_, bytes, in_folder(folder_, [&] { return writer_.close(); })};
}

}  // namespace graphmill
