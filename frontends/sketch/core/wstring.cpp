#include "Arduino.h"

enum { NUMBER_SIZE = 66 }; /* 64 binary digits, a sign and a terminator */

String::String(const char *text) : String(text, text ? (unsigned)strlen(text) : 0)
{
}

String::String(const char *bytes, unsigned count)
{
    concat(bytes, count);
}

String::String(long long number, unsigned char base)
{
    char text[NUMBER_SIZE];
    concat(lltoa(number, text, base));
}

String::String(unsigned long long number, unsigned char base)
{
    char text[NUMBER_SIZE];
    concat(ulltoa(number, text, base));
}

/* The cores give it a width of two more than the decimals, so 5.0 with none is " 5". */
String::String(double number, unsigned char decimals)
{
    char text[600];
    snprintf(text, sizeof text, "%*.*f", decimals + 2, decimals, number);
    concat(text);
}

String::~String()
{
    free(buffer);
}

String &String::operator=(const String &other)
{
    if (this != &other) {
        clear();
        concat(other);
    }
    return *this;
}

bool String::reserve(unsigned size)
{
    if (buffer && size <= capacity)
        return true;
    char *larger = (char *)realloc(buffer, (size_t)size + 1);
    if (!larger)
        return false;
    buffer = larger;
    buffer[used] = '\0';
    capacity = size;
    return true;
}

bool String::concat(const char *bytes, unsigned count)
{
    if (!bytes || !count)
        return bytes;
    bool is_own = buffer && bytes >= buffer && bytes < buffer + used;
    ptrdiff_t offset = is_own ? bytes - buffer : 0;
    if (!reserve(used + count))
        return false;
    memmove(buffer + used, is_own ? buffer + offset : bytes, count);
    buffer[used += count] = '\0';
    return true;
}

String operator+(const StringSumHelper &a, const StringSumHelper &b)
{
    String sum(a.c_str(), a.length());
    sum.concat(b.c_str(), b.length());
    return sum;
}

bool String::startsWith(const String &prefix, unsigned offset) const
{
    return offset <= used && prefix.used <= used - offset &&
           memcmp(c_str() + offset, prefix.c_str(), prefix.used) == 0;
}

char &String::operator[](unsigned at)
{
    static char outside;
    return at < used ? buffer[at] : outside = '\0';
}

void String::toCharArray(char *to, unsigned size, unsigned from) const
{
    if (!to || !size)
        return;
    from = min(from, used);
    unsigned count = min(size - 1, used - from);
    memcpy(to, c_str() + from, count);
    to[count] = '\0';
}

int String::indexOf(const String &wanted, unsigned from) const
{
    for (unsigned at = from; at < used; at++)
        if (startsWith(wanted, at))
            return (int)at;
    return -1;
}

int String::lastIndexOf(const String &wanted, unsigned from) const
{
    for (unsigned at = from < used ? from + 1 : used; at--;)
        if (startsWith(wanted, at))
            return (int)at;
    return -1;
}

String String::substring(unsigned from, unsigned to) const
{
    unsigned first = min(min(from, to), used), end = min(max(from, to), used);
    return String(c_str() + first, end - first);
}

void String::replace(const String &old, const String &replacement)
{
    String result;
    unsigned done = 0;
    for (int at; old.used && (at = indexOf(old, done)) >= 0; done = (unsigned)at + old.used)
        result += substring(done, (unsigned)at) + replacement;
    *this = result + substring(done);
}

void String::remove(unsigned from, unsigned count)
{
    if (from >= used)
        return;
    count = min(count, used - from);
    memmove(buffer + from, buffer + from + count, used - from - count + 1);
    used -= count;
}

void String::trim()
{
    while (used && isSpace(buffer[used - 1]))
        remove(used - 1);
    while (used && isSpace(buffer[0]))
        remove(0, 1);
}
