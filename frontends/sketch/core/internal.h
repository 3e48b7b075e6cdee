/* What the C files of the core share. */
#ifndef VFDEMU_INTERNAL_H
#define VFDEMU_INTERNAL_H

#include "Arduino.h"
#include "vfdemu/calls.h"

#define MICROSECOND UINT64_C(1000)
#define MILLISECOND (1000 * MICROSECOND)
#define NEVER UINT64_MAX

/* ---- clock.c ---- */

/* Queues a call. The arguments that are left out are 0. */
#define ACT(op, unit, ...) sketch_act(op, unit, (const int32_t[4]){__VA_ARGS__})
void sketch_act(enum sketch_op op, int unit, const int32_t arguments[4]);

/* An answer that is kept. All zeros is none. */
struct kept_answer {
    struct sketch_answer answer;
    uint64_t actions; /* how many there had been */
};

struct sketch_answer sketch_ask(enum sketch_op op, int unit);

/* Whatever the sketch does may get a pin wired, so the first asks again after any action. The
 * second is for what is looked at after every one, and does so only if the pin is wired already. */
int sketch_ask_unless_known(struct kept_answer *kept, enum sketch_op op, int unit);
int sketch_ask_seldom(struct kept_answer *kept, enum sketch_op op, int unit);

/* Waits until the bus has sent all, and gives the last value that it has received, or -1. */
struct sketch_answer sketch_finish(int bus);

void sketch_name_bus(int bus, const char *name);

/* ---- pins.c ---- */

/* Whether the sketch can notice a change without making a call: by an interrupt or a pointer. */
extern bool sketch_watches_pins;

/* Follows what has been written to the port registers, if their addresses have been given out. */
extern uint32_t sketch_output_ports;
void sketch_follow_ports(void);

/* Runs the interrupts that are due, and returns when to look again. */
uint64_t sketch_watch_pins(void);

/* ---- tasks.c ---- */

/* From this time on, another task wants to run. */
extern uint64_t sketch_next_task_time;

#endif
