// A graph as Python holds it: with its labels, and rules for who may use it when.
//
// Short calls hold the GIL throughout. Array calls release it, so they leave word here, and a call
// that would collide with one is refused. These fields are touched only with the GIL held.
#pragma once

#include <memory>

#include "core/labels.hpp"
#include "graph.hpp"

namespace decrema::bindings {

class SharedGraph {
 public:
  SharedGraph(std::unique_ptr<Graph> graph, Labels names)
      : labels(std::move(names)), graph_(std::move(graph)) {}

  // The reference is good until Python code next runs.
  Graph& read() {
    if (state_ != State::ready) [[unlikely]]
      raise_error("GraphUnavailable",
                  state_ == State::changing
                      ? "the graph is being changed by another thread"
                      : "the graph ran out of memory in the middle of a removal, and is unusable");
    return *graph_;
  }

  Graph& write() {
    if (readers_ > 0) raise_error("GraphUnavailable", "the graph is being read by another thread");
    return read();
  }

  // Runs `work(graph)`, which may release the GIL, with no change in between.
  template <class Work>
  auto reading(Work work) {
    const Graph& graph = read();
    struct Leave {
      int& readers;
      ~Leave() { --readers; }
    } leave{++readers_};
    return work(graph);
  }

  // Runs `work(graph)`, which may release the GIL, with no other call in between. A Python error,
  // such as Ctrl-C, arises between removals. Any other leaves one half done.
  template <class Work>
  void changing(Work work) {
    Graph& graph = write();
    prepare_to_throw();
    state_ = State::changing;
    try {
      work(graph);
    } catch (const nb::python_error&) {
      state_ = State::ready;
      throw;
    } catch (...) {
      state_ = State::broken;
      throw;
    }
    state_ = State::ready;
  }

  bool is_broken() const { return state_ == State::broken; }

  Labels labels;

 private:
  enum class State { ready, changing, broken };

  std::unique_ptr<Graph> graph_;
  State state_ = State::ready;
  int readers_ = 0;
};

using GraphClass = nb::class_<SharedGraph>;

void bind_scalar_calls(GraphClass& graph);
void bind_array_calls(GraphClass& graph);
void bind_inspection(GraphClass& graph);

}  // namespace decrema::bindings
