/* The extension's entry point, and the conversions that its types share. */
#include "frontends/python/binding.h"

#include "util/duration.h"
#include "util/minmax.h"

PyObject *python_text(const char *text)
{
    return PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "backslashreplace");
}

PyObject *python_raise(PyObject *exception, const struct error *error)
{
    PyObject *message = python_text(error->message);
    if (message)
        PyErr_SetObject(exception, message);
    Py_XDECREF(message);
    return NULL;
}

PyObject *python_take(struct writer *writer)
{
    size_t size;
    char *bytes = writer_take(writer, &size);
    PyObject *taken = bytes ? PyBytes_FromStringAndSize(bytes, (Py_ssize_t)size) : PyErr_NoMemory();
    free(bytes);
    return taken;
}

int python_to_time(PyObject *number, void *time)
{
    *(vfd_time *)time = time_min(PyLong_AsUnsignedLongLong(number), VFD_TIME_LIMIT);
    return !PyErr_Occurred();
}

void *python_allocate(PyTypeObject *type)
{
    return PyType_GenericAlloc(type, 0);
}

void python_free(void *object)
{
    PyTypeObject *type = Py_TYPE(object);
    PyObject_Free(object);
    Py_DECREF(type);
}

bool python_apply_settings(PyObject *pairs, struct settings *settings)
{
    for (Py_ssize_t i = 0; i < PyTuple_Size(pairs); i++) {
        const char *name, *value;
        struct error error;
        PyObject *pair = PyTuple_GetItem(pairs, i);
        if (!PyTuple_Check(pair))
            return PyErr_BadArgument();
        if (!PyArg_ParseTuple(pair, "yy", &name, &value))
            return false;
        if (!settings_set(settings, name, value, &error))
            return python_raise(PyExc_ValueError, &error) != NULL;
    }
    return true;
}

static PyObject *parse_time(PyObject *Py_UNUSED(self), PyObject *args)
{
    const char *text;
    struct error error;
    vfd_time time;
    if (!PyArg_ParseTuple(args, "s", &text))
        return NULL;
    if (duration_parse(text, &time, &error))
        return PyLong_FromUnsignedLongLong(time);
    return PyErr_Format(PyExc_ValueError, "%.200s: %s", text, error.message);
}

static bool add_type(PyObject *core, PyType_Spec *spec)
{
    PyObject *type = PyType_FromSpec(spec);
    bool added = type && PyModule_AddType(core, (PyTypeObject *)type) == 0;
    Py_XDECREF(type);
    return added;
}

PyMODINIT_FUNC PyInit__core(void) /* NOLINT: Python chooses the name */
{
    static PyMethodDef functions[] = {{"parse_time", parse_time, METH_VARARGS, NULL}, {0}};
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "vfdemu._core", .m_methods = functions};
    PyObject *core = PyModule_Create(&definition);
    if (core && !(add_type(core, &python_module_spec) && add_type(core, &python_host_spec) &&
                  PyModule_AddStringConstant(core, "VERSION", vfd_version()) == 0))
        Py_CLEAR(core);
    return core;
}
