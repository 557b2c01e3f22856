// Stages that only arrange others.
#pragma once

#include <utility>

#include "backends/builtin/kernels.h"
#include "backends/builtin/stage.h"

namespace omnifft::builtin {

// Runs a stage at each index of an axis, and the stage for a remainder, if any, at the next. If
// it `looks_ahead`, each run is told where the next will be.
template <class T>
class Loop final : public Stage<T> {
 public:
  Loop(Axis axis, StagePtr<T> body, StagePtr<T> remainder = nullptr, bool looks_ahead = false)
      : axis_(axis),
        looks_ahead_(looks_ahead),
        count_(axis.n + (remainder ? 1 : 0)),
        body_(std::move(body)),
        remainder_(std::move(remainder)),
        scratch_each_(inner_scratch(1)) {}

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    const auto visit = [&](size_t i, T* scratch, size_t threads) {
      const T* from = in + i * axis_.in;
      T* to = out + i * axis_.out;
      Resources<T> share{scratch, threads, {}, resources.planes};
      if (looks_ahead_ && i + 1 < count_) share.upcoming = {from + axis_.in, to + axis_.out};
      (i < axis_.n ? body_ : remainder_)->run(from, to, share);
    };
    if (threads_here(resources.threads)) {
      share_out(count_, resources, scratch_each_, [&](size_t i, T* own) { visit(i, own, 1); });
    } else {
      for (size_t i = 0; i < count_; ++i) visit(i, resources.scratch, resources.threads);
    }
  }

  size_t scratch_size(size_t threads) const override {
    return threads_here(threads) ? std::min(threads, count_) * scratch_each_
                                 : inner_scratch(threads);
  }
  size_t tasks() const override { return std::max(count_, body_->tasks()); }
  std::string describe() const override { return body_->describe(); }

 private:
  // The outermost loop that divides evenly enough gets the threads: they then meet only once.
  bool threads_here(size_t threads) const {
    return threads == 1 || count_ % threads == 0 || count_ >= std::min(8 * threads, body_->tasks());
  }

  size_t inner_scratch(size_t threads) const {
    return std::max(body_->scratch_size(threads),
                    remainder_ ? remainder_->scratch_size(threads) : 0);
  }

  Axis axis_;
  bool looks_ahead_;
  size_t count_;
  StagePtr<T> body_, remainder_;
  size_t scratch_each_;
};

template <class T>
StagePtr<T> repeat(Axis axis, StagePtr<T> stage) {
  if (axis.n == 1) return stage;
  return std::make_unique<Loop<T>>(axis, std::move(stage));
}

// Covers an axis with the stages that make(piece) returns for pieces of at most `size` indices.
template <class T, class Make>
StagePtr<T> in_pieces(Axis axis, size_t size, bool looks_ahead, Make make) {
  if (size >= axis.n) return make(axis);
  size = std::max<size_t>(size, 1);
  const auto step = static_cast<ptrdiff_t>(size);
  const size_t left = axis.n % size;
  return std::make_unique<Loop<T>>(
      Axis{axis.n / size, axis.in * step, axis.out * step}, make(Axis{size, axis.in, axis.out}),
      left > 0 ? make(Axis{left, axis.in, axis.out}) : nullptr, looks_ahead);
}

// Where the first of two stages leaves its result.
enum class Via { output, input, scratch };

template <class T>
class Sequence final : public Stage<T> {
 public:
  Sequence(StagePtr<T> first, StagePtr<T> second, Via via = Via::output, size_t middle_size = 0)
      : first_(std::move(first)),
        second_(std::move(second)),
        via_(via),
        middle_size_(middle_size) {}

  void run(const T* in, T* out, const Resources<T>& resources) const override {
    T* middle = via_ == Via::output  ? out
                : via_ == Via::input ? const_cast<T*>(in)
                                     : resources.scratch;
    first_->run(in, middle, resources.after(middle_size_));
    second_->run(middle, out, resources.after(middle_size_));
  }

  size_t scratch_size(size_t threads) const override {
    return middle_size_ + std::max(first_->scratch_size(threads), second_->scratch_size(threads));
  }
  size_t tasks() const override { return std::min(first_->tasks(), second_->tasks()); }
  std::string describe() const override {
    return first_->describe() + ", then " + second_->describe();
  }

 private:
  StagePtr<T> first_, second_;
  Via via_;
  size_t middle_size_;
};

}  // namespace omnifft::builtin
