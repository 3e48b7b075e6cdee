/* The sketch's clock, and its calls to vfdemu. */
#include <stdatomic.h>

#include "internal.h"

/* A sketch that only polls sees time in steps of this part of its wait so far, up to a limit that
 * still lets a loop of twenty calls see every millisecond. */
enum { POLL_FRACTION = 128, MAX_POLL_STEP = 50 * MICROSECOND };

/* Code that makes no call takes this long for so many branches, if anything can interrupt it. */
enum { BRANCHES_PER_STEP = 1024, BRANCH_STEP = 10 * MICROSECOND };

static struct sketch_shared *shared;
static uint64_t now, polling_since, actions;
static uint64_t next_change; /* of anything that the sketch is looking at; a poll stops there */
static unsigned branches;

static void follow_last_writes(void)
{
    sketch_follow_ports();
}

/* This runs ahead of the sketch's own constructors, which may already use the pins. */
__attribute__((constructor(101))) static void attach(void)
{
    if (!(shared = worker_self_attach(sizeof *shared))) {
        fputs("Run this with `vfdemu sketch`, whose --debugger can start it in gdb.\n", stderr);
        exit(EXIT_FAILURE);
    }
    now = shared->now;
    setvbuf(stdout, NULL, _IONBF, 0);
    setenv("TZ", "UTC0", 1);
    atexit(follow_last_writes);
    if (!shared->is_debugged)
        worker_self_guard(&shared->stack, (const volatile uint64_t *)&shared->now,
                          (volatile bool *)&shared->is_stuck);
}

uint8_t *sketch_eeprom(void)
{
    return shared->eeprom;
}

void sketch_name_bus(int bus, const char *name)
{
    snprintf(shared->bus_names[bus], sizeof shared->bus_names[bus], "%s", name);
}

/* ---- Calls ---- */

static void set_now(uint64_t time)
{
    atomic_store_explicit(&shared->now, now = time, memory_order_release);
}

/* Returns how many more there is room for. */
static uint32_t add_call(enum sketch_op op, int unit, const int32_t arguments[4])
{
    uint32_t count = atomic_load_explicit(&shared->call_count, memory_order_relaxed);
    shared->calls[count] = (struct sketch_call){now, op, (uint32_t)unit, {0}};
    if (arguments)
        memcpy(shared->calls[count].arguments, arguments, sizeof shared->calls->arguments);
    atomic_store_explicit(&shared->call_count, ++count, memory_order_release);
    return SKETCH_CALLS - count;
}

struct sketch_answer sketch_ask(enum sketch_op op, int unit)
{
    add_call(op, unit, NULL);
    worker_self_yield();
    if (shared->answer.time > now)
        set_now(shared->answer.time);
    return shared->answer;
}

void sketch_act(enum sketch_op op, int unit, const int32_t arguments[4])
{
    actions++;
    polling_since = now;
    if (add_call(op, unit, arguments) == 1)
        sketch_ask(OP_FLUSH, 0);
}

int sketch_ask_unless_known(struct kept_answer *kept, enum sketch_op op, int unit)
{
    if (kept->actions != actions)
        kept->answer.holds_until = 0;
    return sketch_ask_seldom(kept, op, unit);
}

int sketch_ask_seldom(struct kept_answer *kept, enum sketch_op op, int unit)
{
    if (now >= kept->answer.holds_until ||
        (kept->answer.is_from_module && kept->actions != actions)) {
        int before = kept->answer.value;
        *kept = (struct kept_answer){sketch_ask(op, unit), actions};
        if (kept->answer.value != before)
            polling_since = now;
    }
    if (next_change <= now || kept->answer.holds_until < next_change)
        next_change = kept->answer.holds_until;
    return kept->answer.value;
}

struct sketch_answer sketch_finish(int bus)
{
    struct sketch_answer answer;
    while ((answer = sketch_ask(OP_FINISH, bus)).value == SKETCH_UNFINISHED)
        sketch_ask(OP_WAIT, 0);
    return answer;
}

/* ---- Time ---- */

uint64_t sketch_now(void)
{
    return now;
}

static void move_to(uint64_t time)
{
    branches = 0;
    if (sketch_output_ports)
        sketch_follow_ports();
    for (;;) {
        uint64_t next = sketch_watches_pins ? sketch_watch_pins() : NEVER;
        if (now >= time)
            return;
        if (now >= shared->horizon)
            sketch_ask(OP_WAIT, 0);
        else
            set_now(min(min(time, shared->horizon), max(next, now + 1)));
    }
}

void sketch_spend(uint64_t duration)
{
    move_to(duration < NEVER - now ? now + duration : NEVER);
    polling_since = now;
}

void sketch_poll(void)
{
    uint64_t step = min((now - polling_since) / POLL_FRACTION, (uint64_t)MAX_POLL_STEP);
    if (next_change > now)
        step = min(step, next_change - now);
    move_to(now + max(step, (uint64_t)BOARD_CALL_TIME));
    if (now >= sketch_next_task_time)
        sketch_sleep(0);
}

/* The compiler calls this at each branch of the sketch, so that `while (!flag);` can end. */
void __sanitizer_cov_trace_pc(void) /* NOLINT(bugprone-reserved-identifier) */
{
    if (++branches < BRANCHES_PER_STEP)
        return;
    branches = 0;
    if (sketch_watches_pins || sketch_next_task_time != NEVER) {
        sketch_spend(BRANCH_STEP);
        sketch_poll();
    }
}

/* ---- Arduino's functions. The counters wrap at 32 bits, as a chip's do. ---- */

unsigned long millis(void)
{
    sketch_poll();
    return (uint32_t)(now / MILLISECOND);
}

unsigned long micros(void)
{
    sketch_poll();
    return (uint32_t)(now / MICROSECOND);
}

void delay(unsigned long milliseconds)
{
    sketch_sleep(BOARD_CALL_TIME + (uint32_t)milliseconds * MILLISECOND);
}

void delayMicroseconds(unsigned int microseconds)
{
    sketch_spend(microseconds ? microseconds * MICROSECOND : BOARD_CALL_TIME);
}

__attribute__((weak)) void yield(void)
{
    sketch_poll();
}
