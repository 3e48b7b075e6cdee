#include "formats/trace/log/prefix.h"

#include <stdio.h>

#include "formats/trace/log/run.h"
#include "util/minmax.h"

enum { LONGEST_PREFIX = 400 };

/* The first of each is what a tool in Chinese writes. */
static const char sent[] = "发 tx txd send sends sent sending write writes writing written wrote "
                           "wr transmit transmitted transmitting outgoing request mosi",
                  received[] =
                      "收 rx rxd recv recvd rcv rcvd receive received receiving read reads "
                      "reading rd incoming reply answer response resp rsp miso";

/* These are no surer than arrows. Bo and Bi are usbmon's. */
static const char perhaps_sent[] = "→ out output w bo", perhaps_received[] = "← in input got r bi";

static const char lengths[] = "len length size count nbytes";
static const char sources[] = "c cc cpp h ino py go js ts rs java cs lua";
static const char ports[] = "com serial vcp uart usart ttys ttyusb ttyacm ttyama";

/* A word outranks an arrow, and otherwise the last mark counts. */
static void mark(struct label *label, bool is_sent, bool is_arrow)
{
    if (is_arrow && label->direction && !label->is_arrow)
        return;
    label->direction = is_sent ? DIRECTION_SENT : DIRECTION_RECEIVED;
    label->is_arrow = is_arrow;
}

/* "1 byte" and "2 bytes" are one shape. */
static void add_word(struct label *label, struct span word)
{
    size_t used = strlen(label->words);
    if (used + 1 + word.length < sizeof label->words) {
        label->words[used] = ' ';
        memcpy(label->words + used + 1, word.start, word.length);
    }
    word.length -= word.length > 1 && word.start[word.length - 1] == 's';
    for (size_t i = 0; i < word.length; i++)
        label->hash = label->hash * 31 + (uint8_t)word.start[i];
}

static void set_port(struct label *label, struct span name)
{
    snprintf(label->port, sizeof label->port, " %.*s", (int)name.length, name.start);
}

static void take_length(struct prefix *prefix, const char **at)
{
    const char *p = *at + strspn(*at, "\"=:( ");
    uint64_t length;
    if (scan_number(&p, scan_text(&p, "0x") ? 16 : 10, &length) && at_word_end(p)) {
        prefix->has_length = true;
        prefix->length = length;
        *at = p;
    }
}

/* A part of a name is a word too, as in onDataReceived or IRP_MJ_WRITE. */
static void take_word(struct prefix *prefix, const char **at)
{
    const char *start = (*at)++;
    while (*start & 0x80 ? (**at & 0xC0) == 0x80
                         : islower((unsigned char)**at) ||
                               (isupper((unsigned char)**at) && isupper((unsigned char)(*at)[-1])))
        ++*at;
    struct span word = span_between(start, *at);
    *at += *start & 0x80 ? 0 : count_digits(*at, 10);
    bool is_sent = span_is_listed(word, sent);
    bool is_perhaps_sent = span_is_listed(word, perhaps_sent);
    if (*at > start + word.length && span_is_listed(word, ports))
        set_port(&prefix->label, span_between(start, *at));
    else if (is_sent || span_is_listed(word, received))
        mark(&prefix->label, is_sent, false);
    else if (is_perhaps_sent || span_is_listed(word, perhaps_received))
        mark(&prefix->label, is_perhaps_sent, true);
    else
        add_word(&prefix->label, word);
    if (span_is_listed(word, lengths))
        take_length(prefix, at);
    else if (start > prefix->line && start[-1] == '.' && **at == ':' &&
             span_is_listed(word, sources) && at_word_end(*at + 1 + count_digits(*at + 1, 10)))
        *at += 1 + count_digits(*at + 1, 10); /* display.c:88 */
    prefix->word_count++;
    prefix->numbers = 0;
}

/* A word of hex letters alone, such as "add", is a number only if it could be bytes. */
static bool scan_any_number(const char **at, struct span *digits)
{
    const char *start = *at + is_among(**at, "-$"), *p = start;
    if (!scan_text(&p, "0x"))
        scan_text(&p, "\\x");
    *digits = (struct span){p, count_digits(p, 16)};
    p += digits->length;
    p += digits->length && *p == 'h';
    if (!at_word_end(p) ||
        ((digits->length % 2 || *p == '=') && strcspn(*at, "0123456789") >= (size_t)(p - *at))) {
        *digits = (struct span){p = start, count_digits(start, 10)};
        p += digits->length;
        p += *p == 'B' && at_word_end(p + 1); /* 16B, as 8B is a number too */
    }
    *at = digits->length ? p : *at;
    return digits->length > 0;
}

static void take_number(struct prefix *prefix, struct span digits, const char **at)
{
    const char *line = prefix->line, *unit = *at + (**at == ' ');
    scan_space(&line);
    if (digits.start == line + 3 && is_among(*line, "EWIDV") && line[2] == '(') { /* ESP-IDF */
        prefix->stamp.has_time = scan_decimal(&digits.start, VFD_MS, &prefix->stamp.time);
        prefix->stamp.time %= (int64_t)VFD_TIME_LIMIT / 2;
    } else if (scan_keyword(&unit, "byte") || scan_keyword(&unit, "bytes")) {
        prefix->has_length = scan_number(&digits.start, 10, &prefix->length);
    } else {
        struct span last = prefix->number;
        prefix->bytes += prefix->numbers && last.length == 2 && count_digits(last.start, 10) < 2 &&
                         is_among(last.start[2], " ,");
        prefix->pairs += digits.length == 2 && is_among(**at, " ,");
        prefix->numbers++;
        prefix->number = digits;
    }
}

/* The brackets of <dbg> and <1B 40> are no arrows, and nor is a prompt such as UART>. */
static void skip_punctuation(struct prefix *prefix, const char *at)
{
    for (scan_space(&at); ispunct((unsigned char)*at) && !is_among(*at, "\\$'\"");
         scan_space(&at)) {
        if (at > prefix->line && at[-1] == ' ' && at_comment(at) && is_among(at[1], " /*")) {
            at = line_end(at);
            break;
        }
        size_t heads = is_among(*at, "<>") ? strspn(at, *at == '<' ? "<" : ">") : 0;
        bool follows_word = at > prefix->line && !at_word_end(at - 1);
        bool is_bracket = *at == '<' && !at_word_end(at + 1) && at[strcspn(at, ">\n")] == '>';
        if (heads > 1 || (heads && !is_bracket && !(follows_word && *at == '>')))
            mark(&prefix->label, *at == '>', true);
        if (*at == '-' && digit_value(at[1]) < 10 && !follows_word)
            break;
        at += heads ? heads : 1;
    }
    prefix->at = at;
}

/* interceptty has a byte on each line. It marks the host's with <, and indents the device's. */
static bool is_indented_reply(const char *at)
{
    return scan_text(&at, "> ") && scan_blanks(&at) && scan_text(&at, "0x") &&
           scan_hex_pair(&at, &(uint8_t){0}) && (at_line_end(at) || scan_text(&at, " ("));
}

struct prefix prefix_begin(const char *line)
{
    struct prefix prefix = {.line = line};
    skip_punctuation(&prefix, line);
    if (is_indented_reply(line))
        prefix.label = (struct label){1, " device", .direction = DIRECTION_RECEIVED};
    return prefix;
}

bool prefix_advance(struct prefix *prefix)
{
    const char *at = prefix->at;
    struct stamp stamp = prefix->stamp;
    struct span digits;
    if (at_line_end(at) || at - prefix->line > LONGEST_PREFIX)
        return false;
    if (at > prefix->line && scan_text(&(const char *){at - 1}, "/dev/")) {
        at += strcspn(at, " \t\n:,)]'\"");
        set_port(&prefix->label, span_between(prefix->at - 1, at));
    } else if (scan_stamp(&at, &stamp)) {
        prefix->stamp = prefix->stamp.has_time ? prefix->stamp : stamp;
    } else if (scan_any_number(&at, &digits)) {
        take_number(prefix, digits, &at);
    } else if (isalpha((unsigned char)*at) || *at & 0x80) {
        if (prefix->pairs > 1 && prefix->numbers > 1)
            return false; /* or the bytes so far would be taken for a part of the label */
        prefix->pairs = 0;
        take_word(prefix, &at);
    } else {
        at++;
    }
    skip_punctuation(prefix, at);
    return prefix->pairs < 4 && !prefix->bytes;
}

struct excerpt label_name(const struct label *label)
{
    static const char *const directions[] = {"", " TX", " RX"};
    char name[sizeof(struct excerpt)];
    snprintf(name, sizeof name, "%s%s%s", directions[label->direction], label->port, label->words);
    const char *shown = *name ? name + 1 : "unnamed";
    return span_excerpt((struct span){shown, strlen(shown)});
}
