// Streams XML through expat, in bounded memory and without entities of the document's own.
#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <string_view>

#include "formats/bytes/input_stream.hpp"

struct XML_ParserStruct;

namespace graphmill {

class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}
  [[nodiscard]] std::optional<std::string_view> operator[](std::string_view name) const;

 private:
  const char** pairs_;
};

// What a handler throws ends the parsing; a BadLine becomes an InputError with the file and line.
class XmlParser {
 public:
  // What expat may allocate. A tag or a comment must fit.
  static constexpr std::size_t kBytes = 3 * kMiB;

  explicit XmlParser(InputStream& stream);
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;
  virtual ~XmlParser();

  // Both parse from the front of the stream, and only the second moves it.
  void parse_window();
  void parse_all();
  [[nodiscard]] std::uint64_t line() const;

 protected:
  // Names come without a prefix.
  virtual void start_element(std::string_view name, const XmlAttributes& attributes) = 0;
  virtual void end_element() = 0;
  virtual void add_text(std::string_view text) = 0;

 private:
  template <class Handle>
  static void guarded(void* parser, const Handle& handle);
  void parse(std::string_view text, bool last);

  InputStream& stream_;
  std::uint64_t first_line_;
  XML_ParserStruct* parser_;
  std::exception_ptr failure_;
};

}  // namespace graphmill
