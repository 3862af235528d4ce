#include "graphmill/detail/identity.hpp"

#include <fmt/format.h>

#include "io/checksum.hpp"

namespace graphmill::detail {

std::string identity_of_real(double value) { return fmt::format("{}", value); }

std::uint64_t add_to_digest(std::uint64_t digest, std::string_view text) {
  return checksum(std::as_bytes(std::span(text)), digest);
}

}  // namespace graphmill::detail
