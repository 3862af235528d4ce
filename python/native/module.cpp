// graphmill._native, whose types are in _native.pyi. All that can be said in Python is said there.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "arrow_output.hpp"
#include "calls.hpp"
#include "formats/printable.hpp"
#include "graphmill/error.hpp"
#include "json.hpp"
#include "store/store.hpp"

namespace graphmill::python {
namespace {

namespace py = pybind11;

constexpr const char* kStreamCapsule = "arrow_array_stream";

py::capsule capsule_of(const std::shared_ptr<HeldRows>& rows) {
  ArrowArrayStream made = arrow_stream_of(rows);
  ArrowArrayStream* stream = new Owned<ArrowArrayStream>(made);
  const PyCapsule_Destructor release = [](PyObject* capsule) {
    void* held = PyCapsule_GetPointer(capsule, kStreamCapsule);
    delete static_cast<Owned<ArrowArrayStream>*>(static_cast<ArrowArrayStream*>(held));
  };
  return py::capsule(stream, kStreamCapsule, release);
}

SharedStream stream_in(const py::object& capsule) {
  if (capsule.is_none()) return nullptr;
  auto* stream = static_cast<ArrowArrayStream*>(PyCapsule_GetPointer(capsule.ptr(), kStreamCapsule));
  if (stream == nullptr) throw py::error_already_set();
  if (stream->release == nullptr) throw py::value_error("the Arrow stream has been read already");
  return std::make_shared<Owned<ArrowArrayStream>>(*stream);
}

py::object object_of(const Value& cell) {
  if (const auto* id = std::get_if<IntegerId>(&cell)) return py::int_(static_cast<std::uint64_t>(*id));
  if (const auto* count = std::get_if<std::uint64_t>(&cell)) return py::int_(*count);
  if (const auto* real = std::get_if<double>(&cell)) return py::float_(*real);
  const auto text = std::get<std::string_view>(cell);
  if (text.empty()) return py::none();
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "surrogateescape");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(decoded);
}

py::list next_rows(HeldRows::Reader& reader, std::size_t most) {
  py::list rows;
  for (; most > 0; --most) {
    const std::span<const Value> cells = reader.next();
    if (cells.empty()) break;
    py::tuple row(reader.rows().columns().size());
    for (std::size_t i = 0; i < reader.rows().plain_columns(); ++i) row[i] = object_of(cells[i]);
    if (reader.rows().has_lists()) {
      py::list items;
      for (const Value& item : reader.items()) items.append(object_of(item));
      row[row.size() - 1] = items;
    }
    rows.append(row);
  }
  return rows;
}

// Text lasts as long as the object.
Value cell_of(py::handle object) {
  if (PyLong_Check(object.ptr())) return object.cast<std::uint64_t>();
  if (PyFloat_Check(object.ptr())) return object.cast<double>();
  if (object.is_none()) return std::string_view();
  Py_ssize_t size = 0;
  const char* text = PyUnicode_AsUTF8AndSize(object.ptr(), &size);
  if (text == nullptr) throw py::error_already_set();
  return std::string_view(text, static_cast<std::size_t>(size));
}

std::shared_ptr<HeldRows> begin_rows(const std::vector<std::string>& columns, const std::vector<std::string>& scratch) {
  Settings settings;
  settings.scratch = {scratch.begin(), scratch.end()};
  auto rows = std::make_shared<HeldRows>(settings, "", nullptr);
  rows->begin(std::vector<std::string_view>(columns.begin(), columns.end()));
  return rows;
}

void add_rows(HeldRows& rows, const std::vector<py::list>& columns) {
  std::vector<Value> cells(rows.columns().size());
  for (std::size_t row = 0; row < columns.at(0).size(); ++row) {
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = cell_of(columns.at(i)[row]);
    rows.row(cells);
  }
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature
void raise_by_status(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Error&) {
    const command::Ending ending = command::ending_of(thrown);
    const py::object error = py::module_::import("graphmill._errors")
                                 .attr("error_for")(static_cast<int>(ending.status), printable(ending.message));
    PyErr_SetObject(py::type::handle_of(error).ptr(), error.ptr());
  }
}

// The work may be waiting for an Arrow stream that needs the interpreter's lock.
struct DeleteUnlocked {
  void operator()(Task* task) const {
    const py::gil_scoped_release unlocked;
    delete task;
  }
};
using TaskPointer = std::unique_ptr<Task, DeleteUnlocked>;

void define_data(py::module_& module) {
  py::class_<Graph>(module, "Graph")
      .def(py::init([](const std::string& folder) { return Graph::open(folder); }))
      .def("facts", [](const Graph& graph) { return command::facts_json(command::facts_of(graph.info())); })
      .def("path", [](const Graph& graph) { return py::bytes(graph.store().path().native()); });
  py::class_<HeldRows, std::shared_ptr<HeldRows>>(module, "Rows")
      .def(py::init(&begin_rows))
      .def("add", add_rows)
      .def("end", &HeldRows::end)
      .def("__len__", &HeldRows::size)
      .def("arrow_stream", capsule_of)
      .def("columns", [](const HeldRows& rows) {
        py::list names;
        for (const ColumnCensus& column : rows.columns()) names.append(column.name);
        return names;
      });
  py::class_<HeldRows::Reader>(module, "RowReader").def(py::init<std::shared_ptr<HeldRows>>()).def("take", next_rows);
}

void define_tasks(py::module_& module) {
  py::class_<Task, TaskPointer>(module, "Task")
      .def("wait", &Task::wait, py::call_guard<py::gil_scoped_release>())
      .def("cancel", &Task::cancel)
      .def("take_messages", &Task::take_messages)
      .def("status", [](const Task& task) { return static_cast<int>(task.outcome().ending.status); })
      .def("message", [](const Task& task) { return printable(task.outcome().ending.message); })
      .def("stats", [](const Task& task) { return task.outcome().stats; })
      .def("graph", [](const Task& task) { return task.outcome().graph; })
      .def("rows", [](const Task& task) { return task.outcome().rows; });
  module.def("perform", [](std::string name, std::vector<std::string> operands, Keywords keywords,
                           std::optional<Graph> graph, const py::object& stream, std::size_t bar_width) {
    return TaskPointer(new Task(perform(std::move(name), std::move(operands), std::move(keywords), stream_in(stream)),
                                std::move(graph), bar_width));
  });
  module.def("scratch_for", [](const Keywords& keywords, const std::string& graph) {
    py::list folders;
    for (const std::filesystem::path& folder : scratch_for(keywords, graph)) folders.append(py::bytes(folder.native()));
    return folders;
  });
  module.def("write_rows", [](std::string name, Keywords keywords, std::shared_ptr<HeldRows> rows) {
    return TaskPointer(new Task(write_rows(std::move(name), std::move(keywords), std::move(rows)), std::nullopt, 0));
  });
  module.def("write_table", [](const py::object& stream, std::string name, std::string path) {
    return TaskPointer(new Task(write_table(stream_in(stream), std::move(name), std::move(path)), std::nullopt, 0));
  });
}

}  // namespace
}  // namespace graphmill::python

// NOLINTNEXTLINE
PYBIND11_MODULE(_native, module) {
  module.attr("VERSION") = GRAPHMILL_VERSION;
  pybind11::register_local_exception_translator(graphmill::python::raise_by_status);
  graphmill::python::define_data(module);
  graphmill::python::define_tasks(module);
}
