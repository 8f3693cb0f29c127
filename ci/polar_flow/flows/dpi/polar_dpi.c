// Carries the calls of polar_dpi_pkg.sv to bridge.py, in a Python that runs inside the simulator.
//
// Only scalars and strings cross the DPI, so one library serves every simulator and needs no
// svdpi.h. A call is: put each number, call, then get each number of the answer.
// PYTHON_PROGRAM and PYTHON_LIBRARY are the paths of the Python that polar-dv is installed in.
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <dlfcn.h>
#include <pthread.h>

typedef struct {
  double *values;
  size_t count, room;
} Numbers;

static _Thread_local Numbers given, answer;
static _Thread_local int out_of_memory;
static _Thread_local char text[4096];  // The answer's, or why the call failed.

static pthread_once_t started = PTHREAD_ONCE_INIT;
static char start_error[sizeof text];

static int reserve(Numbers *numbers, size_t count) {
  if (count <= numbers->room) return 1;
  double *larger = realloc(numbers->values, 2 * count * sizeof(double));
  if (!larger) return 0;
  numbers->values = larger;
  numbers->room = 2 * count;
  return 1;
}

// It ignores PYTHONHOME and PYTHONPATH, which a simulator may have set for a Python of its own, and
// leaves the simulator's signal handlers and locale alone.
static PyStatus initialise(void) {
  PyPreConfig early;
  PyPreConfig_InitIsolatedConfig(&early);
  early.utf8_mode = 1;
  PyStatus status = Py_PreInitialize(&early);
  if (PyStatus_Exception(status)) return status;

  PyConfig config;
  PyConfig_InitIsolatedConfig(&config);
  config.isolated = 0;
  config.user_site_directory = 1;
  config.buffered_stdio = 0;  // Python is never finalised, so nothing would flush them.
  status = PyConfig_SetBytesString(&config, &config.program_name, PYTHON_PROGRAM);
  if (!PyStatus_Exception(status)) status = Py_InitializeFromConfig(&config);
  PyConfig_Clear(&config);
  return status;
}

static void start(void) {
  if (Py_IsInitialized()) return;  // As under cocotb.
  // A simulator loads this library privately, and numpy's modules have to find Python's symbols.
  const char *cause = dlopen(PYTHON_LIBRARY, RTLD_NOW | RTLD_GLOBAL) ? NULL : dlerror();
  if (!cause) {
    PyStatus status = initialise();
    if (PyStatus_Exception(status)) {
      cause = status.err_msg ? status.err_msg : "it exited";
    } else {
      PyEval_SaveThread();  // Any thread may call from now on.
      return;
    }
  }
  snprintf(start_error, sizeof start_error, "cannot start %s: %s", PYTHON_PROGRAM, cause);
}

// The bridge answers with its own errors, so this one is of the installation.
static int describe_exception(void) {
  PyObject *type, *value, *traceback;
  PyErr_Fetch(&type, &value, &traceback);
  PyObject *said = value ? PyObject_Str(value) : NULL;
  const char *cause = said ? PyUnicode_AsUTF8(said) : NULL;
  snprintf(text, sizeof text, "cannot run polar-dv in %s: %s. If it has moved, export again",
           PYTHON_PROGRAM, cause ? cause : "an unknown error");
  PyErr_Clear();
  Py_XDECREF(said);
  Py_XDECREF(type);
  Py_XDECREF(value);
  Py_XDECREF(traceback);
  return -1;
}

static int call_bridge(const char *name, const char *model, const char *code) {
  PyObject *bridge = PyImport_ImportModule("polar_flow.flows.dpi.bridge");
  if (!bridge) return describe_exception();
  const char *numbers = given.count ? (const char *)given.values : "", *said;
  Py_ssize_t size = given.count * sizeof(double);
  PyObject *reply = PyObject_CallMethod(bridge, "call", "yyyy#", name, model, code, numbers, size);
  Py_DECREF(bridge);

  int succeeded, count = -1;
  if (!reply || !PyArg_ParseTuple(reply, "pyy#", &succeeded, &said, &numbers, &size)) {
    describe_exception();
  } else if (!reserve(&answer, size / sizeof(double))) {
    snprintf(text, sizeof text, "out of memory");
  } else {
    snprintf(text, sizeof text, "%s", said);
    if (size) memcpy(answer.values, numbers, size);
    answer.count = size / sizeof(double);
    if (succeeded) count = answer.count;
  }
  Py_XDECREF(reply);
  return count;
}

void polar_dpi_put(double value) {
  if (reserve(&given, given.count + 1)) {
    given.values[given.count++] = value;
  } else {
    out_of_memory = 1;
  }
}

// Returns how many numbers the answer has, or -1 after an error.
int polar_dpi_call(const char *name, const char *model, const char *code) {
  int count = -1;
  answer.count = 0;
  pthread_once(&started, start);
  if (*start_error || out_of_memory) {
    snprintf(text, sizeof text, "%s", out_of_memory ? "out of memory" : start_error);
  } else {
    PyGILState_STATE state = PyGILState_Ensure();
    count = call_bridge(name, model ? model : "", code ? code : "");
    PyGILState_Release(state);
  }
  given.count = out_of_memory = 0;
  return count;
}

double polar_dpi_get(int index) {
  return index >= 0 && (size_t)index < answer.count ? answer.values[index] : 0;
}

const char *polar_dpi_text(void) { return text; }
