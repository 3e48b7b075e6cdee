/* Host.run(): the program's live run, whose host is a script.
 *
 * The script moves time itself, from other threads. The Python object that is given here lets it do
 * so only as far as the runner has asked, and does the sleeping, which frees the interpreter. */
#include "frontends/python/binding.h"

#include "app/host/wiring.h"
#include "frontends/common/args/args.h"
#include "frontends/common/environment.h"
#include "frontends/common/live/live.h"
#include "frontends/common/program.h"
#include "frontends/common/view/view.h"
#include "util/minmax.h"

struct script {
    PyObject *object; /* a vfdemu.__main__.Run */
    struct python_host *host;
};

/* What one of its methods returned, with 0 for None. They are the package's own, and never fail. */
static long answer(PyObject *result)
{
    if (!result) {
        PyErr_Print();
        return HOST_FAILED;
    }
    long number = result == Py_None ? 0 : PyLong_AsLong(result);
    Py_DECREF(result);
    return number;
}

/* The same for a method that returns a message, as bytes. Returns whether that is empty. */
static bool take_message(PyObject *result, struct error *error)
{
    if (!result)
        PyErr_Print();
    error_set(error, "%s", result ? PyBytes_AsString(result) : "the script has failed");
    Py_XDECREF(result);
    return !error->message[0];
}

static void restart_script(void *context)
{
    struct script *script = context;
    answer(PyObject_CallMethod(script->object, "restart_script", NULL));
    wiring_release(script->host->wiring);
}

static enum host_status run_script(void *context, vfd_time until, struct error *error)
{
    struct script *script = context;
    long status = answer(PyObject_CallMethod(script->object, "run_script", "K", until));
    if (status == HOST_FAILED)
        take_message(PyObject_CallMethod(script->object, "describe_failure", NULL), error);
    return (enum host_status)status;
}

/* A thread of the old script may still call, so there must always be a wiring. */
static vfd *reload_script(void *context, struct error *error)
{
    struct script *script = context;
    struct python_host *host = script->host;
    restart_script(script);
    struct wiring *wiring =
        wiring_open(&host->options.settings, &system_environment, NULL, NULL, error);
    if (!wiring)
        return NULL;
    wiring_close(host->wiring);
    host->wiring = wiring;
    host->line_count = host->peripheral_count = 0;
    bool loaded = take_message(PyObject_CallMethod(script->object, "reload_script", NULL), error);
    return loaded ? wiring_module(wiring) : NULL;
}

static void stop_script(void *context)
{
    struct script *script = context;
    answer(PyObject_CallMethod(script->object, "stop_script", NULL));
}

static vfd_time script_wake_time(void *context)
{
    struct script *script = context;
    PyObject *number = PyObject_GetAttrString(script->object, "wake_time");
    vfd_time time = number ? PyLong_AsUnsignedLongLongMask(number) : 0;
    Py_XDECREF(number);
    return time;
}

/* While any of the script's threads can touch the module, the interpreter's lock guards it. */
static void await_turn(struct live *live, PyObject *object)
{
    vfd_time wait = 0;
    if (answer(PyObject_CallMethod(object, "is_at_rest", NULL))) {
        PyThreadState *state = PyEval_SaveThread();
        live_wait(live, true);
        PyEval_RestoreThread(state);
    } else {
        wait = live_wait(live, false);
    }
    if (answer(PyObject_CallMethod(object, "idle", "K", wait)))
        live_stop(live);
}

PyObject *python_host_wake(struct python_host *self, PyObject *Py_UNUSED(args))
{
    if (self->live)
        live_wake(self->live);
    Py_RETURN_NONE;
}

PyObject *python_host_add_input(struct python_host *Py_UNUSED(self), PyObject *path)
{
    struct error error;
    const char *bytes = PyBytes_AsString(path);
    if (!bytes || !(args_check_input(bytes, &error) || python_raise(PyExc_ValueError, &error)))
        return NULL;
    Py_RETURN_NONE;
}

PyObject *python_host_run(struct python_host *self, PyObject *object)
{
    const struct options *options = &self->options;
    struct host host = {&(struct script){object, self},
                        restart_script,
                        run_script,
                        stop_script,
                        reload_script,
                        .has_keyboard = answer(PyObject_CallMethod(object, "reads_keyboard", NULL)),
                        .prints_failures = true,
                        .wake_time = script_wake_time,
                        .wiring = &self->wiring};
    struct error error = {""};
    struct live *live = live_open(options, wiring_module(self->wiring), &host, &error);
    if (!live)
        return PyLong_FromLong(program_end(EXIT_TROUBLE, &error));

    answer(PyObject_CallMethod(object, "describe_run", "Kiii",
                               time_min(runner_stop_time(live_runner(live)), VFD_TIME_LIMIT),
                               live_is_watched(options), view_choose(options) == VIEW_WINDOW,
                               options->watch));
    self->live = live;
    self->has_live_inputs =
        options->control || (options->settings.buttons.count && view_is_watched(options));
    while (live_turn(live))
        await_turn(live, object);
    self->live = NULL;
    live_end(live);
    if (answer(PyObject_CallMethod(object, "show_failure", NULL)) && !options->watch)
        view_print_glass(options, wiring_module(self->wiring));
    int status = program_end(live_commit(live), &error);
    live_close(live);
    return PyLong_FromLong(status);
}
