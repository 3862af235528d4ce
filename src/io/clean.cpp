// Removes what dead runs left: only entries with graphmill's own names, of this user, that no live run has locked.
#include "graphmill/graph.hpp"
#include "io/checkpoint.hpp"
#include "io/scratch_space.hpp"
#include "io/staging.hpp"

namespace graphmill {
namespace {

void add_cleaned(Cleaned& total, const Cleaned& more) {
  total.entries += more.entries;
  total.bytes += more.bytes;
}

void clean_checkpoints(const Descriptor& scratch, Cleaned& total) {
  const std::optional<Folder> home = open_checkpoint_home(scratch);
  if (!home) return;
  home->descriptor().for_each_name([&](const std::string& name) {
    if (is_checkpoint_name(name) || is_staged_name(name)) add_cleaned(total, remove_if_dead(home->descriptor(), name));
  });
  remove_checkpoint_home_if_empty(scratch.path());
}

void clean_folder(const Descriptor& folder, Cleaned& total) {
  folder.for_each_name([&](const std::string& name) {
    if (is_staged_name(name)) add_cleaned(total, remove_if_dead(folder, name));
    if (const std::optional<std::string> before = name_before_retiring(name)) {
      add_cleaned(total, settle_retired(folder, *before));
    }
  });
  // The folder beside a graph is its scratch folder by default.
  clean_checkpoints(folder, total);
}

}  // namespace

Cleaned clean(const Settings& settings, const std::vector<std::filesystem::path>& folders) {
  Cleaned total;
  for (const std::filesystem::path& path : scratch_folders_for(settings, {})) {
    if (const std::optional<Folder> scratch = Folder::open(path)) clean_folder(scratch->descriptor(), total);
  }
  for (const std::filesystem::path& path : folders) {
    const std::optional<Folder> folder = Folder::open(path);
    if (!folder) throw InputError("cannot clean " + path.native() + ": there is no such folder");
    clean_folder(folder->descriptor(), total);
  }
  return total;
}

}  // namespace graphmill
