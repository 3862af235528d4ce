#include "io/unnamed_file.hpp"

#include <fcntl.h>

#include "io/staging.hpp"

namespace graphmill {

Descriptor create_unnamed_file(const std::filesystem::path& folder_path) {
  const Descriptor folder = Descriptor::open(folder_path, O_PATH | O_DIRECTORY).or_throw("use the scratch folder");
  Descriptor file = folder.open_inside(".", O_RDWR | O_TMPFILE | O_EXCL, S_IRUSR | S_IWUSR);
  if (!file) {
    const std::string name = temporary_name();
    file = folder.open_inside(name, O_RDWR | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
    if (!file) throw SystemError("create a scratch file in", folder_path, file.error());
    remove_quietly(folder, name);
  }
  file.describe_as("a scratch file in " + folder_path.native());
  return file;
}

}  // namespace graphmill
