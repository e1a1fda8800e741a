// Threads and interrupts. Threads live only within one run(), so a forked R process stays safe.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <new>
#include <stdexcept>
#include <thread>

#include "core/base/runner.h"

namespace roguetail {

class ThreadRunner final : public Runner {
 public:
  // Called on the creating thread alone, with the share of the run that is done. It throws to stop.
  using Watch = std::function<void(double done)>;

  ThreadRunner(int threads, Watch watch) : threads_(threads), watch_(std::move(watch)) {}

  int workers() const override { return threads_; }

  void run(Index tasks, const Step& work, const Step& merge) override {
    tasks_ = tasks;
    next_ = merged_ = 0;
    if (threads_ == 1) {
      return Runner::run(tasks, work, [&](Index task, int worker) {
        merge(task, worker);
        ++merged_;
      });
    }
    rethrow_ = nullptr;
    run_on_threads(work, merge);
    if (rethrow_) rethrow_();
  }

  void check() override {
    if (threads_ > 1) {
      if (stopped_) throw Stopped();
    } else if (Clock::now() - watched_ > kPeriod) {
      watch_(real(merged_) / real(tasks_));
      watched_ = Clock::now();
    }
  }

 private:
  using Clock = std::chrono::steady_clock;
  struct Stopped : std::exception {};
  static constexpr std::chrono::milliseconds kPeriod{50};

  // However its scope ends, its threads have ended.
  struct Crew {
    ThreadRunner& runner;
    std::vector<std::thread> threads;
    ~Crew() {
      runner.stop(nullptr);
      for (std::thread& thread : threads) thread.join();
      runner.stopped_ = false;
    }
  };

  void run_on_threads(const Step& work, const Step& merge) {
    Crew crew{*this, {}};
    for (int worker = 0; worker < std::min<Index>(threads_, tasks_); ++worker) {
      crew.threads.emplace_back([&, worker] { serve_or_stop(worker, work, merge); });
    }
    while (!wait_for_end()) watch_(real(merged_) / real(tasks_));
  }

  // Failures are copied by type. A std::exception_ptr is lost, or aborts R, where we are built with
  // libc++ and R has loaded libstdc++.
  void serve_or_stop(int worker, const Step& work, const Step& merge) {
    try {
      serve(worker, work, merge);
    } catch (const Error& error) {
      stop([error] { throw Error(error); });
    } catch (const std::bad_alloc&) {
      stop([] { throw std::bad_alloc(); });
    } catch (const std::length_error& error) {
      stop([error] { throw std::length_error(error); });
    } catch (const std::exception& error) {
      stop([text = std::string(error.what())] { throw std::runtime_error(text); });
    }
  }

  void serve(int worker, const Step& work, const Step& merge) {
    for (Index task = next_++; task < tasks_; task = next_++) {
      work(task, worker);
      std::unique_lock<std::mutex> lock(mutex_);
      turn_.wait(lock, [&] { return stopped_ || merged_ == task; });
      if (stopped_) return;
      merge(task, worker);
      if (++merged_ == tasks_) end_.notify_all();
      turn_.notify_all();
    }
  }

  bool wait_for_end() {
    std::unique_lock<std::mutex> lock(mutex_);
    return end_.wait_for(lock, kPeriod, [&] { return stopped_ || merged_ == tasks_; });
  }

  // Stops everyone. Only the first reason is kept for the creating thread.
  void stop(std::function<void()> rethrow) {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (!stopped_) rethrow_ = std::move(rethrow);
    stopped_ = true;
    turn_.notify_all();
    end_.notify_all();
  }

  int threads_;
  Watch watch_;
  Index tasks_ = 1;
  std::atomic<Index> next_{0};
  std::atomic<Index> merged_{0};
  std::atomic<bool> stopped_{false};
  std::function<void()> rethrow_;
  std::mutex mutex_;
  std::condition_variable turn_;
  std::condition_variable end_;
  Clock::time_point watched_ = Clock::now();
};

}  // namespace roguetail
