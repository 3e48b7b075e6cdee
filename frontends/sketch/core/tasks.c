/* FreeRTOS's tasks, and an RP2040's second core. They have no priorities. */
#include "internal.h"

/* A task that polls lets the others in after this long, as a scheduler's tick would. */
#define TIME_SLICE MILLISECOND

struct sketch_task {
    struct sketch_task *next; /* in a ring */
    struct worker_thread *thread;
    void (*function)(void *context);
    void *context;
    uint64_t wakes;
    bool is_suspended;
};

static struct sketch_task first = {.next = &first}, *current = &first;
uint64_t sketch_next_task_time = NEVER;

static uint64_t wake_time(const struct sketch_task *task)
{
    return task->is_suspended ? NEVER : task->wakes;
}

/* Of the tasks from the next one up to `last`, the one that wakes first. */
static struct sketch_task *earliest(const struct sketch_task *last)
{
    struct sketch_task *best = current->next;
    for (struct sketch_task *task = best; task != last; task = task->next)
        best = wake_time(task) < wake_time(best) ? task : best;
    return best;
}

static void plan_next_change(void)
{
    uint64_t wakes = current->next == current ? NEVER : wake_time(earliest(current));
    sketch_next_task_time = max(wakes, sketch_now() + TIME_SLICE);
}

void sketch_sleep(uint64_t duration)
{
    uint64_t now = sketch_now();
    sketch_spend(0);
    current->wakes = duration < NEVER - now ? now + duration : NEVER;
    for (;;) {
        struct sketch_task *next = earliest(current);
        if (!(SREG & SREG_I_MASK) || wake_time(current) < wake_time(next))
            next = current;
        if (wake_time(next) > sketch_now()) { /* in steps, as an interrupt may resume another */
            uint64_t left = wake_time(next) - sketch_now();
            sketch_spend(first.next == &first ? left : min(left, TIME_SLICE));
            continue;
        }
        bool changes = next != current;
        current = next;
        plan_next_change();
        if (changes)
            worker_thread_switch(next->thread);
        return;
    }
}

static void run_task(void *context)
{
    struct sketch_task *task = context;
    task->function(task->context);
    for (;;)
        sketch_task_suspend(task, true);
}

struct sketch_task *sketch_task_start(void (*function)(void *context), void *context)
{
    struct sketch_task *task = malloc(sizeof *task), *last = current;
    struct worker_thread *thread = task ? worker_thread_create(run_task, task) : NULL;
    if (!thread) {
        free(task);
        return NULL;
    }
    while (last->next != current)
        last = last->next;
    *task = (struct sketch_task){current, thread, function, context, sketch_now(), false};
    last->next = task;
    plan_next_change();
    return task;
}

struct sketch_task *sketch_task_current(void)
{
    return current;
}

void sketch_task_suspend(struct sketch_task *task, bool suspended)
{
    task = task ? task : current;
    task->is_suspended = suspended;
    if (task == current)
        sketch_sleep(0);
    else
        plan_next_change();
}
