// What each input format implements, in a file of its own. edge_source.cpp picks one and gives it every file in turn.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "formats/bytes/input_stream.hpp"
#include "formats/intake.hpp"
#include "formats/preamble.hpp"
#include "graphmill/input.hpp"

namespace graphmill {

// The most nodes that a header may declare: all that a stored graph can hold.
inline constexpr std::uint64_t kMostDeclaredNodes = (std::uint64_t{1} << 32) - 2;

// What a file says of itself. The options for direction and sides are applied later.
struct FileKind {
  Reading reading;  // but for compression, encoding and direction
  std::optional<bool> directed;
  bool repeats = false;  // an export whose repeated edges are all meant
};

class FormatReader {
 public:
  virtual ~FormatReader() = default;
  // Reads a file's header, which follows its preamble. Empty if it has no data, and so tells nothing.
  virtual std::optional<FileKind> start(InputStream& stream, const Preamble& preamble) = 0;
  // Sends the rest of that file, or puts it off until read_batch(). Both return how many edges they have sent.
  virtual std::uint64_t read(InputStream& stream, Intake& intake) = 0;
  // Files that are put off stay open, and are then decompressed at once.
  [[nodiscard]] virtual bool puts_files_off() const { return false; }
  virtual std::uint64_t read_batch(Intake& /*intake*/) { return 0; }
};

// The readers keep a reference to the options.
std::unique_ptr<FormatReader> make_edge_list_reader(const ImportOptions& options);
std::unique_ptr<FormatReader> make_adjacency_reader(const ImportOptions& options);
std::unique_ptr<FormatReader> make_matrix_market_reader(const ImportOptions& options);
std::unique_ptr<FormatReader> make_matrix_reader(const ImportOptions& options);
std::unique_ptr<FormatReader> make_dimacs_reader(const ImportOptions& options);
std::unique_ptr<FormatReader> make_metis_reader(const ImportOptions& options);
std::unique_ptr<FormatReader> make_binary_reader(const ImportOptions& options);
std::unique_ptr<FormatReader> make_bvgraph_reader(const ImportOptions& options);
std::unique_ptr<FormatReader> make_ligra_reader(const ImportOptions& options);
std::unique_ptr<FormatReader> make_triples_reader(const ImportOptions& options);
std::unique_ptr<FormatReader> make_npy_reader(const ImportOptions& options);
// Of a result of ours whose rows start with a source and a target.
std::unique_ptr<FormatReader> make_result_reader(const ImportOptions& options);

// Each looks at the text after the preamble. `whole` says that the file ends with it.
bool looks_like_adjacency(std::string_view text);
bool looks_like_dimacs(std::string_view text);
bool looks_like_metis(std::string_view text, bool whole, bool named_so);
bool looks_like_ligra(std::string_view text);
bool looks_like_triples(std::string_view text);
// This looks at the bytes as they are.
bool looks_like_bvgraph(InputStream& stream);

// For formats whose columns are fixed: throws UsageError if the options choose any, or else says whether the file's
// weights are wanted.
bool wants_fixed_weights(const ImportOptions& options, std::string_view format);
// What formats with numbered nodes between blanks have in common.
Reading numbered_reading(std::string_view format, std::string_view columns, const ImportOptions& options);
// Throws InputError unless the edges found, perhaps with some of the lines skipped, are as many as were declared.
void check_declared_edges(const InputStream& stream, std::uint64_t declared, std::uint64_t found,
                          std::uint64_t skipped);
// For a format whose first two columns are always the ends: options may still turn them round.
ImportOptions with_fixed_ends(ImportOptions options);

// Reads a count of nodes from a header. Throws BadLine if it is none, or too large.
std::uint64_t declared_nodes(std::string_view word);

}  // namespace graphmill
