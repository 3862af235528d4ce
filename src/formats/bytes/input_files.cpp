#include "formats/bytes/input_files.hpp"

#include <algorithm>

#include "formats/bytes/delta_log.hpp"
#include "formats/bytes/side_files.hpp"
#include "formats/endings.hpp"
#include "formats/faults.hpp"
#include "formats/printable.hpp"
#include "io/paths.hpp"

namespace graphmill {
namespace {

namespace fs = std::filesystem;

// A string, its allocation's header, and its share of a vector that has just doubled.
constexpr std::size_t kListEntryBytes = 128;
constexpr std::size_t kListShareDivisor = 4;
constexpr unsigned kDeepestFolder = 16;

class FileLister {
 public:
  explicit FileLister(Context& context) : context_(context) {}

  void add(const fs::path& input) {
    const std::size_t first = files_.edges.size();
    add_path(input, 0);
    if (files_.edges.size() == first) throw file_error(printable(input.string()), "this folder holds no data files");
    std::sort(files_.edges.begin() + static_cast<std::ptrdiff_t>(first), files_.edges.end());
  }

  InputFiles finish() {
    // A vertex file that was named along with its edge file is no edge list.
    std::ranges::sort(files_.nodes);
    std::erase_if(files_.edges,
                  [this](const std::string& file) { return std::ranges::binary_search(files_.nodes, file); });
    if (!sizes_known_) files_.bytes = 0;
    files_.claim = Claim(context_.budget(), memory_);
    return std::move(files_);
  }

 private:
  static bool is_bookkeeping(const fs::path& path, bool konect) {
    const std::string name = path.filename().string();
    const bool graphalytics =
        name.ends_with(".properties") &&
        (!sibling_file(path, ".e").empty() ||
         path_status(path.parent_path() / (path.stem().string() + "-e.parquet")).kind == PathKind::file);
    const bool webgraph = is_one_of(format_ending(path), ".properties .offsets .obl .ef .dcf .md5sums .stats") &&
                          !sibling_file(path, ".graph").empty();
    if (name.starts_with('_') || name.starts_with('.') || graphalytics || webgraph) return true;
    return (is_side_file(name) || is_unload_marker(name) || (konect && is_metadata_file(name))) &&
           path_status(path).kind != PathKind::folder;
  }

  void add_path(const fs::path& path, unsigned depth) {
    context_.check();
    const PathStatus status = path == "-" ? PathStatus{} : path_status(path);
    if (status.kind != PathKind::folder) return add_file(path, status);
    if (depth == kDeepestFolder)
      throw file_error(printable(path.string()), "folders nest too deep; is this a loop of links?");
    if (const auto logged = files_by_log(context_, path)) {
      for (const std::string& file : *logged) add_file(path / file, path_status(path / file));
      return;
    }
    bool konect = false;
    list_folder(path, [&](const std::string& name) { konect = konect || name.starts_with("out."); });
    list_folder(path, [&](const std::string& name) {
      if (is_bookkeeping(path / name, konect)) return;
      refuse_other_version(path / name);
      add_path(path / name, depth + 1);
    });
  }

  // WebGraph's collections offer NAME-t, the transpose, and NAME-hc, in another order, beside NAME.
  static void refuse_other_version(const fs::path& path) {
    const std::string stem = path.stem().string();
    const std::size_t dash = stem.rfind('-');
    if (path.extension() != ".graph" || dash == std::string::npos ||
        !is_one_of(lower_case(stem.substr(dash + 1)), "t transposed hc nat sym"))
      return;
    const fs::path other = path.parent_path() / (stem.substr(0, dash) + ".graph");
    if (sibling_file(path, ".properties").empty() || path_status(other).kind != PathKind::file) return;
    throw file_error(printable(path.string()),
                     fmt::format("this BVGraph is the transpose or another version of {}; give just one of them",
                                 printable(other.filename().string())));
  }

  // A missing one is reported when it is opened.
  void add_file(const fs::path& path, const PathStatus& status) {
    keep(files_.edges, path);
    files_.bytes += status.size;
    sizes_known_ = sizes_known_ && status.kind == PathKind::file;
    if (const fs::path vertices = graphalytics_companion(path, ".v"); !vertices.empty()) keep(files_.nodes, vertices);
  }

  void keep(std::vector<std::string>& list, const fs::path& path) {
    memory_ += kListEntryBytes + path.native().size();
    if (memory_ > context_.budget().total() / kListShareDivisor) {
      throw InputError(fmt::format("the names of over {} input files do not fit the memory cap; raise --memory",
                                   files_.edges.size()));
    }
    list.push_back(path.string());
  }

  Context& context_;
  InputFiles files_;
  std::size_t memory_ = 0;
  bool sizes_known_ = true;
};

}  // namespace

InputFiles list_input_files(Context& context, const Inputs& inputs) {
  if (inputs.empty()) throw UsageError("no input was given");
  FileLister lister(context);
  for (const fs::path& input : inputs) lister.add(input);
  return lister.finish();
}

bool can_be_read_twice(const std::string& path) {
  return path != "-" && !descriptor_named(follow_links(path)) && path_status(path).kind != PathKind::other;
}

std::vector<PartitionKey> partition_keys(const fs::path& file, std::span<const std::string> header) {
  std::vector<PartitionKey> keys;
  for (const fs::path& folder : file.parent_path().lexically_normal()) {
    const std::string_view text = folder.native();
    const std::size_t sign = text.find('=');
    if (sign == 0 || sign == std::string_view::npos) continue;
    PartitionKey key{percent_decoded(text.substr(0, sign)), percent_decoded(text.substr(sign + 1))};
    if (is_one_of(key.value, "__HIVE_DEFAULT_PARTITION__ NULL")) key.value.clear();
    std::erase_if(keys, [&](const PartitionKey& outer) { return outer.name == key.name; });
    if (std::ranges::count(header, key.name) == 0) keys.push_back(std::move(key));
  }
  return keys;
}

fs::path graphalytics_companion(const fs::path& edges, std::string_view ending) {
  constexpr std::string_view kParquetEdges = "-e.parquet";
  if (format_ending(edges) == ".e") return sibling_file(edges, ending);
  if (!edges.native().ends_with(kParquetEdges)) return {};
  fs::path path = edges.native().substr(0, edges.native().size() - kParquetEdges.size());
  path += ending == ".v" ? "-v.parquet" : ending;
  return path_status(path).kind == PathKind::file ? path : fs::path();
}

fs::path sibling_file(const fs::path& path, std::string_view ending) {
  const std::string compression = compression_ending(path);
  fs::path plain = path;
  if (!compression.empty()) plain.replace_extension();
  plain.replace_extension(ending);
  for (const fs::path& candidate : {fs::path(plain.string() + compression), plain}) {
    if (path_status(candidate).kind == PathKind::file) return candidate;
  }
  return {};
}

}  // namespace graphmill
