// The stored graph's decoders. Checksums would turn nearly every input away, so this goes behind them: the input is a
// list of changes to a sound block or manifest, which is then decoded as if its checksum had held.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "fuzz.hpp"
#include "graphmill/error.hpp"
#include "graphmill/graph.hpp"
#include "io/checksum.hpp"
#include "store/block.hpp"
#include "store/id_block.hpp"
#include "support/sandbox.hpp"

namespace graphmill::fuzz {
namespace {

constexpr std::uint32_t kGraphNodes = 100000;

// Three bytes say where to put which byte; one left over cuts the end off.
template <class Text>
void apply_changes(Text& text, std::string_view changes) {
  while (changes.size() >= 3) {
    const unsigned high = take_choice(changes);
    const std::size_t at = (high * 256 + take_choice(changes)) % text.size();
    text[at] = static_cast<typename Text::value_type>(take_choice(changes));
  }
  if (changes.size() == 1) text.resize(text.size() - take_choice(changes) % text.size());
}

// Exactly as long as what `encode` wrote, so that a read past its end is caught.
template <class Encode>
std::vector<std::byte> changed_block(Encode encode, std::string_view changes) {
  static std::vector<std::byte> buffer(kMiB);
  std::vector<std::byte> bytes(buffer.data(), encode(buffer.data()));
  apply_changes(bytes, changes);
  return {bytes.begin(), bytes.end()};
}

void try_arcs(Budget& budget, std::uint32_t count, std::string_view changes) {
  static BlockCodec codec(budget, kGraphNodes);
  const std::vector<std::uint32_t> degrees(count, 3);
  std::vector<Node> targets(3 * count);
  std::iota(targets.begin(), targets.end(), kGraphNodes - targets.size());
  const auto bytes = changed_block([&](std::byte* out) { return codec.encode_arcs(degrees, targets, out); }, changes);
  std::vector<std::uint32_t> starts(count + 1 + kBlockPadding);
  targets.resize(3 * count + kBlockPadding);
  if (!codec.decode_arcs(bytes, count, 3 * count, starts.data(), targets.data())) return;
  promise(std::is_sorted(starts.begin(), starts.begin() + count + 1) && starts[count] == 3 * count, "starts ascend");
  promise(std::all_of(targets.begin(), targets.begin() + 3 * count, [](Node node) { return node < kGraphNodes; }),
          "targets are nodes");
}

void try_reals(Budget& budget, std::uint32_t count, std::string_view changes) {
  static BlockCodec codec(budget, kGraphNodes);
  std::vector<double> values(count);
  std::iota(values.begin(), values.end(), count % 2 == 0 ? 1 : 0.1);
  const auto bytes = changed_block([&](std::byte* out) { return codec.encode_reals(values, out); }, changes);
  values.resize(count + kBlockPadding);
  promise(codec.decode_reals(bytes, count, values.data()) || !changes.empty(), "a sound block decodes");
}

void try_ids(Budget& budget, bool named, std::uint32_t count, std::string_view changes) {
  IdCodec codec(budget, named);
  static std::vector<std::byte> buffer(IdBlock::bytes(true));
  IdBlock& block = *IdBlock::make(buffer.data());
  block.count = count;
  for (std::uint32_t i = 0; i < count; ++i) {
    const std::string name = fmt::format("n{:05}", i);
    block.words[i] = named ? block.text_before(i) + name.copy(block.text + block.text_before(i), name.size()) : i * i;
    block.classes[i] = i % kClasses;
  }
  const IdRow row{.key = named ? search_key(block.name(0)) : 0, .count = count};
  const auto bytes = changed_block([&](std::byte* out) { return codec.encode_ids(block, out); }, changes);
  if (!codec.decode_ids(bytes, row, block)) return;
  for (std::uint32_t i = 0; i < count; ++i) {
    promise(!named || (block.text_before(i) <= block.words[i] && block.words[i] <= kMaxBlockText), "a name fits");
  }
}

void try_manifest(std::string_view changes) {
  static const test::Sandbox sandbox;
  static const std::string sound = [] {
    import_graph({sandbox.write("edges", "a b 1\nb c 2.5\nc a 3\n")}, sandbox.path("graph"), {}, sandbox.roomy());
    return test::read_file(sandbox.path("graph") / kManifestName);
  }();
  std::string rest = sound.substr(sound.find('\n') + 1);
  apply_changes(rest, changes);
  std::string first_line = sound.substr(0, sound.find('\n') + 1);
  constexpr std::string_view kKey = R"("checksum":")";
  const std::string sum = fmt::format("{:016x}", checksum(std::as_bytes(std::span(rest)), kFormatVersion));
  first_line.replace(first_line.find(kKey) + kKey.size(), sum.size(), sum);
  sandbox.write(fmt::format("graph/{}", kManifestName), first_line + rest);
  try {
    const Graph graph = Graph::open(sandbox.path("graph"));
    verify(graph, sandbox.roomy());
    export_graph(graph, "/dev/null", sandbox.roomy());
  } catch (const DamagedError&) {
    promise(!changes.empty(), "a sound graph opens");
  }
}

}  // namespace

void try_input(std::string_view input) {
  static Budget budget(64 * kMiB);
  const unsigned kind = take_choice(input) % 5;
  const std::uint32_t count = 1 + take_choice(input) * 3;
  if (kind == 0) try_arcs(budget, count, input);
  if (kind == 1) try_reals(budget, count, input);
  if (kind == 2 || kind == 3) try_ids(budget, kind == 3, count, input);
  if (kind == 4) try_manifest(input);
}

}  // namespace graphmill::fuzz
