#include "formats/bytes/sole_member.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "formats/bytes/archive.hpp"
#include "formats/bytes/decoders.hpp"
#include "formats/bytes/side_files.hpp"
#include "formats/printable.hpp"

namespace graphmill {
namespace {

bool is_side_member(std::string_view path) {
  const std::string_view name = path.substr(path.rfind('/') + 1);
  return is_side_file(name) || is_metadata_file(name);
}

class SoleMember {
 public:
  SoleMember(std::string_view kind, std::unique_ptr<Archive> archive) : kind_(kind), archive_(std::move(archive)) {
    const std::optional<std::string> name = next_data_file();
    if (!name) throw DecodeError(fmt::format("this {} archive holds no data file", kind_));
    name_ = *name;
  }

  [[nodiscard]] const std::string& name() const { return name_; }

  std::size_t read(std::span<char> buffer) {
    std::size_t filled = 0;
    while (filled < buffer.size() && !ended_) {
      const std::size_t count = archive_->read(buffer.subspan(filled));
      filled += count;
      if (count == 0) finish();
    }
    return filled;
  }

 private:
  std::optional<std::string> next_data_file() {
    for (std::array<char, 4 * kKiB> skipped{};;) {
      std::optional<std::string> name = archive_->next_file();
      if (!name || !is_side_member(*name)) return name;
      while (archive_->read(skipped) > 0) {
      }
    }
  }

  void finish() {
    ended_ = true;
    const std::optional<std::string> other = next_data_file();
    if (!other) return archive_->drain();
    throw DecodeError(fmt::format("the archive holds a second data file, {}; unpack it, or pipe in `{}`",
                                  excerpt(*other), kind_ == "zip" ? "unzip -p FILE MEMBER" : "tar -xOf FILE MEMBER"));
  }

  std::string_view kind_;
  std::unique_ptr<Archive> archive_;
  std::string name_;
  bool ended_ = false;
};

}  // namespace

std::string_view archive_kind_of(std::string_view head) {
  constexpr std::size_t kTarMagicOffset = 257;
  if (head.starts_with("PK\3\4") || head.starts_with("PK\5\6")) return "zip";
  const bool magic = head.size() > kTarMagicOffset && head.substr(kTarMagicOffset).starts_with("ustar");
  return magic && head[kTarMagicOffset - 1] == '\0' ? "tar" : "";
}

ArchiveMember sole_member(std::string head, ByteSource rest) {
  const std::string_view kind = archive_kind_of(head);
  auto* const open = kind == "zip" ? open_zip : open_tar;
  const auto member = std::make_shared<SoleMember>(kind, open(std::move(head), std::move(rest)));
  return {member->name(), [member](std::span<char> buffer) { return member->read(buffer); }};
}

}  // namespace graphmill
