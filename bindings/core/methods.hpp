// The Python object of a graph, and two ways to give it methods.
//
// It is a plain CPython type, and its scalar calls are plain descriptors, since nanobind's dispatch
// would cost as much as a query. It also keeps `object.__new__`, which old pickles call.
#pragma once

#include <array>
#include <utility>

#include "core/shared_graph.hpp"

namespace decrema::bindings {

struct GraphObject {
  PyObject_HEAD SharedGraph* graph;  // null until it is started
};

inline PyTypeObject* graph_type;

inline SharedGraph& graph_of(PyObject* self) {
  SharedGraph* graph = reinterpret_cast<GraphObject*>(self)->graph;
  if (!graph) [[unlikely]]
    throw nb::type_error("this graph has not been initialised");
  return *graph;
}

inline GraphObject& as_graph_object(nb::handle self) {
  if (!PyObject_TypeCheck(self.ptr(), graph_type)) throw nb::type_error("expected a graph");
  return *reinterpret_cast<GraphObject*>(self.ptr());
}

// A private method, whose arguments nanobind converts.
template <class Result, class... Arguments, class... Names>
void def_private(nb::handle type, const char* name, Result (*call)(SharedGraph&, Arguments...),
                 const Names&... names) {
  nb::cpp_function_def(
      [call](nb::handle self, Arguments... arguments) {
        as_graph_object(self);
        return call(graph_of(self.ptr()), std::forward<Arguments>(arguments)...);
      },
      nb::scope(type), nb::name(name), nb::is_method(), names...);
}

inline PyObject* to_python(bool value) { return Py_NewRef(value ? Py_True : Py_False); }
inline PyObject* to_python(Index value) { return PyLong_FromLongLong(value); }
inline PyObject* to_python(std::uint64_t value) { return PyLong_FromUnsignedLongLong(value); }
inline PyObject* to_python(double value) { return PyFloat_FromDouble(value); }
inline PyObject* to_python(nb::object value) { return value.release().ptr(); }

void restore_thrown() noexcept;  // as the pending Python exception

template <class Call>
PyObject* guarded(Call call) noexcept {
  try {
    return to_python(call());
  } catch (...) {
    restore_thrown();
    return nullptr;
  }
}

struct Signature {
  const char* name;
  std::vector<const char*> parameters;
  std::size_t required;  // the others default to None

  // Puts the arguments of a vectorcall in order, or throws a TypeError.
  void arrange(PyObject* const* given, std::size_t count, PyObject* keywords, PyObject** out) const;
};

void install_method(nb::handle type, const Signature& signature, void (*function)(),
                    const char* doc);
void install_property(nb::handle type, const char* name, getter get, const char* doc);

template <auto call>
struct Method;

template <class Result, class... Handles, Result (*call)(SharedGraph&, Handles...)>
struct Method<call> {
  static constexpr std::size_t arity = sizeof...(Handles);
  static inline Signature signature;

  static PyObject* run(PyObject* self, PyObject* const* given, Py_ssize_t count,
                       PyObject* keywords) noexcept {
    return guarded([&] {
      return with(self, given, static_cast<std::size_t>(count), keywords,
                  std::make_index_sequence<arity>());
    });
  }

  template <std::size_t... k>
  static Result with(PyObject* self, PyObject* const* given, std::size_t count, PyObject* keywords,
                     std::index_sequence<k...>) {
    PyObject* arranged[arity + 1];
    if (count != arity || keywords) [[unlikely]] {
      signature.arrange(given, count, keywords, arranged);
      given = arranged;
    }
    return call(graph_of(self), nb::handle(given[k])...);
  }
};

// A public method that takes its arguments as they come. The last `optional` may be left out.
template <auto call>
void def(nb::handle type, const char* name, std::vector<const char*> parameters, const char* doc,
         std::size_t optional = 0) {
  DECREMA_CHECK(parameters.size() == Method<call>::arity);
  Method<call>::signature = {name, std::move(parameters), Method<call>::arity - optional};
  install_method(type, Method<call>::signature, reinterpret_cast<void (*)()>(Method<call>::run),
                 doc);
}

template <auto read>
void def_property(nb::handle type, const char* name, const char* doc) {
  const getter get = [](PyObject* self, void*) noexcept {
    return guarded([&] { return read(graph_of(self).read()); });
  };
  install_property(type, name, get, doc);
}

}  // namespace decrema::bindings
