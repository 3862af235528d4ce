#include "results/row_translator.hpp"

#include <algorithm>
#include <atomic>

#include "results/batch_writer.hpp"
#include "results/cell_spool.hpp"
#include "results/id_cache.hpp"
#include "results/id_join.hpp"
#include "results/row_sorter.hpp"

namespace graphmill {
namespace {

// A worker takes about this much at a time from the tables and the join, which are read in order.
constexpr std::size_t kGatheredBytes = 256 * kKiB;
// Rows that come one by one wait until each worker has this many tasks.
constexpr std::size_t kTasksPerWorker = 4;
constexpr std::size_t kCellSpoolBytes = kMiB;

const RowPlan& plain_plan() {
  static const RowPlan plan;
  return plan;
}

bool is_node(const Cell& cell) {
  return std::holds_alternative<Ordinal>(cell) && std::get<Ordinal>(cell) != kNoOrdinal;
}

}  // namespace

class RowTranslator::State {
 public:
  State(Context& context, const Store& store, std::size_t memory, const RowLayout& layout, const RowPlan& plan,
        RowSink& rows)
      : context_(&context),
        store_(&store),
        plan_(&plan),
        columns_(store.info(), layout, plan),
        width_(columns_.cells),
        task_cells_(width_ * std::clamp(context.tuning().block_nodes, 1U, kMaxBlockIds)),
        gathering_(context),
        holding_(context) {
    // What the caller keeps back stays out of reach.
    const Claim kept_back(context.budget(), context.spare() - std::min(memory, context.spare()));
    for (const NodeTable& table : plan.tables) tables_.emplace_back(table);
    if (plan.options.top && columns_.by_cell &&
        TopRows::fits(context, *plan.options.top, width_, context.spare() / 4)) {
      top_.emplace(context, *plan.options.top, width_, *columns_.by_cell);
    }
    const std::size_t own_bytes =
        BatchWriter::worker_bytes(columns_.names.size()) + 2 * kGatheredBytes + task_cells_ * sizeof(Cell);
    const std::size_t fixed_bytes = own_bytes + IdCache::fixed_bytes(store.info());
    const std::size_t most = BatchWriter::is_parallel(rows) ? context.threads() : 1;
    workers_ =
        std::vector<Worker>(std::clamp<std::size_t>(context.budget().available() / (fixed_bytes + kMiB), 1, most));
    claim_ = Claim(context.budget(), workers_.size() * own_bytes + kCellSpoolBytes);

    const Claim lookups(context.budget(), context.threads() * IdCache::fixed_bytes(store.info()));
    memory_ = std::min(memory, context.spare());
    id_bytes_ = plan.is_ordered() ? memory_ / 4 : memory_ / 2;
    if (plan.is_ordered()) sorter_.emplace(context, plan.options, memory_ / 2, workers_.size());
    writer_.emplace(context, rows, std::vector<std::string_view>(columns_.names.begin(), columns_.names.end()),
                    workers_.size());
  }

  TopRows* top() { return top_ ? &*top_ : nullptr; }

  void add(std::span<const Cell> cells) {
    if (top_) return top_->offer(0, offered_++, cells.data());
    add_waiting(cells);
  }

  void add_tasks(std::uint64_t first, std::uint64_t end, const FillTask& fill) {
    if (tasks_ == 0 && first < end) run_first_task(first++, fill);
    while (first < end) {
      if (cache_fails_ && !join_) begin_join();
      const auto take = [&](unsigned worker) {
        if (first == end || (cache_fails_ && !join_)) return false;
        workers_[worker].given_task = first++;
        workers_[worker].task = tasks_++;
        return true;
      };
      run_tasks(*context_, writer_->workers(), take, [&](unsigned worker) {
        Worker& own = workers_[worker];
        own.cells.clear();
        fill(own.given_task, ids_of(own).ascending(), own.cells);
        join_ ? hold(own) : translate(worker);
      });
    }
  }

  void finish() {
    if (top_) top_->for_each([this](std::span<const Cell> cells) { add_waiting(cells); });
    flush_waiting();
    waiting_ = {};
    top_.reset();
    if (join_) translate_held_tasks();
    for (Worker& worker : workers_) worker.ids.reset();
    if (sorter_) sorter_->write(*writer_, columns_.names.size(), memory_);
    writer_->finish();
  }

 private:
  struct alignas(64) Worker {
    std::uint64_t given_task = 0;  // as add_tasks() numbers them
    std::uint64_t task = 0;        // from the result's first
    std::vector<Cell> cells;
    std::optional<IdCache> ids;
    PackedValues gathered;
    std::vector<Value> values;
    // By column of the cells.
    std::vector<Ordinal> last_gathered;
    std::vector<Ordinal> last_filled;
    std::vector<Value> last_ids;
    std::vector<std::string> texts;
  };

  IdCache& ids_of(Worker& own) {
    if (!own.ids) own.ids.emplace(*context_, *store_, join_ ? 0 : id_bytes_, workers_.size());
    return *own.ids;
  }

  // Scattered ids are noticed before they are looked up, since on a disk each could cost a seek.
  void run_first_task(std::uint64_t task, const FillTask& fill) {
    Worker& own = workers_[0];
    fill(task, ids_of(own).ascending(), own.cells);
    std::vector<Ordinal> wanted;
    std::vector<Ordinal> last(width_, kNoOrdinal);
    const bool ascending = ascends(own.cells);
    for (std::size_t i = 0; i < own.cells.size(); i += width_)
      for_each_probe(&own.cells[i], ascending, last, [&](NodeText, Ordinal node) { wanted.push_back(node); });
    if (ids_of(own).would_fail(std::move(wanted))) begin_join();
    own.task = tasks_++;
    join_ ? hold(own) : translate(0);
  }

  void add_waiting(std::span<const Cell> cells) {
    if (waiting_.empty()) {
      const std::size_t tasks = std::min(kTasksPerWorker * workers_.size(), memory_ / 4 / sizeof(Cell) / task_cells_);
      waiting_ = Buffer<Cell>(context_->budget(), std::max<std::size_t>(tasks, 1) * task_cells_);
    }
    std::copy_n(cells.begin(), width_, &waiting_[waiting_cells_]);
    waiting_cells_ += width_;
    if (waiting_cells_ == waiting_.size()) flush_waiting();
  }
  void flush_waiting() {
    const std::size_t count = std::exchange(waiting_cells_, 0);
    add_tasks(0, (count + task_cells_ - 1) / task_cells_, [&](std::uint64_t task, IdLookup&, std::vector<Cell>& cells) {
      cells.assign(waiting_.data() + task * task_cells_, waiting_.data() + std::min(count, (task + 1) * task_cells_));
    });
  }

  // Whether the first cells of the task's rows are nodes that never fall. Their ids need no cache and no join.
  [[nodiscard]] bool ascends(std::span<const Cell> cells) const {
    for (std::size_t i = 0; i < cells.size(); i += width_) {
      if (!is_node(cells[i]) || (i > 0 && std::get<Ordinal>(cells[i]) < std::get<Ordinal>(cells[i - width_])))
        return false;
    }
    return true;
  }
  // Whether a cell has the node that its column looked up last in this task, as most have with a giant component.
  bool repeats(const Cell* row, std::size_t i, std::span<Ordinal> last) const {
    const auto node = std::get<Ordinal>(row[i]);
    return i != columns_.labelled_cell && std::exchange(last[i], node) == node;
  }
  // Calls probe(wanted, node) for what a row needs beyond its first node's own and what is repeated, in the order of
  // the columns.
  template <class Probe>
  void for_each_probe(const Cell* row, bool ascending, std::span<Ordinal> last, const Probe& probe) const {
    for (std::size_t i = 0; i < width_; ++i) {
      if (!is_node(row[i]) || (ascending && row[i] == row[0]) || repeats(row, i, last)) continue;
      probe(NodeText::id, std::get<Ordinal>(row[i]));
      if (i == columns_.labelled_cell) probe(NodeText::label, std::get<Ordinal>(row[i]));
    }
  }

  void begin_join() {
    for (Worker& worker : workers_) worker.ids.reset();
    first_held_ = tasks_;
    held_.emplace(*context_, width_);
    join_.emplace(*context_, *store_, id_bytes_);
  }
  void hold(const Worker& own) {
    const bool ascending = ascends(own.cells);
    std::vector<Ordinal> last(width_, kNoOrdinal);
    holding_.run(own.task - first_held_, [&] {
      held_->push(own.cells);
      for (std::size_t i = 0; i < own.cells.size(); i += width_) {
        for_each_probe(&own.cells[i], ascending, last,
                       [&](NodeText wanted, Ordinal node) { join_->probe(wanted, node); });
      }
    });
  }
  void translate_held_tasks() {
    for (Worker& worker : workers_) worker.ids.reset();
    held_->finish();
    join_->join();
    tasks_ = first_held_;
    const auto take = [&](unsigned worker) {
      workers_[worker].task = tasks_++;
      return held_->take(workers_[worker].cells);
    };
    run_tasks(*context_, writer_->workers(), take, [&](unsigned worker) { translate(worker); });
    join_.reset();
  }

  // Takes what the join and the tables have for the rows from the cell `first` on. Returns where those rows end.
  std::size_t gather(Worker& own, std::size_t first, bool ascending) {
    if (tables_.empty() && !join_) return own.cells.size();
    const std::uint64_t turn = tables_.empty() ? own.task - first_held_ : own.task;
    gathering_.await(turn);
    for (own.gathered.clear(); first < own.cells.size(); first += width_) {
      if (own.gathered.bytes().size() >= kGatheredBytes) return first;
      const Cell* const row = &own.cells[first];
      if (join_)
        for_each_probe(row, ascending, own.last_gathered, [&](NodeText, Ordinal) {
          own.gathered.append(join_->front());
          join_->pop();
        });
      for (NodeTable::Reader& table : tables_) own.gathered.append(table.row(std::get<Ordinal>(row[0])));
    }
    gathering_.run(turn, [] {});
    return first;
  }

  void translate(unsigned worker) {
    Worker& own = workers_[worker];
    own.values.resize(columns_.names.size() - (plan_->options.positions ? 1 : 0));
    own.last_gathered.assign(width_, kNoOrdinal);
    own.last_filled.assign(width_, kNoOrdinal);
    own.last_ids.resize(width_);
    own.texts.resize(width_);
    IdCache& ids = ids_of(own);
    const bool ascending = ascends(own.cells);
    std::uint64_t row = own.task * kMaxBlockIds;
    std::size_t first = 0;
    do {
      const std::size_t end = gather(own, first, ascending);
      for (const char* gathered = own.gathered.bytes().data(); first < end; first += width_, ++row) {
        fill_values(own, &own.cells[first], ascending, gathered);
        sorter_ ? sort_row(worker, &own.cells[first], row) : writer_->add(worker, own.task, own.values);
      }
    } while (first < own.cells.size());
    if (!sorter_) writer_->end_task(worker, own.task);
    if (ids.fails()) cache_fails_ = true;
  }

  void fill_values(Worker& own, const Cell* row, bool ascending, const char*& gathered) const {
    Value* value = own.values.data();
    for (std::size_t i = 0; i < width_; ++i) {
      const auto* const node = std::get_if<Ordinal>(&row[i]);
      const bool is_first = ascending && node != nullptr && *node == std::get<Ordinal>(row[0]);
      if (const auto* count = std::get_if<std::uint64_t>(&row[i])) {
        *value++ = *count;
      } else if (node == nullptr) {
        *value++ = std::get<double>(row[i]);
      } else if (*node == kNoOrdinal) {
        *value++ = std::string_view();
      } else if (is_first) {
        *value++ = i == 0 ? own.ids->ascending().id(*node) : own.values[0];
      } else {
        if (!repeats(row, i, own.last_filled)) {
          own.last_ids[i] = kept(join_ ? PackedValues::unpack(gathered) : own.ids->id(*node), own.texts[i]);
        }
        *value++ = own.last_ids[i];
      }
      if (i != columns_.labelled_cell) continue;
      if (!is_node(row[i])) {
        *value++ = std::string_view();
      } else {
        *value++ = join_ && !is_first ? PackedValues::unpack(gathered) : Value(own.ids->label(*node));
      }
    }
    for (const NodeTable& table : plan_->tables) {
      table.unpack(gathered, value);
      value += table.columns().size();
    }
  }
  static Value kept(const Value& id, std::string& text) {
    const auto* name = std::get_if<std::string_view>(&id);
    return name != nullptr ? Value(std::string_view(text = *name)) : id;
  }

  void sort_row(unsigned worker, const Cell* row, std::uint64_t number) {
    const std::vector<Value>& values = workers_[worker].values;
    if (columns_.by_cell) return sorter_->add(worker, RowRank(row[*columns_.by_cell], number), values);
    const auto* text = std::get_if<std::string_view>(&values[columns_.by]);
    if (text != nullptr && !text->empty()) return sorter_->add(worker, *text, number, values);
    sorter_->add(worker, RowRank(values[columns_.by], number), values);
  }

  Context* context_;
  const Store* store_;
  const RowPlan* plan_;
  ResultColumns columns_;
  std::size_t width_;
  std::size_t task_cells_;
  Claim claim_;
  std::size_t memory_ = 0;    // what is elastic; a quarter of it is for the rows that wait
  std::size_t id_bytes_ = 0;  // of that, for the caches and then for the join

  std::optional<TopRows> top_;
  std::uint64_t offered_ = 0;
  Buffer<Cell> waiting_;
  std::size_t waiting_cells_ = 0;

  std::vector<Worker> workers_;
  std::uint64_t tasks_ = 0;
  std::vector<NodeTable::Reader> tables_;
  SliceOrder gathering_;

  std::atomic<bool> cache_fails_ = false;
  std::uint64_t first_held_ = 0;
  SliceOrder holding_;
  std::optional<CellSpool> held_;
  std::optional<IdJoin> join_;

  std::optional<RowSorter> sorter_;
  std::optional<BatchWriter> writer_;
};

RowTranslator::RowTranslator(Context& context, const Store& store, std::size_t memory, const RowLayout& layout,
                             const RowPlan& plan, RowSink& rows)
    : state_(std::make_unique<State>(context, store, memory, layout, plan, rows)) {}

RowTranslator::RowTranslator(Context& context, const Store& store, std::size_t memory,
                             const std::vector<std::string_view>& columns, RowSink& rows)
    : RowTranslator(context, store, memory, {columns}, plain_plan(), rows) {}

RowTranslator::~RowTranslator() = default;

void RowTranslator::add(std::span<const Cell> cells) { state_->add(cells); }
void RowTranslator::add_tasks(std::uint64_t first, std::uint64_t end, const FillTask& fill) {
  state_->add_tasks(first, end, fill);
}
TopRows* RowTranslator::top() { return state_->top(); }
void RowTranslator::finish() { state_->finish(); }

}  // namespace graphmill
