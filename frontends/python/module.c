/* _core.Module: a module, its settings and its replies. */
#include "frontends/python/binding.h"

#include "app/expectation.h"
#include "app/export.h"
#include "app/module_factory.h"
#include "formats/trace/pin_names.h"
#include "frontends/common/environment.h"
#include "frontends/common/outputs.h"
#include "util/minmax.h"

enum { BYTES_BETWEEN_SIGNAL_CHECKS = 65536 };

/* ---- Captures ---- */

struct capture {
    const char *name, *bytes;
    Py_ssize_t size;
};

static bool warn_of(struct writer *notes)
{
    char *text = writer_take(notes, NULL), *rest = text;
    bool quiet = !PyErr_Occurred();
    for (char *line; quiet && (line = strsep(&rest, "\n")) && *line;)
        quiet = PyErr_WarnFormat(PyExc_UserWarning, 2, "%s", line) == 0;
    free(text);
    return quiet;
}

/* Plays into `module`, or into one that the session makes. Returns the finished session. */
static struct session *play_capture(const struct capture *capture, const struct settings *settings,
                                    vfd *module)
{
    struct error error;
    struct writer notes = {0};
    struct session_options options = {.name = capture->name,
                                      .environment = system_environment,
                                      .notes = &notes,
                                      .module = module};
    struct session *session = session_open(settings, &options, &error);
    enum session_status status = session ? SESSION_RUNNING : SESSION_FAILED;
    if (session) {
        session_feed(session, capture->bytes, (size_t)capture->size);
        session_end_input(session);
    }
    while (status == SESSION_RUNNING && PyErr_CheckSignals() == 0)
        status = session_run(session, VFD_NEVER, &error);
    if (status == SESSION_FAILED)
        python_raise(PyExc_ValueError, &error);
    if (warn_of(&notes))
        return session;
    session_close(session);
    return NULL;
}

static PyObject *module_play(struct python_module *self, PyObject *args)
{
    PyObject *pairs;
    struct capture capture;
    struct settings settings = SETTINGS_DEFAULT;
    settings.flow = self->settings.flow;
    settings.flow_given = self->settings.flow_given;
    if (!PyArg_ParseTuple(args, "O!yy#", &PyTuple_Type, &pairs, &capture.name, &capture.bytes,
                          &capture.size) ||
        !python_apply_settings(pairs, &settings))
        return NULL;
    if (settings.at != VFD_NEVER)
        settings.at = time_min(settings.at + vfd_now(self->module), VFD_TIME_LIMIT);
    struct session *session = play_capture(&capture, &settings, self->module);
    session_close(session);
    return session ? Py_NewRef(Py_None) : NULL;
}

/* ---- Creating ---- */

static void on_reply(void *replies, uint8_t byte)
{
    writer_putc(replies, byte);
}

static bool create(struct python_module *self, const struct capture *capture)
{
    struct error error;
    if (capture->bytes) {
        self->session = play_capture(capture, &self->settings, NULL);
        self->module = self->session ? session_module(self->session) : NULL;
    } else if (!(self->module = module_create(&self->settings, &system_environment, &error))) {
        python_raise(PyExc_ValueError, &error);
    }
    if (!self->module)
        return false;
    self->listener = (vfd_listener){.context = &self->replies, .reply = on_reply};
    vfd_add_listener(self->module, &self->listener);
    return true;
}

static PyObject *module_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    PyObject *pairs;
    struct capture capture = {0};
    if (!PyArg_ParseTuple(args, "O!|yy#", &PyTuple_Type, &pairs, &capture.name, &capture.bytes,
                          &capture.size))
        return NULL;
    struct python_module *self = python_allocate(type);
    if (!self)
        return NULL;
    self->strings = Py_NewRef(args);
    self->settings = SETTINGS_DEFAULT;
    if (!python_apply_settings(pairs, &self->settings) || !create(self, &capture))
        Py_CLEAR(self);
    return (PyObject *)self;
}

static void module_dealloc(struct python_module *self)
{
    if (self->session)
        session_close(self->session);
    else
        vfd_destroy(self->module);
    free(self->replies.bytes);
    Py_XDECREF(self->strings);
    python_free(self);
}

struct python_module *python_as_module(PyObject *object)
{
    if (PyType_GetSlot(Py_TYPE(object), Py_tp_dealloc) == __extension__(void *) module_dealloc)
        return (struct python_module *)object;
    PyErr_SetString(PyExc_TypeError, "a vfdemu.Module is needed");
    return NULL;
}

/* ---- Driving ---- */

static PyObject *run_until_idle(vfd *module)
{
    while (!vfd_get_status(module).idle && vfd_next_change(module) <= VFD_TIME_LIMIT &&
           vfd_now(module) < VFD_TIME_LIMIT) {
        vfd_advance(module, vfd_next_change(module));
        if (PyErr_CheckSignals() != 0)
            return NULL;
    }
    Py_RETURN_NONE;
}

static PyObject *module_write(struct python_module *self, PyObject *args)
{
    const char *bytes;
    Py_ssize_t size;
    int waits;
    if (!PyArg_ParseTuple(args, "y#p", &bytes, &size, &waits))
        return NULL;
    for (size_t left = (size_t)size, count; left; left -= count, bytes += count) {
        count = left < BYTES_BETWEEN_SIGNAL_CHECKS ? left : BYTES_BETWEEN_SIGNAL_CHECKS;
        vfd_flow flow = module_is_held_in_reset(self->module) ? VFD_FLOW_NONE : self->settings.flow;
        if (vfd_send(self->module, bytes, count, flow, VFD_NEVER) < count)
            return PyErr_Format(PyExc_OverflowError, "emulated time has reached its limit");
        if (PyErr_CheckSignals() != 0)
            return NULL;
    }
    if (waits)
        return run_until_idle(self->module);
    vfd_advance(self->module, vfd_get_status(self->module).link_free);
    Py_RETURN_NONE;
}

static PyObject *module_reset(struct python_module *self, PyObject *Py_UNUSED(args))
{
    vfd_act(self->module, VFD_RESET, 0, VFD_FLOW_NONE, VFD_NEVER);
    vfd_advance(self->module, vfd_get_status(self->module).link_free);
    if (!module_is_held_in_reset(self->module))
        vfd_await_ready(self->module, VFD_NEVER);
    Py_RETURN_NONE;
}

static PyObject *module_advance(struct python_module *self, PyObject *args)
{
    vfd_time to;
    if (!PyArg_ParseTuple(args, "O&", python_to_time, &to))
        return NULL;
    vfd_advance(self->module, to);
    Py_RETURN_NONE;
}

static PyObject *module_finish(struct python_module *self, PyObject *Py_UNUSED(args))
{
    vfd_finish(self->module, VFD_NEVER);
    Py_RETURN_NONE;
}

static PyObject *module_find_pin(struct python_module *self, PyObject *args)
{
    const char *name;
    int is_input;
    if (!PyArg_ParseTuple(args, "sp", &name, &is_input))
        return NULL;
    const vfd_info *info = vfd_get_info(self->module);
    vfd_pins pins = pin_find(name), choices = info->inputs | (is_input ? 0 : info->outputs);
    if (!pins || pins & ~choices)
        return PyErr_Format(PyExc_ValueError, "%s has no %s %s on this link; choose from %s",
                            info->name, is_input ? "input" : "pin", name, pin_list(choices).text);
    return PyLong_FromUnsignedLong(pins);
}

static PyObject *module_set_pins(struct python_module *self, PyObject *args)
{
    unsigned pins, levels;
    if (!PyArg_ParseTuple(args, "II", &pins, &levels))
        return NULL;
    vfd_set_pins(self->module, vfd_now(self->module),
                 (vfd_get_inputs(self->module) & ~pins) | (levels & pins));
    Py_RETURN_NONE;
}

/* ---- Looking ---- */

static PyObject *module_get_pins(struct python_module *self, PyObject *Py_UNUSED(args))
{
    vfd_pins outputs = vfd_get_pins(self->module, vfd_now(self->module));
    vfd_pins overdriven = outputs & VFD_PIN_DRIVING ? VFD_PIN_DATA : 0;
    return PyLong_FromUnsignedLong(outputs | (vfd_get_inputs(self->module) & ~overdriven));
}

static PyObject *module_now(struct python_module *self, PyObject *Py_UNUSED(args))
{
    return PyLong_FromUnsignedLongLong(vfd_now(self->module));
}

static PyObject *module_info(struct python_module *self, PyObject *Py_UNUSED(args))
{
    const vfd_info *info = vfd_get_info(self->module);
    return Py_BuildValue("Nii", python_text(info->name), info->width, info->height);
}

static PyObject *module_take_replies(struct python_module *self, PyObject *Py_UNUSED(args))
{
    return python_take(&self->replies);
}

static PyObject *module_export(struct python_module *self, PyObject *args)
{
    const char *name;
    if (!PyArg_ParseTuple(args, "s", &name))
        return NULL;
    enum export_format format = export_named(name) ? export_named(name) : export_for_path(name);
    struct style style;
    struct writer out = {0};
    struct error error;
    if (settings_style(&self->settings, &style, &error) &&
        export_write(format, self->module, &style, &out, &error))
        return python_take(&out);
    free(out.bytes);
    return python_raise(PyExc_ValueError, &error);
}

/* Some hints are held back until the input ends. This looks at that end, and goes back. */
static PyObject *module_export_ended(struct python_module *self, PyObject *args)
{
    size_t size = vfd_snapshot_size(self->module);
    void *snapshot = malloc(size);
    if (!snapshot)
        return PyErr_NoMemory();
    vfd_save(self->module, snapshot);
    vfd_give_hints(self->module);
    PyObject *result = module_export(self, args);
    vfd_restore(self->module, snapshot, size);
    free(snapshot);
    return result;
}

static PyObject *module_save(struct python_module *self, PyObject *args)
{
    PyObject *pairs;
    const char *path;
    struct settings settings = self->settings;
    struct error error;
    if (!PyArg_ParseTuple(args, "O!y", &PyTuple_Type, &pairs, &path) ||
        !python_apply_settings(pairs, &settings))
        return NULL;
    if (!outputs_save_now(self->module, &settings, path, &error))
        return python_raise(export_for_path(path) ? PyExc_OSError : PyExc_ValueError, &error);
    Py_RETURN_NONE;
}

static PyObject *module_difference(struct python_module *self, PyObject *args)
{
    const char *path;
    struct error error;
    if (!PyArg_ParseTuple(args, "y", &path))
        return NULL;
    struct expectation expectation;
    if (!expectation_open(&expectation, path, self->module, &system_environment, &error))
        return python_raise(access(path, R_OK) ? PyExc_OSError : PyExc_ValueError, &error);
    struct writer out = {0};
    if (!expectation_check(&expectation, self->module, NULL))
        expectation_check(&expectation, self->module, &out);
    expectation_close(&expectation);
    return python_take(&out);
}

#define METHOD(name, flags) #name, (PyCFunction)(void (*)(void))module_##name, flags, NULL

static PyMethodDef methods[] = {
    {METHOD(play, METH_VARARGS)},         {METHOD(write, METH_VARARGS)},
    {METHOD(reset, METH_NOARGS)},         {METHOD(advance, METH_VARARGS)},
    {METHOD(finish, METH_NOARGS)},        {METHOD(find_pin, METH_VARARGS)},
    {METHOD(set_pins, METH_VARARGS)},     {METHOD(get_pins, METH_NOARGS)},
    {METHOD(now, METH_NOARGS)},           {METHOD(info, METH_NOARGS)},
    {METHOD(take_replies, METH_NOARGS)},  {METHOD(export, METH_VARARGS)},
    {METHOD(export_ended, METH_VARARGS)}, {METHOD(save, METH_VARARGS)},
    {METHOD(difference, METH_VARARGS)},   {0},
};

PyType_Spec python_module_spec = {
    .name = "vfdemu._core.Module",
    .basicsize = sizeof(struct python_module),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE,
    .slots = (PyType_Slot[]){{Py_tp_new, __extension__(void *) module_new},
                             {Py_tp_dealloc, __extension__(void *) module_dealloc},
                             {Py_tp_methods, methods},
                             {0}},
};
