// An import of users' files: read them once, number their nodes, translate their edges, and sort them.
#pragma once

#include "io/scratch_checkpoints.hpp"
#include "store/store.hpp"

namespace graphmill {

// Writes all but the manifest. With `checkpoints`, it goes on from theirs, and saves one after the reading and another
// before the last merge.
Manifest import_files(Context& context, const Inputs& inputs, const ImportOptions& options, StagedFolder& folder,
                      ScratchCheckpoints* checkpoints = nullptr);

// What must be the same for an import to go on from another's checkpoint. Empty if it cannot resume, as it reads a
// pipe; or if it is too small to gain by that, and the settings do not ask for checkpoints.
std::string identity_of_import(Context& context, const Inputs& inputs, const ImportOptions& options);

}  // namespace graphmill
