// Tells builds apart. A checkpoint holds structs as they lie in memory, which only the same build is sure to read
// rightly.
#pragma once

#include <string>

namespace graphmill {

// In hex, the linker's digest of the program or shared object that graphmill is linked into, vertex programs and all.
const std::string& build_id();

}  // namespace graphmill
