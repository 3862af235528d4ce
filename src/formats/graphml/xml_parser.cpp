#include "formats/graphml/xml_parser.hpp"

#include <expat.h>
#include <fmt/format.h>
#include <malloc.h>

#include <cstdlib>
#include <new>

#include "formats/faults.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kXmlPieceBytes = 64 * kKiB;

// expat's allocator has no argument to count in. A thread has one parser at a time.
thread_local std::size_t expat_bytes = 0;

// NOLINTBEGIN(cppcoreguidelines-no-malloc)
void* expat_reallocate(void* old, std::size_t size) {
  if (size > XmlParser::kBytes || expat_bytes + size > XmlParser::kBytes) return nullptr;
  const std::size_t before = malloc_usable_size(old);
  void* const block = std::realloc(old, std::max<std::size_t>(size, 1));
  if (block != nullptr) expat_bytes += malloc_usable_size(block) - before;
  return block;
}

void expat_free(void* block) {
  expat_bytes -= malloc_usable_size(block);
  std::free(block);
}
// NOLINTEND(cppcoreguidelines-no-malloc)

constexpr XML_Memory_Handling_Suite kExpatMemory{[](std::size_t size) { return expat_reallocate(nullptr, size); },
                                                 expat_reallocate, expat_free};

}  // namespace

std::optional<std::string_view> XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (name == pair[0]) return pair[1];
  }
  return std::nullopt;
}

// No exception may pass through C.
template <class Handle>
void XmlParser::guarded(void* parser, const Handle& handle) {
  auto& self = *static_cast<XmlParser*>(parser);
  if (self.failure_) return;
  try {
    return handle(self);
  } catch (const BadLine& bad) {
    self.failure_ = std::make_exception_ptr(line_error(self.stream_.name(), self.line(), bad.what()));
  } catch (...) {
    self.failure_ = std::current_exception();
  }
  XML_StopParser(self.parser_, XML_FALSE);
}

// Text that the stream has converted is no longer in the encoding that it declares.
XmlParser::XmlParser(InputStream& stream)
    : stream_(stream),
      first_line_(stream.line()),
      parser_(XML_ParserCreate_MM(stream.encoding() == "UTF-8" ? nullptr : "UTF-8", &kExpatMemory, nullptr)) {
  if (parser_ == nullptr) throw std::bad_alloc();
  XML_SetUserData(parser_, this);
  XML_SetStartElementHandler(parser_, [](void* parser, const char* name, const char** attributes) {
    const std::string_view whole = name;
    guarded(parser,
            [&](XmlParser& self) { self.start_element(whole.substr(whole.find(':') + 1), XmlAttributes(attributes)); });
  });
  XML_SetEndElementHandler(
      parser_, [](void* parser, const char*) { guarded(parser, [](XmlParser& self) { self.end_element(); }); });
  XML_SetCharacterDataHandler(parser_, [](void* parser, const char* text, int size) {
    guarded(parser, [&](XmlParser& self) { self.add_text({text, static_cast<std::size_t>(size)}); });
  });
  static constexpr auto kRefuseEntity = [](void* parser) {
    guarded(parser, [](XmlParser&) { throw BadLine("it has entities of its own, which are not read"); });
  };
  XML_SetEntityDeclHandler(parser_, [](void* parser, const char*, int, const char*, int, const char*, const char*,
                                       const char*, const char*) { kRefuseEntity(parser); });
  XML_SetSkippedEntityHandler(parser_, [](void* parser, const char*, int) { kRefuseEntity(parser); });
}

XmlParser::~XmlParser() { XML_ParserFree(parser_); }

std::uint64_t XmlParser::line() const { return first_line_ - 1 + XML_GetCurrentLineNumber(parser_); }

void XmlParser::parse(std::string_view text, bool last) {
  if (XML_Parse(parser_, text.data(), static_cast<int>(text.size()), last ? 1 : 0) == XML_STATUS_OK) return;
  if (failure_) std::rethrow_exception(failure_);
  const XML_Error error = XML_GetErrorCode(parser_);
  std::string cause =
      fmt::format("this is no well-formed XML ({}){}", XML_ErrorString(error), last ? "; is it cut off?" : "");
  if (error == XML_ERROR_NO_MEMORY) cause = "a tag or comment is too long, or there are too many names of tags";
  if (error == XML_ERROR_UNKNOWN_ENCODING) cause = "give the encoding that it declares with --encoding";
  throw line_error(stream_.name(), line(), cause);
}

void XmlParser::parse_window() {
  for (std::string_view text = stream_.peek(); !text.empty();
       text.remove_prefix(std::min(text.size(), kXmlPieceBytes))) {
    parse(text.substr(0, kXmlPieceBytes), false);
  }
}

void XmlParser::parse_all() {
  for (std::string_view text; !(text = stream_.peek(1).substr(0, kXmlPieceBytes)).empty(); stream_.skip(text.size()))
    parse(text, false);
  parse({}, true);
}

}  // namespace graphmill
