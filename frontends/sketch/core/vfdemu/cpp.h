/* The part of Arduino.h that needs C++. */
#ifndef VFDEMU_CPP_H
#define VFDEMU_CPP_H

extern "C++" {

#include <initializer_list>

/* As macros these would break <vector>. Unlike std::min, they take two types. */
template <class A, class B> constexpr auto min(A a, B b) -> decltype(true ? A(a) : B(b))
{
    return b < a ? b : a;
}

template <class A, class B> constexpr auto max(A a, B b) -> decltype(true ? A(a) : B(b))
{
    return a < b ? b : a;
}

inline unsigned abs(unsigned value)
{
    return value;
}

inline unsigned long abs(unsigned long value)
{
    return value;
}

inline long map(long value, long from_low, long from_high, long to_low, long to_high)
{
    return sketch_map(value, from_low, from_high, to_low, to_high);
}

inline long random(long end)
{
    return end ? sketch_random() % end : 0;
}

inline long random(long first, long end)
{
    return first < end ? first + random(end - first) : first;
}

inline uint16_t makeWord(uint16_t value)
{
    return value;
}

inline uint16_t makeWord(uint8_t high, uint8_t low)
{
    return (uint16_t)(high << 8 | low);
}
#define word(...) makeWord(__VA_ARGS__)

inline int toLowerCase(int character)
{
    return tolower(character);
}

inline int toUpperCase(int character)
{
    return toupper(character);
}

/* Libraries that began on an AVR take a register to be a byte on every board. */
struct sketch_any_width {
    volatile sketch_register *address;
    sketch_any_width(volatile sketch_register *pointer) : address(pointer)
    {
    }
    volatile sketch_register &operator*() const
    {
        return *address;
    }
    template <class Register> operator Register *() const
    {
        return (Register *)address;
    }
};

/* What a display cannot show is accepted, and does nothing. */
#define SKETCH_IGNORED(name)                                                                       \
    template <class... Arguments> int name(Arguments...)                                           \
    {                                                                                              \
        return 1;                                                                                  \
    }
SKETCH_IGNORED(tone)
SKETCH_IGNORED(noTone)
SKETCH_IGNORED(analogReference)
SKETCH_IGNORED(analogWriteResolution)

#include "serial.h"
}

#endif
