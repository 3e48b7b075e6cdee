/* _core.Host: app/host/wiring.h, either to a caller's module or for a command line's script. */
#include "frontends/python/binding.h"

#include "app/host/inputs.h"
#include "formats/trace/pin_names.h"
#include "frontends/common/environment.h"
#include "frontends/common/program.h"
#include "util/minmax.h"

/* ---- Creating ---- */

static bool open_wiring(struct python_host *self, vfd *module, struct error *error)
{
    self->wiring = wiring_open(&self->options.settings, &system_environment, NULL, module, error);
    return self->wiring != NULL;
}

static bool open_for_module(struct python_host *self, PyObject *pairs, PyObject *object)
{
    struct python_module *module = python_as_module(object);
    struct settings *settings = &self->options.settings;
    struct error error;
    *settings = SETTINGS_DEFAULT;
    settings->flow = VFD_FLOW_NONE;
    return module && python_apply_settings(pairs, settings) &&
           (open_wiring(self, module->module, &error) || python_raise(PyExc_ValueError, &error));
}

static int accept_options(struct options *options, struct error *error)
{
    (void)error;
    if (!options->settings.flow_given)
        options->settings.flow = VFD_FLOW_NONE;
    return EXIT_SUCCESS;
}

/* Raises SystemExit if the command line only asks for help. */
static bool open_for_script(struct python_host *self, PyObject *words)
{
    const struct args_command *command = &args_commands[COMMAND_PYTHON];
    struct options *options = &self->options;
    struct error error = {"there is no command line"};
    Py_ssize_t count = PyTuple_Size(words);
    if (!(self->argv = calloc((size_t)count + 1, sizeof *self->argv)))
        return PyErr_NoMemory();
    for (Py_ssize_t i = 0; i < count; i++)
        if (!(self->argv[i] = PyBytes_AsString(PyTuple_GetItem(words, i))))
            return false;
    bool parsed = count > 0 &&
                  args_parse_command((int)count, self->argv, command, options, &error) &&
                  program_run(command, accept_options, options, &error) == EXIT_SUCCESS;
    if (parsed && (options->help || options->version)) {
        PyErr_SetNone(PyExc_SystemExit);
        return false;
    }
    return (parsed && open_wiring(self, NULL, &error)) || python_raise(PyExc_ValueError, &error);
}

static PyObject *host_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    PyObject *tuple, *module = NULL;
    if (!PyArg_ParseTuple(args, "O!|O", &PyTuple_Type, &tuple, &module))
        return NULL;
    struct python_host *self = python_allocate(type);
    if (!self)
        return NULL;
    self->arguments = Py_NewRef(args);
    if (!(module ? open_for_module(self, tuple, module) : open_for_script(self, tuple)))
        Py_CLEAR(self);
    return (PyObject *)self;
}

static void host_dealloc(struct python_host *self)
{
    wiring_close(self->wiring);
    free(self->argv);
    Py_XDECREF(self->arguments);
    python_free(self);
}

static PyObject *host_options(struct python_host *self, PyObject *Py_UNUSED(args))
{
    const struct options *options = &self->options;
    const struct settings *settings = &options->settings;
    const char *reset_on[] = {[RESET_ON_RTS] = "rts", [RESET_ON_DTR] = "dtr"};
    return Py_BuildValue("Kisni", time_min(settings->at, VFD_TIME_LIMIT),
                         settings->flow == VFD_FLOW_WAIT, reset_on[options->reset_on],
                         (Py_ssize_t)options->argument_count, options->quiet);
}

/* ---- Time ---- */

/* The caller may have moved its own module on. */
static vfd_time now_of(const struct python_host *self)
{
    return time_max(wiring_now(self->wiring), vfd_now(wiring_module(self->wiring)));
}

static PyObject *host_now(struct python_host *self, PyObject *Py_UNUSED(args))
{
    return PyLong_FromUnsignedLongLong(now_of(self));
}

static PyObject *host_advance(struct python_host *self, PyObject *to)
{
    vfd_time time;
    if (!python_to_time(to, &time))
        return NULL;
    wiring_advance(self->wiring, time_max(time, now_of(self)));
    Py_RETURN_NONE;
}

static PyObject *host_next_change(struct python_host *self, PyObject *Py_UNUSED(args))
{
    vfd_time change = vfd_next_change(wiring_module(self->wiring));
    return PyLong_FromUnsignedLongLong(time_min(wiring_next_change(self->wiring), change));
}

static PyObject *host_end(struct python_host *self, PyObject *until)
{
    vfd_time time;
    if (!python_to_time(until, &time))
        return NULL;
    wiring_end(self->wiring, time_max(time, now_of(self)));
    Py_RETURN_NONE;
}

static PyObject *host_cut_short(struct python_host *self, PyObject *Py_UNUSED(args))
{
    wiring_stop(self->wiring);
    Py_RETURN_NONE;
}

/* ---- The module's side of a PC's serial port ---- */

static PyObject *host_is_busy(struct python_host *self, PyObject *Py_UNUSED(args))
{
    return PyBool_FromLong(vfd_get_status(wiring_module(self->wiring)).busy);
}

static PyObject *host_is_rs232(struct python_host *self, PyObject *Py_UNUSED(args))
{
    return PyBool_FromLong(vfd_get_info(wiring_module(self->wiring))->level == VFD_LEVEL_RS232);
}

static bool is_sending(const struct python_host *self)
{
    for (int i = 0; i < self->peripheral_count; i++)
        if (wiring_is_attached(self->wiring, i) && wiring_pending(self->wiring, i))
            return true;
    return false;
}

static PyObject *host_is_sending(struct python_host *self, PyObject *Py_UNUSED(args))
{
    return PyBool_FromLong(is_sending(self));
}

static PyObject *host_is_idle(struct python_host *self, PyObject *Py_UNUSED(args))
{
    return PyBool_FromLong(vfd_get_status(wiring_module(self->wiring)).idle && !is_sending(self));
}

static PyObject *host_reset(struct python_host *self, PyObject *Py_UNUSED(args))
{
    wiring_settle(self->wiring);
    vfd_act(wiring_module(self->wiring), VFD_RESET, 0, VFD_FLOW_NONE, VFD_NEVER);
    Py_RETURN_NONE;
}

/* ---- Lines and peripherals ---- */

static bool is_within(double value, double least, double most, const char *what)
{
    if (value >= least && value <= most)
        return true;
    PyErr_Format(PyExc_ValueError, "%s must be from %ld to %ld", what, (long)least, (long)most);
    return false;
}

static bool is_line(const struct python_host *self, int line)
{
    return is_within(line, NO_LINE, self->line_count - 1, "the line");
}

static bool is_peripheral(const struct python_host *self, int peripheral)
{
    return is_within(peripheral, NO_PERIPHERAL, self->peripheral_count - 1, "the peripheral");
}

static PyObject *give_out(int number, int *count)
{
    *count = number < *count ? *count : number + 1;
    return PyLong_FromLong(number);
}

static PyObject *host_line(struct python_host *self, PyObject *args)
{
    const char *name;
    if (!PyArg_ParseTuple(args, "s", &name))
        return NULL;
    return give_out(wiring_line(self->wiring, name), &self->line_count);
}

static PyObject *host_drive(struct python_host *self, PyObject *args)
{
    int line, level;
    if (!PyArg_ParseTuple(args, "ii", &line, &level) || !is_line(self, line) ||
        !is_within(level, LINE_LOW, LINE_PULLED_UP, "the level"))
        return NULL;
    wiring_drive(self->wiring, line, (enum line_level)level);
    Py_RETURN_NONE;
}

static PyObject *host_read(struct python_host *self, PyObject *args)
{
    int line;
    if (!PyArg_ParseTuple(args, "i", &line) || !is_line(self, line))
        return NULL;
    return PyLong_FromLong(wiring_read(self->wiring, line));
}

static PyObject *host_module_drives(struct python_host *self, PyObject *args)
{
    int line;
    if (!PyArg_ParseTuple(args, "i", &line) || !is_line(self, line))
        return NULL;
    return PyBool_FromLong(wiring_sense(self->wiring, line) != LINE_FLOATING);
}

static PyObject *host_has_input(struct python_host *self, PyObject *args)
{
    int line;
    if (!PyArg_ParseTuple(args, "i", &line) || !is_line(self, line))
        return NULL;
    return PyBool_FromLong(inputs_use_line(self->wiring, line));
}

static PyObject *host_read_analog(struct python_host *self, PyObject *args)
{
    int line, full_scale;
    if (!PyArg_ParseTuple(args, "ii", &line, &full_scale) || !is_line(self, line))
        return NULL;
    return PyLong_FromLong(inputs_read_analog(self->wiring, line, full_scale));
}

/* When to look at the inputs again. */
static PyObject *host_next_input(struct python_host *self, PyObject *Py_UNUSED(args))
{
    vfd_time look = self->has_live_inputs ? now_of(self) + 10 * VFD_MS : VFD_NEVER;
    return PyLong_FromUnsignedLongLong(time_min(inputs_next_change(self->wiring), look));
}

static PyObject *host_pin_of(struct python_host *self, PyObject *args)
{
    int line;
    if (!PyArg_ParseTuple(args, "i", &line) || !is_line(self, line))
        return NULL;
    vfd_pins pins = wiring_pins_of(self->wiring, line);
    return Py_BuildValue("z", pins ? pin_name(__builtin_ctz(pins)) : NULL);
}

static PyObject *host_add(struct python_host *self, PyObject *args)
{
    const char *name;
    int kind, data, clock, input, select;
    if (!PyArg_ParseTuple(args, "isiiii", &kind, &name, &data, &clock, &input, &select) ||
        !is_within(kind, WIRING_UART, WIRING_I2C, "the kind") || !is_line(self, data) ||
        !is_line(self, clock) || !is_line(self, input) || !is_line(self, select))
        return NULL;
    return give_out(
        wiring_add(self->wiring, (enum peripheral_kind)kind, name, data, clock, input, select),
        &self->peripheral_count);
}

#define MAX_RATE 1e9

static PyObject *host_set_uart(struct python_host *self, PyObject *args)
{
    int uart, bits, parity, stop_bits, inverted;
    double baud;
    if (!PyArg_ParseTuple(args, "idiiip", &uart, &baud, &bits, &parity, &stop_bits, &inverted) ||
        !is_peripheral(self, uart) || !is_within(baud, 1, MAX_RATE, "the baud rate") ||
        !is_within(bits, 5, 9, "the number of data bits") ||
        !is_within(parity, PARITY_NONE, PARITY_ODD, "the parity") ||
        !is_within(stop_bits, 1, 2, "the number of stop bits"))
        return NULL;
    wiring_set_uart(self->wiring, uart, baud, bits, (enum parity)parity, stop_bits, inverted);
    Py_RETURN_NONE;
}

static PyObject *host_set_spi(struct python_host *self, PyObject *args)
{
    int spi, mode, lsb_first;
    double hertz;
    if (!PyArg_ParseTuple(args, "idip", &spi, &hertz, &mode, &lsb_first) ||
        !is_peripheral(self, spi) || !is_within(hertz, 1, MAX_RATE, "the clock rate") ||
        !is_within(mode, 0, 3, "the SPI mode"))
        return NULL;
    wiring_set_spi(self->wiring, spi, hertz, mode, lsb_first);
    Py_RETURN_NONE;
}

static PyObject *host_set_i2c(struct python_host *self, PyObject *args)
{
    int i2c;
    double hertz;
    if (!PyArg_ParseTuple(args, "id", &i2c, &hertz) || !is_peripheral(self, i2c) ||
        !is_within(hertz, 1, MAX_RATE, "the clock rate"))
        return NULL;
    wiring_set_i2c(self->wiring, i2c, hertz);
    Py_RETURN_NONE;
}

static PyObject *host_send(struct python_host *self, PyObject *args)
{
    int peripheral, value;
    if (!PyArg_ParseTuple(args, "ii", &peripheral, &value) || !is_peripheral(self, peripheral) ||
        !is_within(value, 0, I2C_READ_NACK, "the value"))
        return NULL;
    return PyBool_FromLong(wiring_send(self->wiring, peripheral, value));
}

#define PERIPHERAL_METHOD(name, result)                                                            \
    static PyObject *host_##name(struct python_host *self, PyObject *args)                         \
    {                                                                                              \
        int peripheral;                                                                            \
        if (!PyArg_ParseTuple(args, "i", &peripheral) || !is_peripheral(self, peripheral))         \
            return NULL;                                                                           \
        return result;                                                                             \
    }

PERIPHERAL_METHOD(pending, PyLong_FromLong(wiring_pending(self->wiring, peripheral)))
PERIPHERAL_METHOD(receive, PyLong_FromLong(wiring_receive(self->wiring, peripheral)))
PERIPHERAL_METHOD(is_attached, PyBool_FromLong(wiring_is_attached(self->wiring, peripheral)))
PERIPHERAL_METHOD(turn_off, (wiring_turn_off(self->wiring, peripheral), Py_NewRef(Py_None)))

#define METHOD(name, flags) #name, (PyCFunction)(void (*)(void))host_##name, flags, NULL

static PyMethodDef methods[] = {
    {METHOD(options, METH_NOARGS)},
    {METHOD(now, METH_NOARGS)},
    {METHOD(advance, METH_O)},
    {METHOD(next_change, METH_NOARGS)},
    {METHOD(end, METH_O)},
    {METHOD(cut_short, METH_NOARGS)},
    {METHOD(is_busy, METH_NOARGS)},
    {METHOD(is_rs232, METH_NOARGS)},
    {METHOD(is_sending, METH_NOARGS)},
    {METHOD(is_idle, METH_NOARGS)},
    {METHOD(reset, METH_NOARGS)},
    {METHOD(line, METH_VARARGS)},
    {METHOD(drive, METH_VARARGS)},
    {METHOD(read, METH_VARARGS)},
    {METHOD(module_drives, METH_VARARGS)},
    {METHOD(has_input, METH_VARARGS)},
    {METHOD(read_analog, METH_VARARGS)},
    {METHOD(next_input, METH_NOARGS)},
    {METHOD(pin_of, METH_VARARGS)},
    {METHOD(add, METH_VARARGS)},
    {METHOD(set_uart, METH_VARARGS)},
    {METHOD(set_spi, METH_VARARGS)},
    {METHOD(set_i2c, METH_VARARGS)},
    {METHOD(send, METH_VARARGS)},
    {METHOD(pending, METH_VARARGS)},
    {METHOD(receive, METH_VARARGS)},
    {METHOD(is_attached, METH_VARARGS)},
    {METHOD(turn_off, METH_VARARGS)},
    {"run", (PyCFunction)(void (*)(void))python_host_run, METH_O, NULL},
    {"wake", (PyCFunction)(void (*)(void))python_host_wake, METH_NOARGS, NULL},
    {"add_input", (PyCFunction)(void (*)(void))python_host_add_input, METH_O, NULL},
    {0},
};

PyType_Spec python_host_spec = {
    .name = "vfdemu._core.Host",
    .basicsize = sizeof(struct python_host),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE,
    .slots = (PyType_Slot[]){{Py_tp_new, __extension__(void *) host_new},
                             {Py_tp_dealloc, __extension__(void *) host_dealloc},
                             {Py_tp_methods, methods},
                             {0}},
};
