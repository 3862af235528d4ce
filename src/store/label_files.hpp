// The open label files of a graph. They hold a label for every ordinal, coded as the names of ids are; a node without
// one has the empty text.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "store/id_block.hpp"
#include "store/table.hpp"

namespace graphmill {

inline constexpr std::string_view kLabelsName = "labels.blocks";
inline constexpr std::string_view kLabelsIndexName = "labels.index";

// Immutable, and safe to share between threads.
struct LabelFiles {
  // Empty if the graph has no labels.
  static std::optional<LabelFiles> open(const StoredFolder& folder, const Manifest& manifest) {
    const LabelRecord& record = manifest.labels;
    if (record.files.empty()) return std::nullopt;
    return LabelFiles{{folder, record.files, kLabelsName},
                      {{folder, record.files, kLabelsIndexName}, sizeof(IdRow), record.blocks, record.seal}};
  }

  StoredFile blocks;
  Table index;
};

}  // namespace graphmill
