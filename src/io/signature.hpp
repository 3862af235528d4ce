// Proof that this user wrote some bytes, for disks on which owners and modes prove nothing: HMAC-SHA-256, under a key
// that stays in the user's home.
#pragma once

#include <nettle/hmac.h>

#include <filesystem>
#include <optional>
#include <string>

#include "io/memory.hpp"

namespace graphmill {

// A copy goes on by itself from the bytes added so far.
class Signature {
 public:
  static constexpr std::size_t kBytes = SHA256_DIGEST_SIZE;

  // In XDG_STATE_HOME, or else in HOME. Empty if neither is set.
  static std::filesystem::path key_path();
  // Makes the key if there is none. Empty if it cannot be kept where only this user can read it.
  static std::optional<Signature> of_this_user();

  void add(Bytes bytes);
  [[nodiscard]] std::string value() const;

 private:
  explicit Signature(Bytes key);

  hmac_sha256_ctx state_{};
};

}  // namespace graphmill
