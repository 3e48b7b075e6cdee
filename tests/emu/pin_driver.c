#include "tests/emu/pin_driver.h"

#include "tests/emu/fixture.h"

enum { EVERY_PIN = -1 };

struct host make_host(vfd_config config)
{
    vfd *module = make(config);
    const vfd_info *info = vfd_get_info(module);
    vfd_set_pins(module, 0, info->idle_inputs);
    return (struct host){module, VFD_US, info->baud, info->level == VFD_LEVEL_RS232, true};
}

void drive(struct host *host, vfd_time wait, vfd_pins pins, vfd_pins levels)
{
    vfd *module = host->module;
    vfd_pins inputs = (vfd_get_inputs(module) & ~pins) | (levels & pins);
    vfd_advance(module, vfd_now(module) + wait);
    if (host->honours_busy && vfd_starts_byte(module, inputs))
        ck_assert(vfd_await_ready(module, VFD_NEVER));
    vfd_set_pins(module, vfd_now(module), inputs);
}

bool pin_is_high(const struct host *host, vfd_time wait, vfd_pins pin)
{
    return vfd_get_pins(host->module, vfd_now(host->module) + wait) & pin;
}

static vfd_pins all_if(bool high)
{
    return high ? (vfd_pins)EVERY_PIN : 0;
}

void send_async(struct host *host, uint8_t byte)
{
    int frame = 1 << 9 | byte << 1;
    for (int bit = 0; bit < 10; bit++) {
        drive(host, 0, VFD_PIN_SIN, all_if((frame >> bit & 1) != host->inverts));
        vfd_advance(host->module, vfd_now(host->module) + VFD_SECOND / host->baud);
    }
}

uint8_t send_sync(struct host *host, uint8_t byte)
{
    bool idles_high = vfd_get_inputs(host->module) & VFD_PIN_SCK;
    bool msb_first = vfd_get_info(host->module)->msb_first;
    int answer = 0;
    for (int bit = 0; bit < 8; bit++) {
        drive(host, host->edge_interval, VFD_PIN_SCK | VFD_PIN_SIN,
              all_if(byte >> (msb_first ? 7 - bit : bit) & 1) & VFD_PIN_SIN);
        answer = answer << 1 | pin_is_high(host, host->edge_interval, VFD_PIN_SOUT);
        drive(host, 0, VFD_PIN_SCK, VFD_PIN_SCK);
    }
    drive(host, idles_high ? 0 : host->edge_interval, VFD_PIN_SCK, all_if(idles_high));
    return (uint8_t)answer;
}

/* Leaves SCL low, and returns the level that the module left SDA at. */
static bool i2c_clock(struct host *host, bool sda)
{
    drive(host, host->edge_interval, VFD_PIN_SDA, all_if(sda));
    drive(host, host->edge_interval, VFD_PIN_SCL, VFD_PIN_SCL);
    while (!pin_is_high(host, 0, VFD_PIN_SCL))
        vfd_advance(host->module, vfd_next_pin_change(host->module));
    bool level = pin_is_high(host, 0, VFD_PIN_SDA);
    drive(host, host->edge_interval, VFD_PIN_SCL, 0);
    return level;
}

bool i2c_write(struct host *host, uint8_t byte)
{
    for (int bit = 7; bit >= 0; bit--)
        ck_assert(i2c_clock(host, byte >> bit & 1));
    return !i2c_clock(host, true);
}

bool i2c_start(struct host *host, uint8_t address_and_direction)
{
    drive(host, 20 * host->edge_interval, VFD_PIN_SDA, 0);
    drive(host, host->edge_interval, VFD_PIN_SCL, 0);
    return i2c_write(host, address_and_direction);
}

void i2c_stop(struct host *host)
{
    drive(host, host->edge_interval, VFD_PIN_SDA, 0);
    drive(host, host->edge_interval, VFD_PIN_SCL, VFD_PIN_SCL);
    drive(host, host->edge_interval, VFD_PIN_SDA, VFD_PIN_SDA);
}

static void send_i2c(struct host *host, uint8_t byte)
{
    ck_assert(i2c_start(host, 0x50 << 1) && i2c_write(host, byte));
    i2c_stop(host);
}

/* A module ignores the lines of the other kind of bus, so both kinds are driven at once. */
static uint8_t strobe(struct host *host, bool rs, bool reads, uint8_t lines)
{
    vfd_pins low = reads ? VFD_PIN_RD_N : VFD_PIN_WR_N;
    drive(host, host->edge_interval, VFD_PIN_RS | VFD_PIN_RW | VFD_PIN_DATA,
          (all_if(rs) & VFD_PIN_RS) | (all_if(reads) & VFD_PIN_RW) | lines);
    drive(host, host->edge_interval, VFD_PIN_E | low, VFD_PIN_E);
    vfd_pins outputs = vfd_get_pins(host->module, vfd_now(host->module) + host->edge_interval);
    drive(host, 0, VFD_PIN_E | low, low);
    return outputs & VFD_PIN_DATA;
}

void strobe_write(struct host *host, bool rs, uint8_t lines)
{
    strobe(host, rs, false, lines);
}

uint8_t strobe_read(struct host *host, bool rs)
{
    return strobe(host, rs, true, 0);
}

void send_by_pins(struct host *host, const void *bytes, size_t count)
{
    vfd_link link = vfd_get_info(host->module)->link;
    for (const uint8_t *byte = bytes; count--; byte++) {
        if (link == VFD_LINK_ASYNC)
            send_async(host, *byte);
        else if (link == VFD_LINK_I2C)
            send_i2c(host, *byte);
        else if (link != VFD_LINK_PARALLEL)
            send_sync(host, *byte);
        else
            strobe_write(host, true, *byte);
    }
}
