/* A sketch may have globals named `read` or `write`, which would replace the C library's functions.
 * Hence readv() and writev(). */
#include "platform/worker_self.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <unwind.h>

void *worker_self_attach(size_t memory_size)
{
    void *memory = mmap(NULL, memory_size, PROT_READ | PROT_WRITE, MAP_SHARED, WORKER_MEMORY, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

void worker_self_yield(void)
{
    struct iovec byte = {&(char){0}, 1};
    ssize_t count = writev(WORKER_SOCKET, &byte, 1);
    while (count == 1 && (count = readv(WORKER_SOCKET, &byte, 1)) != 1 && count && errno == EINTR)
        count = 1;
    if (count != 1)
        _Exit(EXIT_FAILURE);
}

/* ---- Crashes and endless loops ---- */

enum { TICKS_PER_SECOND = 4, STUCK_TICKS = 2 * TICKS_PER_SECOND, SIGNAL_STACK_SIZE = 1 << 16 };

static struct {
    struct worker_stack *stack;
    size_t depth;
    const volatile uint64_t *progress;
    uint64_t last_progress;
    int ticks;
    volatile bool *is_stuck;
} guard;

/* A return address is on the line after its call, so one is taken off. */
static _Unwind_Reason_Code add_frame(struct _Unwind_Context *frame, void *unused)
{
    uint64_t *addresses = guard.stack->addresses;
    int is_exact = 0;
    uint64_t address = _Unwind_GetIPInfo(frame, &is_exact);
    (void)unused;
    addresses[guard.depth++] = address - !is_exact;
    return guard.depth < sizeof *guard.stack / sizeof *addresses ? _URC_NO_REASON
                                                                 : _URC_END_OF_STACK;
}

static void on_crash(int number)
{
    _Unwind_Backtrace(add_frame, NULL);
    raise(number);
}

static void on_tick(int number)
{
    (void)number;
    guard.ticks = *guard.progress == guard.last_progress ? guard.ticks + 1 : 0;
    guard.last_progress = *guard.progress;
    if (guard.ticks < STUCK_TICKS)
        return;
    *guard.is_stuck = true;
    _Unwind_Backtrace(add_frame, NULL);
    _Exit(EXIT_FAILURE);
}

/* A sanitizer's handler is left in place, since its report says more. */
static void catch_signal(int number, void (*handler)(int), unsigned flags)
{
    struct sigaction action;
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_DFL)
        sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = (int)flags}, NULL);
}

void worker_self_guard(struct worker_stack *stack, const volatile uint64_t *progress,
                       volatile bool *is_stuck)
{
    static char signal_stack[SIGNAL_STACK_SIZE]; /* for when the other has overflowed */
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
    guard.stack = stack;
    guard.progress = progress;
    guard.is_stuck = is_stuck;
    sigaltstack(&(stack_t){.ss_sp = signal_stack, .ss_size = sizeof signal_stack}, NULL);
    for (size_t i = 0; i < sizeof crashes / sizeof *crashes; i++)
        catch_signal(crashes[i], on_crash, SA_ONSTACK | SA_RESETHAND);
    catch_signal(SIGPROF, on_tick, SA_RESTART);
    struct timeval tick = {.tv_usec = 1000000 / TICKS_PER_SECOND};
    setitimer(ITIMER_PROF, &(struct itimerval){tick, tick}, NULL);
}

/* ---- Threads ---- */

struct worker_thread {
    void (*function)(void *context);
    void *context;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t switched = PTHREAD_COND_INITIALIZER;
static struct worker_thread *running;

static void await_turn(const struct worker_thread *self)
{
    while (running != self)
        pthread_cond_wait(&switched, &lock);
    pthread_mutex_unlock(&lock);
}

static void *run_thread(void *context)
{
    struct worker_thread *self = context;
    pthread_mutex_lock(&lock);
    await_turn(self);
    self->function(self->context);
    return NULL;
}

struct worker_thread *worker_thread_create(void (*function)(void *context), void *context)
{
    struct worker_thread *thread = malloc(sizeof *thread);
    pthread_t id;
    if (thread) {
        *thread = (struct worker_thread){function, context};
        if (pthread_create(&id, NULL, run_thread, thread) == 0)
            return thread;
    }
    free(thread);
    return NULL;
}

void worker_thread_switch(struct worker_thread *thread)
{
    pthread_mutex_lock(&lock);
    const struct worker_thread *self = running;
    running = thread;
    pthread_cond_broadcast(&switched);
    await_turn(self);
}
