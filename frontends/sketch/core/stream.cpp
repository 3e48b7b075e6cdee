#include "Arduino.h"

/* ---- Print ---- */

size_t Print::write(const uint8_t *bytes, size_t count)
{
    size_t written = 0;
    while (count--)
        written += write(*bytes++);
    return written;
}

/* Base 0 writes the byte itself. Unlike String, Print has its hex digits in upper case. */
template <class Number> static size_t print_number(Print &out, Number number, int base)
{
    String text(number, (unsigned char)base);
    text.toUpperCase();
    return base ? out.print(text) : out.write((uint8_t)number);
}

size_t Print::print(long long number, int base)
{
    return print_number(*this, number, base);
}

size_t Print::print(unsigned long long number, int base)
{
    return print_number(*this, number, base);
}

/* The cores round a half away from zero, and give up beyond 32 bits. */
size_t Print::print(double number, int decimals)
{
    if (isnan(number) || isinf(number) || fabs(number) > 4294967040.0)
        return print(isnan(number) ? "nan" : isinf(number) ? "inf" : "ovf");
    decimals = (uint8_t)decimals;
    double scale = pow(10, decimals);
    return printf("%s%.*f", number < 0 ? "-" : "", decimals,
                  floor(fabs(number) * scale + 0.5) / scale);
}

size_t Print::vprintf(const char *format, va_list arguments)
{
    char *text = nullptr;
    int length = vasprintf(&text, format, arguments);
    if (length < 0)
        return 0;
    size_t written = write(text, (size_t)length);
    free(text);
    return written;
}

size_t Print::printf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t written = vprintf(format, arguments);
    va_end(arguments);
    return written;
}

/* ---- Stream ---- */

int Stream::timedPeek()
{
    int next = peek();
    for (unsigned long began = millis(); next < 0 && millis() - began < _timeout;)
        next = peek();
    return next;
}

bool Stream::findUntil(const String &target, const String &terminator)
{
    String seen;
    for (int next; !seen.endsWith(target); seen += (char)next)
        if ((terminator.length() && seen.endsWith(terminator)) || (next = timedRead()) < 0)
            return false;
    return true;
}

String Stream::read_number(LookaheadMode mode, char ignored, bool has_point)
{
    String text;
    for (int next; (next = timedPeek()) >= 0; read()) {
        bool is_point = next == '.' && has_point && text.indexOf('.') < 0;
        bool is_skipped = mode == SKIP_ALL || (mode == SKIP_WHITESPACE && isSpace(next));
        if (isDigit(next) || is_point || (next == '-' && text.isEmpty()))
            text += (char)next;
        else if (text.isEmpty() ? !is_skipped : next != ignored)
            break;
    }
    return text;
}

size_t Stream::read_until(int end, void *to, size_t count)
{
    size_t taken = 0;
    for (int next; taken < count && (next = timedRead()) >= 0 && next != end;)
        ((uint8_t *)to)[taken++] = (uint8_t)next;
    return taken;
}

String Stream::read_string(int end)
{
    String text;
    for (char next; read_until(end, &next, 1);)
        text += next;
    return text;
}
