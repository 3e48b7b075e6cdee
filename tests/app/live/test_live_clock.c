/* A live module's time, with a host and a sampler that the tests supply. */
#include "app/live/live_clock.h"
#include "tests/app/live/fixture.h"
#include "tests/support/suite.h"

static struct fixture fixture;

static void setup(void)
{
    fixture_open(&fixture, "nagp1250ab", VFD_FLOW_WAIT);
}

static void teardown(void)
{
    fixture_close(&fixture);
}

static bool send_h(void *module, vfd_time until)
{
    vfd_act(module, VFD_BYTE, 'h', VFD_FLOW_WAIT, until);
    return true;
}

/* The host sends on each of two turns, and a client sends before the second. */
static void run_host_and_client(bool interruptible)
{
    struct live_host host = {send_h, fixture.module, interruptible};
    struct live_clock clock = {.queue = fixture.queue, .host = &host};
    live_clock_advance(&clock, VFD_SECOND);
    tx_queue_add(fixture.queue, TX_SENDER_PTY, (const uint8_t *)"c", 1);
    live_clock_advance(&clock, 2 * VFD_SECOND);
}

START_TEST(a_client_replaces_an_interruptible_host_after_a_reset)
{
    run_host_and_client(true);
    ck_assert_str_eq(fixture.wire, "h!c");
}

START_TEST(any_other_host_keeps_running)
{
    run_host_and_client(false);
    ck_assert_str_eq(fixture.wire, "hch");
}

static vfd_time next_sample(void *due)
{
    return *(vfd_time *)due;
}

static void sample(void *due)
{
    ck_assert_uint_eq(vfd_now(fixture.module), *(vfd_time *)due);
    *(vfd_time *)due += 30 * VFD_MS;
}

START_TEST(time_stops_at_each_sample)
{
    vfd_time due = 0;
    struct live_clock clock = {
        .queue = fixture.queue, .next_sample = next_sample, .sample = sample, .sampler = &due};
    live_clock_advance(&clock, 100 * VFD_MS);
    ck_assert_uint_eq(due, 120 * VFD_MS);
    ck_assert_uint_eq(vfd_now(fixture.module), 100 * VFD_MS);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, setup, teardown);
    tcase_add_test(tests, a_client_replaces_an_interruptible_host_after_a_reset);
    tcase_add_test(tests, any_other_host_keeps_running);
    tcase_add_test(tests, time_stops_at_each_sample);
}
