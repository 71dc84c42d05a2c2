#include "unpacking.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include <algorithm>

#include "io/container/archive.hpp"
#include "records.hpp"

namespace seedwise::python {
namespace {

/// The library's stream, as Python sees it.
struct Packed {
  io::Stream* stream;        ///< Null once the archive is gone.
  std::exception_ptr fault;  ///< What the stream threw. Python's modules may swallow it, or raise another.

  nb::bytes read(std::size_t size) {
    std::string block(stream == nullptr ? 0 : size, '\0');
    try {
      if (stream != nullptr) block.resize(stream->read(block.data(), size));
    } catch (...) {
      fault = std::current_exception();
      throw;
    }
    return nb::bytes(block.data(), block.size());
  }
};

class PythonArchive : public io::Archive {
 public:
  PythonArchive(io::Packing packing, io::Stream& stream) {
    const nb::gil_scoped_acquire lock;
    nb::object packed = nb::cast(Packed{&stream, nullptr});
    packed_ = nb::inst_ptr<Packed>(packed);
    archive_ = nb::module_::import_("seedwise._unpacking").attr("Archive")(to_string(packing), packed);
  }
  PythonArchive(const PythonArchive&) = delete;
  PythonArchive& operator=(const PythonArchive&) = delete;
  ~PythonArchive() override {
    const nb::gil_scoped_acquire lock;
    packed_->stream = nullptr;
    archive_.reset();
  }

  std::optional<std::string> next() override {
    const nb::gil_scoped_acquire lock;
    const nb::object name = call("next");
    return name.is_none() ? std::nullopt : std::optional(bytes_of(name));
  }

  std::size_t read(char* into, std::size_t size) override {
    const nb::gil_scoped_acquire lock;
    const auto block = nb::cast<nb::bytes>(call("read", size));
    return std::string_view(block.c_str(), block.size()).copy(into, size);
  }

 private:
  nb::object call(const char* method, auto... arguments) {
    try {
      nb::object result = archive_.attr(method)(arguments...);
      if (packed_->fault) std::rethrow_exception(packed_->fault);
      return result;
    } catch (const nb::python_error& error) {
      if (packed_->fault) std::rethrow_exception(packed_->fault);
      if (!error.matches(PyExc_Exception) || error.matches(PyExc_MemoryError)) throw;
      const std::string cause = bytes_of(nb::str(error.value()));
      if (error.matches(PyExc_ImportError)) throw InputError(cause);
      throw io::DamagedArchive{cause.substr(0, cause.find('\n'))};
    }
  }

  Packed* packed_;  // The archive holds it.
  nb::object archive_;
};

std::unique_ptr<io::Archive> open_in_python(io::Packing packing, io::Stream& stream) {
  return std::make_unique<PythonArchive>(packing, stream);
}

}  // namespace

void bind_unpacking(nb::module_& module) {
  nb::class_<Packed>(module, "Packed")
      .def("read", &Packed::read)
      .def("size", [](const Packed& packed) { return packed.stream != nullptr ? packed.stream->size() : std::nullopt; })
      .def("seek", [](Packed& packed, std::uint64_t place) {
        if (packed.stream != nullptr) packed.stream->seek(place);
      });
  module.def("unpack_all_in_python", [](bool all) { io::use_stand_in(open_in_python, all); });
  io::use_stand_in(open_in_python);
}

}  // namespace seedwise::python
