#include "core/labels.hpp"

#include <bit>
#include <cstring>

namespace decrema::bindings {
namespace {

std::uint32_t tag_of(std::int64_t hash) {
  const std::uint64_t mixed = static_cast<std::uint64_t>(hash) * 0x9E3779B97F4A7C15;
  return static_cast<std::uint32_t>((mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93 >> 32);
}

Index fail_unless_pending(PyObject* expected) {
  if (!PyErr_ExceptionMatches(expected)) throw nb::python_error();
  PyErr_Clear();
  return none;
}

bool equals_itself(nb::handle label) {
  const nb::object equal = nb::steal(PyObject_RichCompare(label.ptr(), label.ptr(), Py_EQ));
  const int truth = equal.is_valid() ? PyObject_IsTrue(equal.ptr()) : -1;
  if (truth < 0) fail_unless_pending(PyExc_TypeError);
  return truth > 0;
}

}  // namespace

Labels::Labels(Index count, nb::handle source) {
  if (PyLong_Check(source.ptr())) {
    first_ = nb::cast<std::int64_t>(source);
    counted_ = count;
    return;
  }
  if (PyList_Check(source.ptr())) {
    for (const nb::handle label : nb::tuple(source)) {
      const Py_hash_t hash = PyObject_Hash(label.ptr());
      if (hash == -1) throw nb::python_error();
      objects_.push_back(nb::borrow(label));
      tags_.push_back(tag_of(hash));
    }
  } else {
    const auto numbers = nb::cast<Vector<std::int64_t>>(source);
    numbers_.assign(numbers.data(), numbers.data() + numbers.size());
    for (const std::int64_t number : numbers_) tags_.push_back(tag_of(number));
  }
  if (tags_.size() != count) throw InvalidInput("the labels do not fit the graph");
  fill_slots();
}

void Labels::fill_slots() {
  slots_.assign(std::bit_ceil(tags_.size() * 3 / 2 + 2), {});
  for (Index k = 0; k < tags_.size(); ++k) {
    if (k + 16 < tags_.size()) prefetch(&slots_[tags_[k + 16] & (slots_.size() - 1)]);
    enter(counted_ + k);
  }
}

void Labels::enter(Index index) {
  const std::uint32_t tag = tags_[index - counted_];
  std::size_t at = tag;
  while (slots_[at &= slots_.size() - 1].index != none) ++at;
  slots_[at] = {tag, index};
}

Index Labels::search(nb::handle label) const {
  if (first_object() > 0)
    if (const Index index = find_number(label); index != none) return index;
  return objects_.empty() ? none : find_object(label);
}

// As in a dict, anything equal to an integer names it: 3.0, or a NumPy scalar.
Index Labels::find_number(nb::handle label) const {
  nb::object whole;
  if (!PyLong_Check(label.ptr())) {
    if (!PyNumber_Check(label.ptr())) return none;
    whole = nb::steal(PyNumber_Long(label.ptr()));
    if (!whole) return fail_unless_pending(PyExc_Exception);
    if (!whole.equal(label)) return none;
    label = whole;
  }
  int overflow;
  const std::int64_t number = PyLong_AsLongLongAndOverflow(label.ptr(), &overflow);
  if (overflow) return none;
  const auto offset = static_cast<std::uint64_t>(number) - static_cast<std::uint64_t>(first_);
  if (offset < counted_) return static_cast<Index>(offset);
  if (numbers_.empty()) return none;
  const std::uint32_t tag = tag_of(number);
  for (std::size_t at = tag;; ++at) {
    const Slot slot = slots_[at &= slots_.size() - 1];
    if (slot.index == none || (slot.tag == tag && slot.index < first_object() &&
                               numbers_[slot.index - counted_] == number))
      return slot.index;
  }
}

Index Labels::find_object(nb::handle label) const {
  const Py_hash_t hash = PyObject_Hash(label.ptr());
  if (hash == -1) return fail_unless_pending(PyExc_TypeError);
  const std::uint32_t tag = tag_of(hash);
  for (std::size_t at = tag;;) {
    const Slot slot = slots_[at++ & (slots_.size() - 1)];
    if (slot.index == none) return none;
    if (slot.tag != tag || slot.index < first_object()) continue;
    const std::uint64_t version = version_;
    const int equal = PyObject_RichCompareBool(label_of(slot.index).ptr(), label.ptr(), Py_EQ);
    if (equal < 0) return fail_unless_pending(PyExc_TypeError);
    if (version != version_)
      at = tag;  // the comparison let someone change the table
    else if (equal)
      return slot.index;
  }
}

nb::object Labels::label_of(Index index) const {
  if (index < counted_) return nb::int_(first_ + index);
  if (index < first_object()) return nb::int_(numbers_[index - counted_]);
  if (index >= count()) raise_error("NodeNotFound", "the addition of a node has been undone");
  return objects_[index - first_object()];
}

nb::list Labels::labels_of(std::span<const Index> indices) const {
  // Making a list can start the collector, whose finalisers could change what `indices` points at.
  const std::vector<Index> own(indices.begin(), indices.end());
  const auto list = nb::steal<nb::list>(PyList_New(static_cast<Py_ssize_t>(own.size())));
  if (!list.is_valid()) throw nb::python_error();
  for (std::size_t i = 0; i < own.size(); ++i)
    PyList_SET_ITEM(list.ptr(), static_cast<Py_ssize_t>(i), label_of(own[i]).release().ptr());
  return list;
}

std::string Labels::show(nb::handle label) {
  return nb::bytes(nb::repr(label).attr("encode")("utf-8", "backslashreplace")).c_str();
}

void Labels::refuse(nb::handle label) {
  raise_error("NodeNotFound", "node " + show(label) + " is not in the graph");
}

// None is the queries' "no such node", and NaN could never be found again.
Labels::Fresh::Fresh(nb::handle given) : label(nb::borrow(given)) {
  const Py_hash_t hash = PyObject_Hash(given.ptr());
  if (hash == -1) fail_unless_pending(PyExc_TypeError);
  if (hash == -1 || given.is_none() || !equals_itself(given))
    raise_error("InvalidInput",
                "a node label must be hashable, and not None or NaN, but got " + show(given));
  tag = tag_of(hash);
  if (PyIndex_Check(given.ptr()) && std::strncmp(Py_TYPE(given.ptr())->tp_name, "numpy.", 6) == 0)
    label = nb::int_(given);
}

void Labels::add(const Fresh& fresh) {
  ++version_;
  if (tags_.empty() && PyLong_CheckExact(fresh.label.ptr())) {
    int overflow;
    const std::int64_t number = PyLong_AsLongLongAndOverflow(fresh.label.ptr(), &overflow);
    if (!overflow && number == first_ + counted_) return void(++counted_);
  }
  objects_.push_back(fresh.label);
  tags_.push_back(fresh.tag);
  tags_.size() * 3 / 2 + 2 > slots_.size() ? fill_slots() : enter(count() - 1);
}

// The latest label to enter the table is in no other's way, so its slot can just be emptied.
std::vector<nb::object> Labels::keep_first(Index kept) noexcept {
  std::vector<nb::object> dropped;
  for (; count() > kept; ++version_) {
    if (objects_.empty()) {
      --counted_;
      continue;
    }
    std::size_t at = tags_.back();
    while (slots_[at &= slots_.size() - 1].index != count() - 1) ++at;
    slots_[at] = {};
    try {
      dropped.push_back(std::move(objects_.back()));
    } catch (const std::bad_alloc&) {
      objects_.back().release();  // better lost than finalised now
    }
    objects_.pop_back();
    tags_.pop_back();
  }
  return dropped;
}

}  // namespace decrema::bindings
