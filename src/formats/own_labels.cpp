#include "formats/own_labels.hpp"

#include "formats/bytes/input_files.hpp"
#include "formats/bytes/signatures.hpp"
#include "formats/detection.hpp"
#include "formats/faults.hpp"
#include "formats/graphml/graphml.hpp"

namespace graphmill {

void read_own_labels(Context& context, const Inputs& inputs, const ImportOptions& options, const OwnLabelTaker& take) {
  const InputFiles files = list_input_files(context, inputs);
  StreamMemory memory(context.budget());
  for (const std::string& file : files.edges) {
    if (!can_be_read_twice(file)) {
      context.warn("the input's labels are left out, since a pipe cannot be read twice; import it from a file");
      continue;
    }
    InputStream stream(context, file, memory);
    if (detect_binary_format(stream, options) != InputFormat::automatic) continue;
    stream.decode_text(options.encoding);
    try {
      read_preamble(stream, take);
    } catch (const BadLine& bad) {
      throw line_error(stream.name(), stream.line(), bad.what());
    }
    if (options.format == InputFormat::graphml || is_graphml(stream.peek())) read_graphml_labels(stream, take);
  }
}

}  // namespace graphmill
