#pragma once

#include <nanobind/nanobind.h>
#include <unistd.h>

#include <exception>
#include <utility>

namespace seedwise::python {

/// Once the interpreter exits, it ends any daemon thread that asks for its lock by unwinding the thread's stack, which
/// through a destructor aborts the process. Such a thread is parked here instead, until the process is gone.
class Parking {
 public:
  template <class Call>
  static auto around(Call call) {
    Parking parking;
    auto result = call();
    parking.returned_ = true;
    return result;
  }

  [[noreturn]] static void park() {
    for (;;) pause();
  }

  Parking(const Parking&) = delete;
  Parking& operator=(const Parking&) = delete;

 private:
  Parking() = default;
  ~Parking() {
    if (!returned_ && std::uncaught_exceptions() == exceptions_) park();
  }

  bool returned_ = false;
  int exceptions_ = std::uncaught_exceptions();
};

/// Lets other Python threads run while it lives.
class Unlocked {
 public:
  Unlocked() : outer_(current_) { current_ = this; }
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked() {
    current_ = outer_;
    lock();
  }

  /// Calls into Python from this thread, whether or not it has given up the lock.
  template <class Call>
  static auto call_python(Call call) {
    struct Locked {
      Unlocked* unlocked;
      ~Locked() {
        if (unlocked != nullptr) PyEval_SaveThread();
        current_ = unlocked;
      }
    };
    if (current_ != nullptr) current_->lock();
    const Locked locked{std::exchange(current_, nullptr)};
    return Parking::around(call);
  }

 private:
  void lock() const {
    if (was_running_ && Py_IsInitialized() == 0) Parking::park();
    Parking::around([this] { return PyEval_RestoreThread(state_), true; });
  }

  static inline thread_local Unlocked* current_ = nullptr;  ///< Null while the thread has the lock.

  Unlocked* outer_;
  bool was_running_ = Py_IsInitialized() != 0;
  PyThreadState* state_ = PyEval_SaveThread();
};

template <class Work>
auto without_gil(Work work) {
  Unlocked unlocked;
  return work();
}

}  // namespace seedwise::python
