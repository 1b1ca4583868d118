#include "core/methods.hpp"

#include <deque>

namespace decrema::bindings {
namespace {

// Descriptors point into their definitions for as long as the process lives.
template <class T>
T* kept(T definition) {
  static auto* all = new std::deque<T>;
  return &all->emplace_back(std::move(definition));
}

void install(nb::handle type, const char* name, PyObject* descriptor) {
  if (!descriptor) throw nb::python_error();
  type.attr(name) = nb::steal(descriptor);
}

PyTypeObject* as_type(nb::handle type) { return reinterpret_cast<PyTypeObject*>(type.ptr()); }

}  // namespace

void restore_thrown() noexcept {
  try {
    try {
      throw;
    } catch (const InvalidInput& error) {
      set_error("InvalidInput", error.what());
    } catch (const BrokenInvariant& error) {
      set_error("DecremaError", error.what());
    }
  } catch (nb::python_error& error) {
    error.restore();
  } catch (const nb::builtin_exception& error) {
    PyErr_SetString(PyExc_TypeError, error.what());
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
}

void Signature::arrange(PyObject* const* given, std::size_t count, PyObject* keywords,
                        PyObject** out) const {
  const std::size_t arity = parameters.size();
  const auto refuse = [&](const char* format, auto... details) {
    PyErr_Format(PyExc_TypeError, format, name, details...);
    throw nb::python_error();
  };
  if (count > arity) refuse("%s() takes at most %zu arguments, but %zu were given", arity, count);
  for (std::size_t i = 0; i < arity; ++i) out[i] = i < count ? given[i] : nullptr;
  for (Py_ssize_t k = 0; keywords && k < PyTuple_GET_SIZE(keywords); ++k) {
    PyObject* keyword = PyTuple_GET_ITEM(keywords, k);
    std::size_t i = 0;
    while (i < arity && PyUnicode_CompareWithASCIIString(keyword, parameters[i]) != 0) ++i;
    if (i == arity) refuse("%s() got an unexpected keyword argument %R", keyword);
    if (out[i]) refuse("%s() got multiple values for argument %R", keyword);
    out[i] = given[count + static_cast<std::size_t>(k)];
  }
  for (std::size_t i = 0; i < arity; ++i) {
    if (!out[i] && i < required) refuse("%s() is missing its argument '%s'", parameters[i]);
    if (!out[i]) out[i] = Py_None;
  }
}

void install_method(nb::handle type, const Signature& signature, void (*function)(),
                    const char* doc) {
  std::string text = std::string(signature.name) + "($self, /";
  for (std::size_t i = 0; i < signature.parameters.size(); ++i)
    text += std::string(", ") + signature.parameters[i] + (i < signature.required ? "" : "=None");
  PyMethodDef* method =
      kept(PyMethodDef{signature.name, reinterpret_cast<PyCFunction>(function),
                       METH_FASTCALL | METH_KEYWORDS, kept(text + ")\n--\n\n" + doc)->c_str()});
  install(type, signature.name, PyDescr_NewMethod(as_type(type), method));
}

void install_property(nb::handle type, const char* name, getter get, const char* doc) {
  install(type, name,
          PyDescr_NewGetSet(as_type(type), kept(PyGetSetDef{name, get, nullptr, doc, nullptr})));
}

}  // namespace decrema::bindings
