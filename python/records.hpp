#pragma once

#include <nanobind/nanobind.h>

#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "output/fields.hpp"

namespace seedwise::python {

namespace nb = nanobind;

/// The library's structs as dicts, and its enumerations as their names. A key that is absent or None leaves the field
/// at its default.

template <class T>
nb::object to_python(T value) {
  if constexpr (Record<T>) {
    nb::dict record;
    visit_fields(value,
                 [&](const char* name, auto& field, auto... /*use*/) { record[name] = to_python(std::move(field)); });
    return record;
  } else if constexpr (std::is_enum_v<T>) {
    return to_python(to_string(value));
  } else if constexpr (std::is_convertible_v<T, std::string_view>) {
    return nb::steal(PyUnicode_DecodeUTF8(value.data(), static_cast<Py_ssize_t>(value.size()), "surrogateescape"));
  } else if constexpr (OptionalRecord<T>) {
    return value ? to_python(*value) : nb::none();
  } else if constexpr (RecordList<T>) {
    nb::list records;
    for (auto& record : value) records.append(to_python(std::move(record)));
    return records;
  } else {
    return nb::cast(value);
  }
}

template <class T>
T from_python(nb::handle object);

template <class Enum>
Enum enum_named(const std::string& name) {
  if constexpr (std::is_same_v<Enum, Model>) return parse_model(name);
  if constexpr (std::is_same_v<Enum, Method>) return parse_method(name);
  if constexpr (std::is_same_v<Enum, Note::Level>) return name == "warning" ? Enum::warning : Enum::info;
  int index = 0;  // The other names come from the library itself.
  while (to_string(static_cast<Enum>(index)) != name) ++index;
  return static_cast<Enum>(index);
}

/// UTF-8, in which bytes that were no UTF-8 in a file are again what they were.
inline std::string bytes_of(nb::handle text) {
  nb::object bytes = nb::steal(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogateescape"));
  if (!bytes.is_valid()) {
    PyErr_Clear();
    bytes = nb::steal(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "backslashreplace"));
  }
  if (bytes.is_valid()) return {PyBytes_AsString(bytes.ptr()), static_cast<std::size_t>(PyBytes_Size(bytes.ptr()))};
  PyErr_Clear();
  throw nb::cast_error();
}

template <class T>
void read_field(nb::handle record, const char* name, T& field) {
  const nb::object value = record.attr("get")(name);
  try {
    if (!value.is_none()) field = from_python<T>(value);
  } catch (const nb::cast_error&) {
    constexpr bool kIsCount = std::is_unsigned_v<T> || std::is_same_v<T, std::optional<std::size_t>> ||
                              std::is_same_v<T, std::optional<std::uint32_t>>;
    throw InputError(std::string(name) + " cannot be " + bytes_of(nb::repr(value)) + "." +
                     (kIsCount && !std::is_same_v<T, bool> ? "\nGive a whole number of 0 or more." : ""));
  }
}

template <class T>
T from_python(nb::handle object) {
  T value{};
  if constexpr (Record<T>) {
    visit_fields(value, [&](const char* name, auto& field, auto... /*use*/) { read_field(object, name, field); });
  } else if constexpr (std::is_enum_v<T>) {
    value = enum_named<T>(bytes_of(object));
  } else if constexpr (std::is_same_v<T, std::string>) {
    value = bytes_of(object);
  } else if constexpr (OptionalRecord<T>) {
    value = from_python<typename T::value_type>(object);
  } else if constexpr (RecordList<T>) {
    for (const nb::handle record : object) value.push_back(from_python<typename T::value_type>(record));
  } else {
    value = nb::cast<T>(object);
  }
  return value;
}

}  // namespace seedwise::python
