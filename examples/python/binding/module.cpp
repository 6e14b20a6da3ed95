// The native half of the Python package. The classes that users see are in ../ono.

#include <exception>
#include <stdexcept>
#include <string>

#include <ono/io/read_samples.hpp>

#include "sea.hpp"

namespace binding {
namespace {

/// The name of a file in a message need not be UTF-8.
nb::object text(const std::string& bytes) {
  return nb::steal(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

template <class... Fields>
void raise(const char* kind, const std::exception& error, const Fields&... fields) {
  const std::string message = error.what();
  const nb::object made =
      nb::module_::import_("ono.errors")
          .attr("from_native")(kind,
                               text(message.substr(message.starts_with("ono: ") ? message.find(' ') + 1 : 0)),
                               fields...);
  PyErr_SetObject(made.type().ptr(), made.ptr());
}

void raise_step_error(const char* kind, const ono::StepError& error) {
  raise(kind, error, static_cast<int>(error.reason()), text(error.cause()), error.time(),
        error.suggested_step(), error.resolved_until());
}

void translate(const std::exception_ptr& thrown, void*) {
  try {
    std::rethrow_exception(thrown);
  } catch (const ono::PredictionError& error) {
    raise("PredictionError", error, static_cast<int>(error.reason()), text(error.cause()), error.attainable(),
          ono::Solution(error.solution()), ono::Prediction(error.prediction()));
  } catch (const ono::AccuracyError& error) {
    raise("AccuracyError", error, static_cast<int>(error.reason()), text(error.cause()), error.attainable(),
          ono::Solution(error.solution()));
  } catch (const ono::TermError& error) {
    try {
      std::rethrow_if_nested(error);
      raise_step_error("TermError", error);
    } catch (nb::python_error& own) {
      own.restore();
    } catch (const std::exception&) {
      raise_step_error("TermError", error);
    }
  } catch (const ono::StepError& error) {
    raise_step_error("ConvergenceError", error);
  } catch (const ono::NoColumnError& error) {
    raise("NoColumnError", error);
  } catch (const std::invalid_argument& error) {
    raise("ValueError", error);
  }
}

auto reading_of(const ono::Reading& reading) {
  nb::list warnings;
  for (const std::string& warning : reading.warnings) {
    warnings.append(text(warning));
  }
  const ono::Samples& samples = reading.samples;
  return nb::make_tuple(vector_of(samples.x), vector_of(samples.u), samples.spread, text(reading.assumed),
                        warnings, reading.level, reading.origin, text(reading.x_name), text(reading.u_name));
}

void add_readers(nb::module_& module) {
  using ono::ReadOptions;
  nb::class_<ReadOptions>(module, "ReadOptions")
      .def(nb::init<>())
      .def_rw("columns", &ReadOptions::columns)
      .def_rw("block", &ReadOptions::block)
      .def_rw("skip_missing", &ReadOptions::skip_missing)
      .def_rw("markers", &ReadOptions::markers)
      .def_rw("level", &ReadOptions::level)
      .def_rw("find_level", &ReadOptions::find_level)
      .def_rw("taper", &ReadOptions::taper)
      .def_rw("spacing", &ReadOptions::spacing);
  module.def("read_table", [](const std::filesystem::path& path, ReadOptions options, int time_format,
                              std::size_t least_rows, bool as_record) {
    options.time_format = static_cast<ono::TimeFormat>(time_format);
    return reading_of(without_gil([&] {
      return as_record ? ono::read_record(path, options) : ono::read_table(path, options, least_rows);
    }));
  });
  module.def("read_transect", [](const std::filesystem::path& path, const std::string& columns) {
    return reading_of(ono::read_transect(path, columns));
  });
  module.def("read_current", [](const std::filesystem::path& path, const std::string& columns) {
    return reading_of(ono::read_current(path, columns));
  });
  module.def("uncertainty", [](nb::handle samples) {
    return std::get<ono::Samples>(function_or_samples(samples)).uncertainty();
  });
}

}  // namespace
}  // namespace binding

// The second macro expands the name, which CMake gives.
#define ONO_DEFINE_MODULE(name) NB_MODULE(name, module)

ONO_DEFINE_MODULE(ONO_MODULE) {
  nanobind::set_leak_warnings(false);  // A user's function may hold on to an equation that holds it.
  nanobind::register_exception_translator(&binding::translate);
  module.attr("version") = ONO_VERSION_STRING;
  binding::add_equations(module);
  binding::add_solve(module);
  binding::add_scheme(module);
  binding::add_water(module);
  binding::add_conversions(module);
  binding::add_predict(module);
  binding::add_readers(module);
}
