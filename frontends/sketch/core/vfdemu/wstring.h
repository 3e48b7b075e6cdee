#ifndef VFDEMU_WSTRING_H
#define VFDEMU_WSTRING_H

class __FlashStringHelper;
#define FPSTR(text) (reinterpret_cast<const __FlashStringHelper *>(text))
#define F(text) FPSTR(text)

class String
{
  public:
    String() = default;
    String(const char *text);
    String(const char *bytes, unsigned count);
    String(const uint8_t *bytes, unsigned count) : String((const char *)bytes, count)
    {
    }
    String(const __FlashStringHelper *text) : String((const char *)text)
    {
    }
    String(const String &other) : String(other.c_str(), other.length())
    {
    }
    explicit String(char character) : String(&character, 1)
    {
    }
    explicit String(unsigned char number, unsigned char base = 10) : String(number + 0ULL, base)
    {
    }
    explicit String(int number, unsigned char base = 10) : String(number + 0LL, base)
    {
    }
    explicit String(unsigned number, unsigned char base = 10) : String(number + 0ULL, base)
    {
    }
    explicit String(long number, unsigned char base = 10) : String(number + 0LL, base)
    {
    }
    explicit String(unsigned long number, unsigned char base = 10) : String(number + 0ULL, base)
    {
    }
    explicit String(long long number, unsigned char base = 10);
    explicit String(unsigned long long number, unsigned char base = 10);
    explicit String(double number, unsigned char decimals = 2);
    ~String();

    /* The cores let anything that can be appended be assigned too. */
    String &operator=(const String &other);
    template <class T, class = decltype(String(T()))> String &operator=(T value)
    {
        return *this = static_cast<const String &>(String(value));
    }

    bool concat(const char *bytes, unsigned count);
    bool concat(const String &other)
    {
        return concat(other.c_str(), other.length());
    }
    template <class T> bool concat(T value)
    {
        return concat(static_cast<const String &>(String(value)));
    }
    template <class T> String &operator+=(T value)
    {
        return concat(value), *this;
    }

    bool reserve(unsigned size);
    unsigned length() const
    {
        return used;
    }
    bool isEmpty() const
    {
        return !used;
    }
    void clear()
    {
        remove(0);
    }
    const char *c_str() const
    {
        return buffer ? buffer : "";
    }
    char *begin()
    {
        return buffer;
    }
    char *end()
    {
        return buffer + used;
    }
    const char *begin() const
    {
        return buffer;
    }
    const char *end() const
    {
        return buffer + used;
    }
    explicit operator bool() const
    {
        return true;
    }

    int compareTo(const String &other) const
    {
        return strcmp(c_str(), other.c_str());
    }
    bool equals(const String &other) const
    {
        return used == other.used && startsWith(other);
    }
    bool equalsIgnoreCase(const String &other) const
    {
        return !strcasecmp(c_str(), other.c_str());
    }
    bool startsWith(const String &prefix, unsigned offset = 0) const;
    bool endsWith(const String &suffix) const
    {
        return startsWith(suffix, used - suffix.used);
    }

    char charAt(unsigned at) const
    {
        return at < used ? buffer[at] : '\0';
    }
    void setCharAt(unsigned at, char character)
    {
        (*this)[at] = character;
    }
    char operator[](unsigned at) const
    {
        return charAt(at);
    }
    char &operator[](unsigned at);
    void toCharArray(char *to, unsigned size, unsigned from = 0) const;
    void getBytes(unsigned char *to, unsigned size, unsigned from = 0) const
    {
        toCharArray((char *)to, size, from);
    }

    int indexOf(const String &wanted, unsigned from = 0) const;
    int indexOf(char wanted, unsigned from = 0) const
    {
        return indexOf(String(wanted), from);
    }
    int lastIndexOf(const String &wanted, unsigned from = UINT_MAX) const;
    int lastIndexOf(char wanted, unsigned from = UINT_MAX) const
    {
        return lastIndexOf(String(wanted), from);
    }
    String substring(unsigned from, unsigned to = UINT_MAX) const;

    void replace(const String &old, const String &replacement);
    void replace(char old, char replacement)
    {
        replace(String(old), String(replacement));
    }
    void remove(unsigned from, unsigned count = UINT_MAX);
    void toLowerCase()
    {
        buffer ? strlwr(buffer) : nullptr;
    }
    void toUpperCase()
    {
        buffer ? strupr(buffer) : nullptr;
    }
    void trim();

    long toInt() const
    {
        return atol(c_str());
    }
    float toFloat() const
    {
        return (float)toDouble();
    }
    double toDouble() const
    {
        return atof(c_str());
    }

    friend bool operator==(const String &a, const char *b)
    {
        return a.equals(b);
    }
    friend bool operator!=(const String &a, const char *b)
    {
        return !a.equals(b);
    }
    friend bool operator==(const String &a, const String &b)
    {
        return a.equals(b);
    }
    friend bool operator!=(const String &a, const String &b)
    {
        return !a.equals(b);
    }
    friend bool operator<(const String &a, const String &b)
    {
        return a.compareTo(b) < 0;
    }
    friend bool operator>(const String &a, const String &b)
    {
        return a.compareTo(b) > 0;
    }
    friend bool operator<=(const String &a, const String &b)
    {
        return a.compareTo(b) <= 0;
    }
    friend bool operator>=(const String &a, const String &b)
    {
        return a.compareTo(b) >= 0;
    }

  private:
    char *buffer = nullptr;
    unsigned used = 0, capacity = 0;
};

/* Either side of a sum: anything that a String can be made from, even a number. */
class StringSumHelper : public String
{
  public:
    StringSumHelper(const String &text) : String(text)
    {
    }
    template <class T, class = decltype(String(T()))> StringSumHelper(T value) : String(value)
    {
    }
};

String operator+(const StringSumHelper &a, const StringSumHelper &b);

#endif
