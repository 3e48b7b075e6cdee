/* For a computer without the IDE, which comes with a library of this name. It has that library's
 * calls and waits as long, and the commands are the HD44780's. */
#ifndef LiquidCrystal_h
#define LiquidCrystal_h

#include <Arduino.h>

#define LCD_5x8DOTS 0x00
#define LCD_5x10DOTS 0x04

class LiquidCrystal : public Print
{
  public:
    /* RS, perhaps R/W, E, and then four or eight data pins. */
    template <class... Pins> LiquidCrystal(uint8_t rs_pin, Pins... others) : rs(rs_pin)
    {
        const uint8_t pins[] = {(uint8_t)others...}, *next = pins;
        static_assert(sizeof pins == 5 || sizeof pins == 6 || sizeof pins == 9 || sizeof pins == 10,
                      "LiquidCrystal takes RS, perhaps R/W, E, and four or eight data pins");
        rw = sizeof pins % 2 ? NOT_A_PIN_NUMBER : *next++;
        enable = *next++;
        width = sizeof pins < 8 ? 4 : 8;
        memcpy(data, next, width);
        begin(16, 1);
    }

    void begin(int columns, int rows, int font = LCD_5x8DOTS)
    {
        row_count = constrain(rows, 1, 4);
        setRowOffsets(0, 0x40, columns, 0x40 + columns);
        pinMode(rs, OUTPUT);
        pinMode(rw, OUTPUT);
        pinMode(enable, OUTPUT);
        for (int i = 0; i < width; i++)
            pinMode(data[i], OUTPUT);
        delay(50);
        initialise((width == 8 ? 0x30 : 0x20) | (rows > 1 ? 0x08 : font));
        command(control = 0x0C);
        clear();
        command(entry = 0x06);
    }

    void command(uint8_t value)
    {
        send(LOW, value);
    }
    size_t write(uint8_t value) override
    {
        return send(HIGH, value), 1;
    }
    using Print::write;

    void clear()
    {
        command(0x01), delayMicroseconds(2000);
    }
    void home()
    {
        command(0x02), delayMicroseconds(2000);
    }
    void leftToRight()
    {
        command(entry |= 2);
    }
    void rightToLeft()
    {
        command(entry &= ~2);
    }
    void autoscroll()
    {
        command(entry |= 1);
    }
    void noAutoscroll()
    {
        command(entry &= ~1);
    }
    void display()
    {
        command(control |= 4);
    }
    void noDisplay()
    {
        command(control &= ~4);
    }
    void cursor()
    {
        command(control |= 2);
    }
    void noCursor()
    {
        command(control &= ~2);
    }
    void blink()
    {
        command(control |= 1);
    }
    void noBlink()
    {
        command(control &= ~1);
    }
    void scrollDisplayLeft()
    {
        command(0x18);
    }
    void scrollDisplayRight()
    {
        command(0x1C);
    }

    void createChar(uint8_t code, const uint8_t rows[8])
    {
        command(0x40 | (code & 7) << 3);
        write(rows, 8);
    }

    void setCursor(uint8_t column, uint8_t row)
    {
        command(0x80 | (column + offsets[min(row, row_count - 1)]));
    }

    void setRowOffsets(int a, int b, int c, int d)
    {
        offsets[0] = a, offsets[1] = b, offsets[2] = c, offsets[3] = d;
    }

  private:
    /* The datasheet's "initializing by instruction", which works from either width of bus. */
    void initialise(uint8_t function_set)
    {
        select(LOW);
        for (int i = 0; i < 3; i++) {
            strobe(width == 8 ? function_set : 0x03);
            delayMicroseconds(i == 0 || (i == 1 && width == 4) ? 4500 : 150);
        }
        if (width == 4)
            strobe(0x02);
        command(function_set);
    }

    void select(int level)
    {
        digitalWrite(rs, level);
        digitalWrite(rw, LOW);
    }

    void send(int level, uint8_t value)
    {
        select(level);
        if (width == 4)
            strobe(value >> 4);
        strobe(value);
    }

    void strobe(uint8_t lines)
    {
        for (int i = 0; i < width; i++)
            digitalWrite(data[i], lines >> i & 1);
        delayMicroseconds(1);
        digitalWrite(enable, HIGH);
        delayMicroseconds(1);
        digitalWrite(enable, LOW);
        delayMicroseconds(100);
    }

    uint8_t rs, rw, enable, data[8], width, row_count, offsets[4], control, entry;
};

#endif
