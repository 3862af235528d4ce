#include "io/publish.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <thread>

#include "graphmill/graph.hpp"
#include "helpers.hpp"

namespace graphmill::test {
namespace {

namespace fs = std::filesystem;

void write_result(const fs::path& path, std::string_view text) {
  OutputFile file(path);
  file.write(bytes_of(text));
  file.commit();
}

void fill_folder(StagedFolder& folder, std::string_view text) {
  FileWriter file = folder.create("data", 100);
  file.write(bytes_of(text.substr(0, 1)));
  file.write(bytes_of(text.substr(1)));
  CHECK(file.close() == checksum(bytes_of(text)));
}

void publish_folder(Context& context, const fs::path& path, std::string_view text) {
  StagedFolder folder(context, path);
  fill_folder(folder, text);
  folder.publish();
}

TEST_CASE("a result appears whole or not at all, and one run at a time writes it") {
  const Sandbox box;
  const std::string name = GENERATE(std::string("ranks.tsv"), std::string(255, 'n'));
  const fs::path path = box.write("out/" + name, "old");
  fs::permissions(path, fs::perms(0640));
  {
    OutputFile abandoned(path);
    abandoned.write(bytes_of("partial"));
    CHECK_THROWS_AS(OutputFile(path), LockedError);
  }
  CHECK(read_file(path) == "old");
  CHECK(names_in(box.path("out")) == Names{name});
  write_result(path, "new");
  CHECK(read_file(path) == "new");
  CHECK(fs::status(path).permissions() == fs::perms(0640));
  CHECK(names_in(box.path("out")) == Names{name});
}

TEST_CASE("a result follows links, respects the umask and clears away a dead run's part") {
  const Sandbox box;
  box.write("out/.real.graphmill-part", "left by a dead run");
  fs::create_symlink("out/real", box.path("link"));
  const mode_t before = umask(027);
  write_result(box.path("link"), "rows");
  umask(before);
  CHECK(fs::is_symlink(box.path("link")));
  CHECK(read_file(box.path("out/real")) == "rows");
  CHECK(fs::status(box.path("out/real")).permissions() == fs::perms(0640));
  CHECK(names_in(box.path("out")) == Names{"real"});
  CHECK_THROWS_AS(OutputFile(box.path("out")), IoError);
  CHECK_THROWS_AS(OutputFile(box.path("missing/rows")), IoError);
}

TEST_CASE("a FIFO is written to and read from, not replaced") {
  const Sandbox box;
  Context context(box.roomy(2));
  const fs::path fifo = box.path("fifo");
  REQUIRE(mkfifo(fifo.c_str(), 0600) == 0);
  const std::string sent = noise(3 * kMiB, 1);
  std::string received(sent.size() + 1, '\0');
  context.parallel([&](unsigned worker) {
    if (worker == 0) write_result(fifo, sent);
    if (worker == 1) received.resize(InputFile(context, fifo).read(std::as_writable_bytes(std::span(received))));
  });
  CHECK(received == sent);
  CHECK(fs::is_fifo(fifo));
}

TEST_CASE("a stalled pipe does not hold up cancellation, and a closed one raises no signal") {
  const Sandbox box;
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  std::atomic<bool> cancel = false;
  Settings settings = box.roomy();
  settings.cancel = &cancel;
  Context context(settings);
  OutputFile output("/dev/fd/" + std::to_string(ends[1]), &cancel);
  std::string bytes = noise(2 * kMiB, 2);
  const std::jthread canceller([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(30));
    cancel = true;
  });
  if (GENERATE(false, true)) {
    CHECK_THROWS_AS(output.write(bytes_of(bytes)), Cancelled);
  } else {
    InputFile input(context, "/dev/fd/" + std::to_string(ends[0]));
    CHECK_THROWS_AS(input.read(std::as_writable_bytes(std::span(bytes))), Cancelled);
  }
  close(ends[0]);
  cancel = false;
  CHECK_THROWS_AS(output.write(bytes_of("more")), ClosedPipe);
  close(ends[1]);
}

TEST_CASE("a descriptor's name leads to the descriptor, not to the file behind it") {
  const Sandbox box;
  const Descriptor log = Descriptor::open(box.write("log", "before "), O_WRONLY | O_APPEND);
  write_result("/dev/fd/" + std::to_string(log.number()), "after");
  CHECK(read_file(box.path("log")) == "before after");
}

TEST_CASE("an input that is missing or a folder is the user's fault") {
  const Sandbox box;
  Context context(box.roomy());
  CHECK(mentions(message_of<InputError>([&] { InputFile(context, box.path("gone.txt")); }), "gone.txt"));
  CHECK_THROWS_AS(InputFile(context, box.scratch()), InputError);
}

TEST_CASE("a folder is replaced under its readers, with or without an atomic swap") {
  const Sandbox box;
  Settings settings = box.roomy();
  settings.direct_io = GENERATE(false, true);
  const bool can_swap = GENERATE(false, true);
  FaultyDisk disk;
  disk.before = [&](const DiskCall& call) {
    return !can_swap && call.operation == "rename" && call.flags != 0 ? EINVAL : 0;
  };
  Context context(settings);
  const std::string old_text = noise(50'000, 3);
  publish_folder(context, box.path("graph/"), old_text);
  const Folder folder = *Folder::open(box.path("graph"));
  const File file = *folder.open_file("data");
  CHECK_FALSE(folder.replaced());
  CHECK_FALSE(folder.open_file("other"));
  {
    const StagedFolder abandoned(context, box.path("graph"));
    CHECK_THROWS_AS(StagedFolder(context, box.path("graph")), LockedError);
  }
  publish_folder(context, box.path("graph"), "new");
  CHECK(folder.replaced());
  CHECK(read_file(box.path("graph/data")) == "new");
  CHECK(read_range(context, file, 4095, 45'905) == old_text.substr(4095));
  CHECK_THROWS_AS(read_range(context, file, 4095, 45'906), DamagedError);
  CHECK_THROWS_AS(StagedFolder(context, folder, "view"), IoError);
  CHECK(names_in(box.path("")) == Names{"graph", "scratch"});
}

TEST_CASE("a folder never replaces a file") {
  const Sandbox box;
  Context context(box.roomy());
  CHECK_THROWS_AS(publish_folder(context, box.write("notes", "precious"), "new"), IoError);
  CHECK(read_file(box.path("notes")) == "precious");
  CHECK(names_in(box.path("")) == Names{"notes", "scratch"});
}

TEST_CASE("a temporary folder is private, and its files outlive it") {
  const Sandbox box;
  box.write("scratch/.graphmill-temporary-1-0.graphmill-part/data", "left by a dead run");
  Context context(box.roomy());
  std::optional<File> file;
  {
    StagedFolder folder(context);
    fill_folder(folder, "text");
    CHECK(fs::status(folder.open().path()).permissions() == fs::perms::owner_all);
    file = folder.open().open_file("data");
  }
  CHECK(names_in(box.scratch()).empty());
  CHECK(file->read_all() == "text");
}

TEST_CASE("clean removes what dead runs left, and nothing else") {
  const Sandbox box;
  Context context(box.roomy());
  box.write("scratch/.graphmill-temporary-1-0.graphmill-part/view/data", "12345");
  box.write("scratch/someone-elses.tmp", "kept");
  box.write("out/.ranks.graphmill-part", "123");
  box.write("out/.replaced.graphmill-old/data", "12");
  box.write("out/replaced/data", "new");
  box.write("out/.halfway.graphmill-old/data", "old");
  box.write("precious/data", "kept");
  fs::create_directory_symlink(box.path("precious"), box.path("out/.link.graphmill-part"));
  StagedFolder live_folder(context, box.path("out/graph"));
  OutputFile live_result(box.path("out/live"));

  const Cleaned cleaned = clean(box.roomy(), {box.path("out")});
  CHECK(cleaned.entries == 3);
  CHECK(cleaned.bytes == 10);
  live_folder.publish();
  live_result.commit();
  CHECK(names_in(box.scratch()) == Names{"someone-elses.tmp"});
  CHECK(names_in(box.path("out")) == Names{".link.graphmill-part", "graph", "halfway", "live", "replaced"});
  CHECK(read_file(box.path("out/halfway/data")) == "old");
  CHECK(read_file(box.path("precious/data")) == "kept");
}

}  // namespace
}  // namespace graphmill::test
