// RDF as N-Triples and N-Quads (W3C, RDF 1.1). A statement is an edge from its subject to its object, unless that is a
// literal. A name is an IRI without its brackets and escapes, or a blank node's _:label. That label belongs to its
// file, so after a graph's first file it gets a suffix, which comes from the file's first bytes.
#include <array>
#include <charconv>

#include "formats/faults.hpp"
#include "formats/format_reader.hpp"
#include "formats/printable.hpp"
#include "formats/table/cell_table.hpp"
#include "formats/table/rows.hpp"
#include "formats/text.hpp"
#include "io/checksum.hpp"

namespace graphmill {
namespace {

void append_utf8(std::string& out, std::uint32_t code) {
  constexpr std::array<std::uint32_t, 4> kLeads = {0, 0xc0, 0xe0, 0xf0};
  unsigned following = (code >= 0x80 ? 1U : 0U) + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  out += static_cast<char>(kLeads.at(following) | code >> 6 * following);
  while (following-- > 0) out += static_cast<char>(0x80U | (code >> 6 * following & 0x3fU));
}

// Its cells last until the next line is read.
class Statement {
 public:
  static constexpr std::size_t kTerms = 4;

  explicit Statement(std::string_view blank_suffix = {}) : blank_suffix_(blank_suffix) {}

  // False if the line gives no edge. Throws BadLine.
  bool read(std::string_view line) {
    rest_ = line;
    if (at_end()) return false;
    cells_[0].text = take_resource("subject", buffers_[0]);
    if (at_end() || rest_[0] != '<') throw expected("predicate");
    cells_[1].text = take_iri(buffers_[1]);
    const bool literal = !at_end() && rest_[0] == '"';
    if (literal && line.size() >= kCutLineBytes) return false;
    if (line.size() >= kCutLineBytes)
      throw BadLine(fmt::format("the line is longer than the limit of {} KiB", kMaxRowBytes / kKiB));
    if (literal) skip_literal();
    if (!literal) cells_[2].text = take_resource("object", buffers_[2]);
    cells_[3].text = at_end() || rest_[0] == '.' ? std::string_view() : take_resource("final '.'", buffers_[3]);
    if (at_end() || !take_char(rest_, '.')) throw expected("final '.'");
    if (!at_end()) throw expected("line's end");
    return !literal;
  }
  [[nodiscard]] std::span<const Field> cells() const { return cells_; }

 private:
  bool at_end() {
    take_while(rest_, is_blank);
    return rest_.empty() || rest_[0] == '#';
  }

  [[nodiscard]] BadLine expected(std::string_view what) const {
    if (rest_.empty()) return BadLine{fmt::format("the statement lacks its {}; is it cut off?", what)};
    return BadLine{fmt::format("{} stands where N-Triples has the {}", excerpt(rest_), what)};
  }

  std::string_view take_resource(std::string_view what, std::string& buffer) {
    if (!at_end() && rest_[0] == '<') return take_iri(buffer);
    if (!rest_.starts_with("_:")) throw expected(what);
    std::string_view label = rest_.substr(0, rest_.find_first_of(" \t<\"#"));
    while (label.ends_with('.')) label.remove_suffix(1);
    if (label.size() == 2) throw expected(what);
    rest_.remove_prefix(label.size());
    return blank_suffix_.empty() ? label : buffer.assign(label).append(blank_suffix_);
  }

  // Published dumps have IRIs with spaces and quotes, which are let pass.
  std::string_view take_iri(std::string& buffer) {
    const std::size_t end = rest_.find('>');
    std::string_view iri = rest_.substr(1, end - 1);
    if (end == std::string_view::npos || contains(iri, '<'))
      throw BadLine(fmt::format("the IRI {} lacks its '>'", excerpt(rest_)));
    rest_.remove_prefix(end + 1);
    if (!contains(iri, '\\')) return iri;
    for (buffer.clear(); buffer += take_while(iri, [](char c) { return c != '\\'; }), !iri.empty();)
      append_utf8(buffer, take_escape(iri));
    return buffer;
  }

  static std::uint32_t take_escape(std::string_view& text) {
    constexpr std::uint32_t kLastCodePoint = 0x10ffff;
    const std::size_t length = text.starts_with("\\u") ? 6 : 10;
    std::uint32_t code = 0;
    if (text.size() < length || to_lower(text[1]) != 'u' ||
        std::from_chars(text.data() + 2, text.data() + length, code, 16).ptr != text.data() + length ||
        code > kLastCodePoint) {
      throw BadLine(fmt::format("{} is no escape that an IRI may have", excerpt(text.substr(0, length))));
    }
    text.remove_prefix(length);
    return code;
  }

  void skip_literal() {
    std::size_t end = 1;
    while (end < rest_.size() && rest_[end] != '"') end += rest_[end] == '\\' ? 2U : 1U;
    if (end >= rest_.size()) throw BadLine("a literal lacks its closing quote; is it cut off?");
    rest_.remove_prefix(end + 1);
    if (take_char(rest_, '@')) {
      take_while(rest_, [](char c) { return is_letter(c) || is_digit(c) || c == '-'; });
    } else if (take_prefix(rest_, "^^")) {
      take_resource("literal's type", buffers_[2]);
    }
  }

  std::string_view blank_suffix_;
  std::string_view rest_;
  std::array<Field, kTerms> cells_;
  std::array<std::string, kTerms> buffers_;
};

ImportOptions with_triple_roles(ImportOptions options) {
  if (options.source_column.empty())
    options.source_column = is_one_of(options.target_column, "subject 1") ? "object" : "subject";
  if (options.target_column.empty())
    options.target_column = is_one_of(options.source_column, "object 3") ? "subject" : "object";
  if (options.weight_column.empty()) options.weight_column = "none";
  if (options.ids == IdKind::automatic) options.ids = IdKind::string;
  if (options.missing.empty()) options.missing = {"none"};
  options.schema.reset();
  return options;
}

class TriplesReader final : public FormatReader {
 public:
  explicit TriplesReader(const ImportOptions& options)
      : given_(options), options_(with_triple_roles(options)), table_(options_) {}

  // The columns' parts are known, so no rows are sampled.
  std::optional<FileKind> start(InputStream& stream, const Preamble& /*preamble*/) override {
    constexpr std::size_t kTellingBytes = 64 * kKiB;
    const bool is_later = given_.schema && (given_.schema->width > 0 || given_.remove.empty());
    blank_suffix_ =
        is_later ? fmt::format(".{:016x}", checksum(std::as_bytes(std::span(stream.peek().substr(0, kTellingBytes)))))
                 : "";
    const std::array<TypedColumn, Statement::kTerms> columns{{{"subject", ColumnType::text},
                                                              {"predicate", ColumnType::text},
                                                              {"object", ColumnType::text},
                                                              {"graph", ColumnType::text}}};
    FileKind kind = table_.start(stream.name(), stream.path(), columns, {});
    kind.reading.schema.emplace();
    kind.reading.format = "triples";
    kind.reading.header = false;
    return kind;
  }

  std::uint64_t read(InputStream& stream, Intake& intake) override {
    table_.warn(intake.context());
    return read_lines(
        stream, intake,
        [&](unsigned worker) -> LineTaker {
          return [statement = Statement(blank_suffix_), maker = EdgeMaker(table_.layout(), intake.batcher(worker)),
                  this](std::string_view line, RowTally& tally) mutable {
            if (!statement.read(line)) return;
            const std::span<const Field> cells = statement.cells();
            maker.add_row(cells, tally);
            if (blank_suffix_.empty() || !(cells[0].text.starts_with("_:") || cells[2].text.starts_with("_:"))) return;
            tally.doubt(RowDoubt::blank_node, [] {
              return std::string(
                  "this file's blank nodes are kept apart from those of other files; if the files are parts of one "
                  "document, join them into standard input");
            });
          };
        },
        true);
  }

 private:
  const ImportOptions& given_;
  std::string blank_suffix_;
  ImportOptions options_;
  CellTable table_;
};

}  // namespace

bool looks_like_triples(std::string_view text) {
  try {
    const std::string_view line = take_line(text);
    Statement().read(line);
    return !trimmed(line).empty() && !trimmed(line).starts_with('#');
  } catch (const BadLine&) {
    return false;
  }
}

std::unique_ptr<FormatReader> make_triples_reader(const ImportOptions& options) {
  return std::make_unique<TriplesReader>(options);
}

}  // namespace graphmill
