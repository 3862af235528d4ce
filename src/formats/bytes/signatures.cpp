#include "formats/bytes/signatures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/text.hpp"

namespace graphmill {
namespace {

using std::string_view_literals::operator""sv;

constexpr std::size_t kSignatureBytes = 1024;

struct Signature {
  std::string_view start;
  std::string_view what;
  std::string_view remedy = "save its edges as CSV";
};

constexpr std::array kContainerSignatures = {
    Signature{"7z\xbc\xaf\x27\x1c", "a 7z archive", "unpack it with `7z x FILE`"},
    Signature{"Rar!\x1a\x07", "a RAR archive", "unpack it with `unrar x FILE`"},
    Signature{"\x04\x22\x4d\x18", "compressed with lz4", "pipe in `lz4 -dc FILE`"},
    Signature{"\x1f\x9d\x90", "compressed with compress", "pipe in `gzip -dc FILE`"},
    Signature{"\xff\x06\0\0sNaPpY"sv, "compressed with Snappy", "decompress it first"},
    Signature{"SEQ\x06", "a Hadoop sequence file", "pipe in `hadoop fs -text FILE`"},
    Signature{"ARROW1\0"sv, "an Arrow file"},
    Signature{"Obj\x01\x04", "an Avro file"},
    Signature{"\x89HDF\r\n", "an HDF5 file"},

    Signature{"MATLAB 5.0 MAT", "a MATLAB file", "save it in Matrix Market format"},
    Signature{"SQLite format 3", "an SQLite database"},
    Signature{"\xd0\xcf\x11\xe0\xa1\xb1", "an Excel workbook"},
    Signature{"%PDF-", "a PDF document"},
};

std::string describe(const Signature& signature) {
  return fmt::format("this is {}; {}", signature.what, signature.remedy);
}

std::string lower_case_start(std::string_view text) {
  take_while(text, [](char c) { return is_blank(c) || is_line_end(c); });
  return lower_case(text.substr(0, kSignatureBytes));
}

bool is_control_byte(char c) { return static_cast<unsigned char>(c) < ' ' && !is_blank(c) && !is_line_end(c); }

// Whether the first 16-bit unit and many others are ASCII with their zero byte at `high`, and none is a control.
bool looks_like_utf16(std::string_view head, std::size_t high) {
  const std::size_t units = std::min(head.size(), kSignatureBytes) / 2;
  std::size_t ascii = 0;
  for (std::size_t unit = 0; unit < units; ++unit) {
    if (head[2 * unit + high] != 0) continue;
    if (is_control_byte(head[2 * unit + 1 - high])) return false;
    ++ascii;
  }
  return ascii >= 3 && ascii * 4 > units && head[high] == 0;
}

// Lines of text and then zeros alone, as a download leaves in a file that it sized beforehand.
bool is_padded_text(std::string_view text) {
  const std::string_view lines = take_while(text, [](char c) { return !is_control_byte(c); });
  return lines.size() > 3 && contains(lines, '\n') && text.find_first_not_of('\0') == std::string_view::npos;
}

std::string_view below_c_comments(std::string_view text) {
  for (;;) {
    take_while(text, [](char c) { return is_blank(c) || is_line_end(c); });
    if (text.starts_with("/*") && contains(text, "*/")) {
      text.remove_prefix(text.find("*/") + 2);
    } else if (text.starts_with("//")) {
      take_line(text);
    } else {
      return text;
    }
  }
}

bool is_json(std::string_view text) {
  const auto is_space = [](char c) { return is_blank(c) || is_line_end(c); };
  if (take_char(text, '[') && text.find_first_of("\r\n") == 0) return true;
  take_while(text, is_space);
  if (!take_char(text, '{')) return false;
  take_while(text, is_space);
  return text.starts_with('"');
}

}  // namespace

std::string_view unicode_encoding_of(std::string_view head) {
  if (head.starts_with("\xef\xbb\xbf")) return "UTF-8";
  if (head.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (head.starts_with("\xff\xfe")) return "UTF-16LE";
  if (head.starts_with("\xfe\xff")) return "UTF-16BE";
  if (looks_like_utf16(head, 1)) return "UTF-16LE";
  return looks_like_utf16(head, 0) ? "UTF-16BE" : "";
}

// PAR1 is also a gene, and PARE starts words, but in text no control character follows them.
bool is_parquet(std::string_view head) {
  if (!take_prefix(head, "PAR1") && !take_prefix(head, "PARE")) return false;
  return std::ranges::any_of(head.substr(0, 4), is_control_byte);
}

bool is_npy(std::string_view head) { return head.starts_with("\x93NUMPY"); }

bool is_graphml(std::string_view text) {
  constexpr std::size_t kLongestProlog = 16 * kSignatureBytes;
  const std::string start = lower_case_start(text);
  const bool has_prolog =
      start.starts_with("<?xml") || start.starts_with("<!--") || start.starts_with("<!doctype graphml");
  return start.starts_with("<graphml") || (has_prolog && (contains(text.substr(0, kLongestProlog), "<graphml") ||
                                                          contains(text.substr(0, kLongestProlog), ":graphml ")));
}

std::optional<std::string> foreign_container(std::string_view head) {
  if (head.starts_with("PK\3\4") && (contains(head, "[Content_Types].xml") || contains(head, "xl/worksheets") ||
                                     contains(head, "opendocument.spreadsheet"))) {
    return describe({"", "a spreadsheet's workbook, which is a zip archive"});
  }
  for (const Signature& signature : kContainerSignatures) {
    if (head.starts_with(signature.start)) return describe(signature);
  }
  return std::nullopt;
}

std::optional<std::string> foreign_content(std::string_view text) {
  const std::string start = lower_case_start(text);
  if (start.starts_with("version https://git-lfs")) {
    return describe({"", "a Git LFS pointer, not the data", "get the data with `git lfs pull`"});
  }
  // RDF starts with an IRI, and its literals may hold markup.
  const std::string_view tag = std::string_view(start).substr(0, start.find_first_of(" \t\r\n>"));
  if (start.starts_with('<') && !contains(tag, ':') && !is_graphml(text) &&
      (contains(start, "<html") || start.starts_with("<!doctype html") || contains(start, "</title>") ||
       contains(start, "</h1>"))) {
    return describe({"", "an HTML page, not the data", "the download probably failed, or took a page about the file"});
  }
  // An export may be all but control characters, in its names.
  const auto controls = static_cast<std::size_t>(std::ranges::count_if(start, is_control_byte));
  if (controls > 2 && controls * 16 > start.size() && !contains(start, "graph\n")) {
    if (is_padded_text(start)) return "the text is followed by NUL bytes; the file looks cut off or padded";
    return describe({"", "not text", "if it holds pairs of little-endian 32-bit ids, use --format binary"});
  }
  return std::nullopt;
}

std::optional<std::string> foreign_language(std::string_view text) {
  const std::string start = lower_case_start(below_c_comments(text));
  std::string_view rest = start;
  const std::string_view line = take_line(rest);
  const auto unread = [](std::string_view what) { return describe({"", fmt::format("{}, which is not read", what)}); };
  if (line.starts_with("<?xml") || line.starts_with("<gexf")) {
    return unread("XML other than GraphML (GEXF, RDF/XML or a server's error page)");
  }
  if (is_json(start)) return unread("JSON without one object on each line");
  if (line.starts_with("*vertices") || line.starts_with("*network")) return unread("a Pajek network");

  if (line.starts_with("nodedef>")) return unread("a GDF graph");

  std::string_view words = line;
  const std::string_view word = take_word(words);
  if (is_one_of(word, "@prefix @base") ||
      (is_one_of(word, "prefix base") && contains(words, '<') && trimmed(words).ends_with('>'))) {
    return describe({"", "RDF in Turtle, which is not read", "convert it to N-Triples"});
  }
  const bool opens_brace = contains(line, '{') || trimmed(rest).starts_with('{');
  if (is_one_of(word.substr(0, word.find('{')), "graph digraph strict") && opens_brace) return unread("a DOT graph");
  if (is_one_of(word, "graph creator") &&
      (contains(start, "graph [") || contains(start, "graph\n[") || contains(start, "graph\r\n["))) {
    return unread("a GML graph");
  }
  return std::nullopt;
}

std::optional<std::string> foreign_rows(std::string_view text) {
  const std::string_view line = take_line(text);
  if (line.starts_with('<') && line.ends_with("> .")) {
    return describe({"", "RDF, whose second column is no node", "use --source-column 1 --target-column 3"});
  }
  std::string_view fields = line;
  const std::string_view kind = take_word(fields);
  take_word(fields);
  const std::string_view third = take_word(fields);
  const bool is_sequence =
      third == "*" || (!third.empty() && third.find_first_not_of("ACGTNacgtn") == std::string_view::npos &&
                       (third.size() > 3 || contains(text, "\nL\t") || text.starts_with("L\t")));
  if (line.starts_with("H\tVN:Z:") || (kind == "S" && line.starts_with("S\t") && is_sequence) ||
      (kind == "L" && is_one_of(third, "+ -") && contains(fields, 'M'))) {
    return describe({"", "GFA, which is not read",
                     "pipe in its links, as `grep ^L FILE`, with --source-column 2 --target-column 4"});
  }
  return std::nullopt;
}

}  // namespace graphmill
