#include "io/build_id.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <link.h>

#include <algorithm>
#include <cstring>

#include "io/memory.hpp"

namespace graphmill {
namespace {

std::string id_among_notes(std::span<const std::uint8_t> notes, std::size_t alignment) {
  for (ElfW(Nhdr) note{}; notes.size() >= sizeof note;) {
    std::memcpy(&note, notes.data(), sizeof note);
    const std::size_t body = align_up(sizeof note + note.n_namesz, alignment);
    if (body + note.n_descsz > notes.size()) break;
    if (note.n_type == NT_GNU_BUILD_ID) return fmt::format("{:02x}", fmt::join(notes.subspan(body, note.n_descsz), ""));
    notes = notes.subspan(std::min(align_up(body + note.n_descsz, alignment), notes.size()));
  }
  return {};
}

// Returns 1 for the module that has this code.
int read_id_of_own_module(dl_phdr_info* module, std::size_t /*size*/, void* id) {
  const std::span segments(module->dlpi_phdr, module->dlpi_phnum);
  const std::uintptr_t own = reinterpret_cast<std::uintptr_t>(&read_id_of_own_module) - module->dlpi_addr;
  const auto holds_own = [own](const auto& segment) {
    return segment.p_type == PT_LOAD && own - segment.p_vaddr < segment.p_memsz;
  };
  if (std::ranges::none_of(segments, holds_own)) return 0;
  for (const auto& segment : segments) {
    if (segment.p_type != PT_NOTE) continue;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as integers
    const auto* notes = reinterpret_cast<const std::uint8_t*>(module->dlpi_addr + segment.p_vaddr);
    *static_cast<std::string*>(id) +=
        id_among_notes({notes, segment.p_memsz}, std::max<std::size_t>(segment.p_align, 4));
  }
  return 1;
}

}  // namespace

const std::string& build_id() {
  static const std::string kId = [] {
    std::string id;
    dl_iterate_phdr(read_id_of_own_module, &id);
    return id;
  }();
  return kId;
}

}  // namespace graphmill
