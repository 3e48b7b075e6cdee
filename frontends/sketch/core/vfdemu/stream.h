#ifndef VFDEMU_STREAM_H
#define VFDEMU_STREAM_H

#include "wstring.h"

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class Print;

class Printable
{
  public:
    virtual size_t printTo(Print &out) const = 0;
};

class Print
{
  public:
    virtual size_t write(uint8_t value) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count);
    size_t write(const char *bytes, size_t count)
    {
        return write((const uint8_t *)bytes, count);
    }
    size_t write(const char *text)
    {
        return text ? write(text, strlen(text)) : 0;
    }
    virtual int availableForWrite()
    {
        return 0;
    }
    virtual void flush()
    {
    }

    size_t print(const char *text)
    {
        return write(text);
    }
    size_t print(const __FlashStringHelper *text)
    {
        return write((const char *)text);
    }
    size_t print(const String &text)
    {
        return write(text.c_str(), text.length());
    }
    size_t print(const Printable &object)
    {
        return object.printTo(*this);
    }
    size_t print(char character)
    {
        return write((uint8_t)character);
    }
    size_t print(unsigned char number, int base = DEC)
    {
        return print(number + 0ULL, base);
    }
    size_t print(int number, int base = DEC)
    {
        return print(number + 0LL, base);
    }
    size_t print(unsigned number, int base = DEC)
    {
        return print(number + 0ULL, base);
    }
    size_t print(long number, int base = DEC)
    {
        return print(number + 0LL, base);
    }
    size_t print(unsigned long number, int base = DEC)
    {
        return print(number + 0ULL, base);
    }
    size_t print(long long number, int base = DEC);
    size_t print(unsigned long long number, int base = DEC);
    size_t print(double number, int decimals = 2);

    size_t println()
    {
        return write("\r\n");
    }
    size_t println(const Printable &object)
    {
        return end_line(print(object));
    }
    template <class T> auto println(const T &value) -> decltype(print(value))
    {
        return end_line(print(value));
    }
    template <class T> size_t println(T number, int form)
    {
        return end_line(print(number, form));
    }

    size_t printf(const char *format, ...);
    size_t vprintf(const char *format, va_list arguments);
    template <class... Values> size_t printf(const __FlashStringHelper *format, Values... values)
    {
        return printf((const char *)format, values...);
    }

    int getWriteError()
    {
        return write_error;
    }
    void clearWriteError()
    {
        write_error = 0;
    }

  protected:
    void setWriteError(int error = 1)
    {
        write_error = error;
    }

  private:
    size_t end_line(size_t count)
    {
        return count + println();
    }
    int write_error = 0;
};

/* For the classes whose write() takes any integer, so that write(0) is no null pointer. */
#define SKETCH_WRITE_INTEGERS                                                                      \
    using Print::write;                                                                            \
    size_t write(int value)                                                                        \
    {                                                                                              \
        return write((uint8_t)value);                                                              \
    }                                                                                              \
    size_t write(unsigned value)                                                                   \
    {                                                                                              \
        return write((uint8_t)value);                                                              \
    }                                                                                              \
    size_t write(long value)                                                                       \
    {                                                                                              \
        return write((uint8_t)value);                                                              \
    }                                                                                              \
    size_t write(unsigned long value)                                                              \
    {                                                                                              \
        return write((uint8_t)value);                                                              \
    }

enum LookaheadMode { SKIP_ALL, SKIP_NONE, SKIP_WHITESPACE };

class Stream : public Print
{
  public:
    virtual int available() = 0;
    virtual int read() = 0;
    virtual int peek() = 0;

    void setTimeout(unsigned long milliseconds)
    {
        _timeout = milliseconds;
    }
    unsigned long getTimeout()
    {
        return _timeout;
    }

    bool findUntil(const String &target, const String &terminator);
    bool find(const String &target)
    {
        return findUntil(target, "");
    }
    bool find(const char *target, size_t count)
    {
        return find(String(target, (unsigned)count));
    }
    bool find(char target)
    {
        return find(String(target));
    }

    long parseInt(LookaheadMode mode = SKIP_ALL, char ignored = 1)
    {
        return read_number(mode, ignored, false).toInt();
    }
    float parseFloat(LookaheadMode mode = SKIP_ALL, char ignored = 1)
    {
        return read_number(mode, ignored, true).toFloat();
    }

    size_t readBytes(char *to, size_t count)
    {
        return read_until(-1, to, count);
    }
    size_t readBytes(uint8_t *to, size_t count)
    {
        return read_until(-1, to, count);
    }
    size_t readBytesUntil(char end, void *to, size_t count)
    {
        return read_until((uint8_t)end, to, count);
    }
    String readString()
    {
        return read_string(-1);
    }
    String readStringUntil(char end)
    {
        return read_string((uint8_t)end);
    }

  protected:
    int timedRead()
    {
        return timedPeek() < 0 ? -1 : read();
    }
    int timedPeek();
    unsigned long _timeout = 1000;

  private:
    String read_number(LookaheadMode mode, char ignored, bool has_point);
    size_t read_until(int end, void *to, size_t count);
    String read_string(int end);
};

#endif
