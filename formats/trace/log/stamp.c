#include "formats/trace/log/stamp.h"

#include <time.h>

#include "util/minmax.h"

static const int64_t second = (int64_t)VFD_SECOND, hour = 3600 * (int64_t)VFD_SECOND;

/* Which of the names of three letters stands here, from 1; or 0. */
static int scan_name_among(const char **at, const char *names)
{
    for (size_t i = 0; isalpha((unsigned char)**at) && names[i]; i += 3)
        if (strncasecmp(*at, names + i, 3) == 0 && at_word_end(*at + 3)) {
            *at += 3;
            return (int)i / 3 + 1;
        }
    return 0;
}

static bool scan_field(const char **at, size_t fewest, size_t most, int *value)
{
    size_t digits = count_digits(*at, 10);
    uint64_t number = 0;
    bool found = digits >= fewest && digits <= most && scan_number(at, 10, &number);
    *value = (int)number;
    return found;
}

static int64_t days_from_1970(int year, int month, int day)
{
    struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    return month >= 1 && month <= 12 && day >= 1 && day <= 31 ? timegm(&date) / 86400 : 0;
}

/* 2026-12-21, 21.12.26, 12/21/2026, 21-Dec-26, Mon Dec 21, 12-21. Returns the year's digits, or
 * -1 if there is no date. */
static int scan_any_date(const char **at, int64_t days[2])
{
    int fields[3] = {0}, count = 0, named = -1;
    const char *p = *at;
    if (scan_name_among(&p, "montuewedthufrisatsun"))
        p += strspn(p, ", ");
    bool has_dots = p[count_digits(p, 10)] == '.';
    for (bool joined = true; count < 3; count++) {
        if ((fields[count] = scan_name_among(&p, "janfebmaraprmayjunjulaugsepoctnovdec")))
            named = count;
        else if ((!joined && named < 0) || !scan_field(&p, 1, 4, &fields[count]) || *p == ':')
            break;
        *at = p;
        joined = is_among(*p, "-/.");
        p += joined + strspn(p + joined, " ");
    }
    bool year_first = fields[0] > 31;
    int year = fields[year_first ? 0 : 2], a = fields[year_first], b = fields[year_first + 1];
    int full_year = year < 100 ? 2000 + year : year;
    days[0] = year_first || named == 0 ? 0 : days_from_1970(full_year, b, a);
    days[1] = !year_first && (has_dots || named == 1) ? 0 : days_from_1970(full_year, a, b);
    days[0] = days[0] ? days[0] : days[1];
    days[1] = days[1] ? days[1] : days[0];
    return days[0] <= 0 || full_year > 2200 ? -1 : year < 100 ? 2 : 4;
}

/* .25, :250 or ,250; and Zephyr's .250,000. After a colon or a comma, other lengths may be bytes.
 */
static int64_t scan_fraction(const char **at)
{
    int64_t time = 0, unit = second;
    while (**at == '.' ? unit == second && count_digits(*at + 1, 10)
                       : is_among(**at, ",:") && count_digits(*at + 1, 10) == 3 &&
                             at_word_end(*at + 4) && unit >= (int64_t)VFD_MS && (*at)[4] != ',')
        for (++*at; digit_value(**at) < 10; ++*at)
            time += (unit /= 10) * digit_value(**at);
    return time;
}

/* 9:14, 09:14:05.120 or 14:05.120, with any half of the day and zone. The zone is the same all
 * through a log, so it does not matter. */
static bool scan_any_clock(const char **at, struct stamp *stamp)
{
    int hours, minutes, seconds = 0;
    const char *p = *at;
    if (!scan_field(&p, 1, 2, &hours) || !scan_char(&p, ':') || !scan_field(&p, 2, 2, &minutes))
        return false;
    bool has_seconds = *p == ':' && count_digits(p + 1, 10) == 2;
    if (has_seconds && scan_char(&p, ':'))
        scan_field(&p, 2, 2, &seconds);
    const char *whole = p;
    int64_t fraction = scan_fraction(&p);
    if (p == whole && digit_value(p[*p == ':']) < 16)
        return false;
    stamp->has_fraction = p > whole;
    int64_t unit = stamp->has_fraction && !has_seconds ? second : 60 * second;
    stamp->time = (hours * 60 + minutes) * unit + seconds * second + fraction;
    const char *half = p + (*p == ' ');
    bool is_pm = scan_keyword(&half, "PM");
    if (is_pm || scan_keyword(&half, "AM")) {
        stamp->time = stamp->time % (12 * hour) + is_pm * (12 * hour);
        p = half;
    }
    if (!scan_char(&p, 'Z') && is_among(*p, "+-") && count_digits(p + 1, 10) == 2 && p[3] == ':')
        p += 4 + count_digits(p + 4, 10);
    *at = p;
    return stamp->has_time = true;
}

static bool scan_seconds(const char **at, struct stamp *stamp)
{
    size_t digits = count_digits(*at, 10), places = 0;
    if (digits && (*at)[digits] == '.')
        places = count_digits(*at + digits + 1, 10);
    const char *number_end = *at + digits + (places ? 1 + places : 0);
    const char *end = number_end + (*number_end == ' ');
    vfd_time unit = scan_keyword(&end, "ms") ? VFD_MS : scan_keyword(&end, "us") ? VFD_US : 0;
    if (!unit)
        end = number_end + (*number_end == 's');
    if (!digits || digits > 10 || !(unit || places) || !at_word_end(end) || *end == '.')
        return false;
    scan_decimal(at, unit ? unit : VFD_SECOND, &stamp->time);
    stamp->time = (int64_t)time_min((vfd_time)stamp->time, VFD_TIME_LIMIT / 2);
    stamp->has_fraction = places >= 3;
    *at = end;
    return stamp->has_time = true;
}

bool scan_stamp(const char **at, struct stamp *stamp)
{
    size_t digits = count_digits(*at, 10);
    if (digits && !is_among((*at)[digits], "-/.: mu"))
        return false; /* for speed */
    int64_t days[2];
    const char *date_end = *at;
    int year_digits = scan_any_date(&date_end, days);
    const char *clock = date_end + strspn(date_end, "T_,- ");
    bool has_clock = year_digits > 0 && scan_any_clock(&clock, stamp);
    if (!has_clock && year_digits < 4)
        return scan_any_clock(at, stamp) || scan_seconds(at, stamp);
    memcpy(stamp->days, days, sizeof days);
    *at = has_clock ? clock : date_end;
    return true;
}
