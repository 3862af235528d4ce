#include "io/signature.hpp"

#include <fcntl.h>
#include <sys/random.h>

#include <array>
#include <cstdlib>

#include "io/paths.hpp"
#include "io/staging.hpp"

namespace graphmill {
namespace {

using SigningKey = std::array<std::byte, Signature::kBytes>;

void create_key(const std::filesystem::path& path) {
  SigningKey key{};
  if (getentropy(key.data(), key.size()) < 0) throw SystemError("create", path);
  make_folders(folder_of(path));
  const Folder folder(Descriptor::open(folder_of(path), O_RDONLY | O_DIRECTORY).or_throw("open"));
  Staged staged(folder, staged_name(path.filename().native()), S_IFREG | S_IRUSR | S_IWUSR, path);
  // Another run may have made it just before we took the lock.
  if (folder.descriptor().status_of(path.filename())) return;
  staged.descriptor().write(0, key);
  staged.descriptor().sync();
  staged.rename_to(path.filename());
}

}  // namespace

std::filesystem::path Signature::key_path() {
  // NOLINTBEGIN(concurrency-mt-unsafe): the library never sets them
  const char* state = std::getenv("XDG_STATE_HOME");
  const char* home = std::getenv("HOME");
  // NOLINTEND(concurrency-mt-unsafe)
  const std::filesystem::path name = "graphmill/checkpoint-key";
  if (state != nullptr && *state == '/') return state / name;
  return home != nullptr && *home == '/' ? home / (".local/state" / name) : "";
}

std::optional<Signature> Signature::of_this_user() {
  const std::filesystem::path path = key_path();
  if (path.empty()) return std::nullopt;
  try {
    if (path_status(path).kind == PathKind::missing) create_key(path);
    const Descriptor file = Descriptor::open(path, O_RDONLY | O_NONBLOCK).or_throw("read");
    SigningKey key{};
    if (is_private(file.status()) && file.read(0, key) == key.size()) return Signature(key);
    return std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

Signature::Signature(Bytes key) {
  hmac_sha256_set_key(&state_, key.size(), reinterpret_cast<const std::uint8_t*>(key.data()));
}

void Signature::add(Bytes bytes) {
  if (!bytes.empty()) hmac_sha256_update(&state_, bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
}

std::string Signature::value() const {
  hmac_sha256_ctx ending = state_;
  std::string digest(kBytes, '\0');
  hmac_sha256_digest(&ending, digest.size(), reinterpret_cast<std::uint8_t*>(digest.data()));
  return digest;
}

}  // namespace graphmill
