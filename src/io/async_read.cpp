#include "io/async_read.hpp"

#include <future>

#include "io/threads.hpp"

namespace graphmill {

struct AsyncRead::State {
  State(Context& owner, std::size_t capacity, TransferBuffer::Length length)
      : context(owner), buffer(owner, capacity, length) {}
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() { abandon(); }

  [[nodiscard]] Bytes read() const { return source->read(context, offset, size, buffer.span()); }

  void abandon() {
    if (in_flight.valid()) std::exchange(in_flight, {}).wait();
  }

  Context& context;
  TransferBuffer buffer;
  const Readable* source = nullptr;
  std::uint64_t offset = 0;
  std::size_t size = 0;
  std::future<Bytes> in_flight;
};

AsyncRead::AsyncRead(Context& context, std::size_t capacity, TransferBuffer::Length length)
    : state_(std::make_unique<State>(context, capacity, length)) {}

AsyncRead::AsyncRead(AsyncRead&& other) noexcept = default;
AsyncRead& AsyncRead::operator=(AsyncRead&& other) noexcept = default;
AsyncRead::~AsyncRead() = default;

void AsyncRead::start(const Readable& source, std::uint64_t offset, std::size_t size) {
  State& state = *state_;
  state.abandon();
  state.source = &source;
  state.offset = offset;
  state.size = size;
  if (!state.context.direct_io()) {
    source.read_ahead(offset, size);
    return;
  }
  const auto task = std::make_shared<std::packaged_task<Bytes()>>([&state] { return state.read(); });
  state.in_flight = task->get_future();
  state.context.background_reads().submit([task] { (*task)(); });
}

std::size_t AsyncRead::capacity() const { return state_->buffer.capacity(); }

Bytes AsyncRead::finish() { return state_->in_flight.valid() ? state_->in_flight.get() : state_->read(); }

}  // namespace graphmill
