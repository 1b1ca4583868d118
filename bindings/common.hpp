// Conversions that every extension module needs: arrays, errors and the GIL.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "division/regions.hpp"
#include "support/base.hpp"
#include "support/first_throw.hpp"

namespace decrema::bindings {

namespace nb = nanobind;

template <class T>
using Array = nb::ndarray<nb::numpy, T>;
template <class T>
using Vector = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
template <class T>
using Pairs = nb::ndarray<const T, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;

// Sets the class of decrema.errors with that name as the pending Python exception.
inline void set_error(const char* name, const char* message) {
  PyErr_SetString(nb::module_::import_("decrema.errors").attr(name).ptr(), message);
}

[[noreturn]] inline void raise_error(const char* name, const std::string& message) {
  set_error(name, message.c_str());
  throw nb::python_error();
}

template <class Work>
auto without_gil(Work work) {
  prepare_to_throw();
  nb::gil_scoped_release released;
  return work();
}

inline void translate_errors() {
  prepare_to_throw();
  nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
    try {
      std::rethrow_exception(thrown);
    } catch (const InvalidInput& error) {
      set_error("InvalidInput", error.what());
    } catch (const BrokenInvariant& error) {
      set_error("DecremaError", error.what());
    }
  });
}

// nanobind's own conversions to containers end the process if memory runs out.
template <class T>
std::vector<T> to_vector(const nb::sequence& items) {
  std::vector<T> values;
  for (const nb::handle item : items)
    if (!nb::try_cast(item, values.emplace_back()))
      throw nb::type_error("an item of the sequence has the wrong type");
  return values;
}

// Hands the vector to NumPy without a copy, as elements of type T. `none` reads as -1.
template <class T, class Stored>
Array<T> to_numpy(std::vector<Stored> values, std::initializer_list<std::size_t> shape) {
  static_assert(sizeof(T) == sizeof(Stored));
  auto kept = std::make_unique<std::vector<Stored>>(std::move(values));
  nb::capsule owner(kept.get(),
                    [](void* held) noexcept { delete static_cast<std::vector<Stored>*>(held); });
  return {kept.release()->data(), shape, owner};
}

template <class T, class Stored>
Array<T> to_numpy(std::vector<Stored> values) {
  const std::size_t size = values.size();
  return to_numpy<T>(std::move(values), {size});
}

inline Array<std::int32_t> to_numpy_pairs(std::span<const Edge> edges) {
  const auto* ends = reinterpret_cast<const Index*>(edges.data());
  return to_numpy<std::int32_t>(std::vector(ends, ends + 2 * edges.size()), {edges.size(), 2});
}

inline void check_size(std::size_t num_nodes, std::size_t num_edges) {
  if (num_nodes > max_nodes || num_edges > max_edges)
    throw InvalidInput("a graph may have at most " + std::to_string(max_nodes) + " nodes and " +
                       std::to_string(max_edges) + " edges");
}

// The rows as edges, after checking the limits and that each end is a node.
inline std::span<const Edge> checked_edges(std::size_t num_nodes, const Pairs<std::int32_t>& rows) {
  check_size(num_nodes, rows.shape(0));
  const std::span edges(reinterpret_cast<const Edge*>(rows.data()), rows.shape(0));
  for (const Edge& edge : edges)
    if (edge.u >= num_nodes || edge.v >= num_nodes)
      throw InvalidInput("edge " + std::to_string(&edge - edges.data()) +
                         " has an end that is not a node");
  return edges;
}

inline Nesting to_nesting(const nb::sequence& levels) {
  Nesting nesting;
  for (const auto& level : to_vector<Vector<std::int32_t>>(levels))
    nesting.emplace_back(level.data(), level.data() + level.size());
  return nesting;
}

}  // namespace decrema::bindings
