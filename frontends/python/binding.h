/* vfdemu._core, the C half of the Python package. vfdemu/_core.pyi has its signatures.
 *
 * Every function holds the interpreter's lock from start to end, and none calls Python while the
 * emulator is at work. So threads and signal handlers only ever meet a module between two calls. */
#ifndef FRONTENDS_PYTHON_BINDING_H
#define FRONTENDS_PYTHON_BINDING_H

#define Py_LIMITED_API 0x030a0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "app/session.h"
#include "frontends/common/options.h"

struct python_module {
    PyObject base;
    vfd *module;
    struct session *session; /* owns the module, if a capture's header chose it */
    struct settings settings;
    PyObject *strings; /* keeps alive what the settings point to */
    vfd_listener listener;
    struct writer replies;
};

struct python_host {
    PyObject base;
    PyObject *arguments;    /* keeps alive the strings, and a caller's module */
    struct options options; /* with a caller's module, only the settings are used */
    char **argv;
    struct wiring *wiring;
    struct live *live;                /* during Host.run() */
    int line_count, peripheral_count; /* numbers from these up were never given out */
    bool has_live_inputs;             /* the user can press a button, or send the verb `input` */
};

extern PyType_Spec python_module_spec, python_host_spec;

/* The object as a _core.Module; or NULL, with TypeError raised. */
struct python_module *python_as_module(PyObject *object);

/* Runs a command line's script to its end, and returns the exit status. */
PyObject *python_host_run(struct python_host *self, PyObject *object);
PyObject *python_host_wake(struct python_host *self, PyObject *args);
PyObject *python_host_add_input(struct python_host *self, PyObject *path);

/* Raises the exception with the error's message, and returns NULL. */
PyObject *python_raise(PyObject *exception, const struct error *error);

/* Text of ours, which may quote bytes that are not UTF-8. */
PyObject *python_text(const char *text);

/* Empties a writer into memory, as bytes. */
PyObject *python_take(struct writer *writer);

/* A converter for PyArg_ParseTuple(): any int from 0 up, as a time no later than the limit. */
int python_to_time(PyObject *number, void *time);

/* A new, zeroed instance; and the end of a type's destructor. */
void *python_allocate(PyTypeObject *type);
void python_free(void *object);

/* Applies a tuple of (name, value) pairs of bytes, which must outlive the settings. */
bool python_apply_settings(PyObject *pairs, struct settings *settings);

#endif
