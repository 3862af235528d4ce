// A graph as a file in the format that its ending names, encoded by all threads.
#pragma once

#include <filesystem>
#include <functional>

#include "output/edge_piece.hpp"

namespace graphmill {

class GraphWriter {
 public:
  GraphWriter(Context& context, const std::filesystem::path& path, ExportedGraph graph);

  // Whether the format has no ids, but numbers the nodes of each side from 1.
  [[nodiscard]] bool numbers_nodes() const { return numbers_nodes_; }
  // As for ExportFile.
  [[nodiscard]] bool takes_nodes() const { return file_->takes_nodes(); }
  void add_node(std::string_view id, std::span<const std::string_view> values) { file_->add_node(id, values); }
  // What write() takes from the budget.
  [[nodiscard]] std::size_t bytes() const { return workers_ * EdgePiece::kWorkerBytes; }
  // Has `fill` fill one empty piece after another, from any one thread at a time, until it leaves one empty.
  void write(const std::function<void(EdgePiece& piece)>& fill);
  // Publishes the file.
  void finish();

 private:
  Context& context_;
  ExportedGraph graph_;
  bool numbers_nodes_;
  unsigned workers_;
  std::unique_ptr<ExportFile> file_;
};

}  // namespace graphmill
