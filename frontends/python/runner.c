/* Host.run(): the program's live run, whose host is a script.
 *
 * The script moves time itself, from other threads. The Python object that is given here lets it do
 * so only as far as the runner has asked, and does the sleeping, which frees the interpreter. */
#include "frontends/python/binding.h"

#include "app/host/wiring.h"
#include "frontends/common/live/live.h"
#include "frontends/common/program.h"
#include "frontends/common/view/view.h"
#include "util/minmax.h"

struct script {
    PyObject *object; /* a vfdemu.__main__.Run */
    struct wiring *wiring;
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

static void restart_script(void *context)
{
    struct script *script = context;
    answer(PyObject_CallMethod(script->object, "restart_script", NULL));
    wiring_release(script->wiring);
}

static enum host_status run_script(void *context, vfd_time until, struct error *error)
{
    struct script *script = context;
    (void)error; /* a script that fails shows its traceback instead */
    return (enum host_status)answer(PyObject_CallMethod(script->object, "run_script", "K", until));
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

PyObject *python_host_run(struct python_host *self, PyObject *object)
{
    const struct options *options = &self->options;
    vfd *module = wiring_module(self->wiring);
    struct host host = {&(struct script){object, self->wiring}, restart_script, run_script,
                        .stop = stop_script, .wake_time = script_wake_time};
    struct error error = {""};
    struct live *live = live_open(options, module, &host, &error);
    if (!live)
        return PyLong_FromLong(program_end(EXIT_TROUBLE, &error));

    answer(PyObject_CallMethod(object, "describe_run", "Kii",
                               time_min(runner_stop_time(live_runner(live)), VFD_TIME_LIMIT),
                               live_is_watched(options), view_choose(options) == VIEW_WINDOW));
    while (live_turn(live))
        if (answer(PyObject_CallMethod(object, "idle", "K", live_wait(live, false))))
            live_stop(live);
    live_end(live);
    if (answer(PyObject_CallMethod(object, "show_failure", NULL)))
        view_print_glass(options, module);
    int status = program_end(live_commit(live), &error);
    live_close(live);
    return PyLong_FromLong(status);
}
