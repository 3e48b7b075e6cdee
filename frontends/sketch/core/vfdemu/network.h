/* A board that is offline, so that a clock or a weather station still runs. Any Wi-Fi is joined at
 * once, and configTime() gives this computer's time. Nothing is sent, and no connection is made. */
#ifndef VFDEMU_NETWORK_H
#define VFDEMU_NETWORK_H

#include <time.h>

#include "esp.h"

class IPAddress : public Printable
{
  public:
    IPAddress(uint8_t a = 0, uint8_t b = 0, uint8_t c = 0, uint8_t d = 0) : parts{a, b, c, d}
    {
    }
    uint8_t operator[](int index) const
    {
        return parts[index & 3];
    }
    String toString() const
    {
        return String(parts[0]) + '.' + parts[1] + '.' + parts[2] + '.' + parts[3];
    }
    size_t printTo(Print &out) const override
    {
        return out.print(toString());
    }

  private:
    uint8_t parts[4];
};

enum wl_status_t {
    WL_IDLE_STATUS,
    WL_NO_SSID_AVAIL,
    WL_CONNECTED = 3,
    WL_CONNECT_FAILED,
    WL_CONNECTION_LOST,
    WL_DISCONNECTED
};
enum WiFiMode_t { WIFI_OFF, WIFI_STA, WIFI_AP, WIFI_AP_STA };

class WiFiClass
{
  public:
    template <class... Rest> wl_status_t begin(const String &ssid = "", Rest...)
    {
        return name = ssid, state = WL_CONNECTED;
    }
    bool reconnect()
    {
        return begin(name);
    }
    bool disconnect(bool = false, bool = false)
    {
        return state = WL_DISCONNECTED;
    }
    wl_status_t status()
    {
        return sketch_poll(), state;
    }
    wl_status_t waitForConnectResult(unsigned long = 0)
    {
        return status();
    }
    bool isConnected()
    {
        return status() == WL_CONNECTED;
    }
    int scanNetworks()
    {
        return 0;
    }
    String SSID(int = 0)
    {
        return name;
    }
    int RSSI(int = 0)
    {
        return -50;
    }
    IPAddress localIP()
    {
        return {192, 0, 2, 2};
    }
    IPAddress softAPIP()
    {
        return localIP();
    }
    String macAddress()
    {
        return "02:00:00:00:00:01";
    }
    SKETCH_IGNORED(mode)
    SKETCH_IGNORED(config)
    SKETCH_IGNORED(softAP)
    SKETCH_IGNORED(hostByName)
    SKETCH_IGNORED(hostname)
    SKETCH_IGNORED(setHostname)
    SKETCH_IGNORED(persistent)
    SKETCH_IGNORED(setAutoReconnect)
    SKETCH_IGNORED(setSleep)

  private:
    String name;
    wl_status_t state = WL_DISCONNECTED;
};

inline WiFiClass WiFi;

/* One class does for TCP and UDP, since neither carries anything. */
class Client : public Stream
{
  public:
    template <class... Arguments> int connect(Arguments...)
    {
        return sketch_poll(), 0;
    }
    bool connected()
    {
        return false;
    }
    explicit operator bool()
    {
        return false;
    }
    size_t write(uint8_t) override
    {
        return 0;
    }
    SKETCH_WRITE_INTEGERS
    int available() override
    {
        return sketch_poll(), 0;
    }
    int peek() override
    {
        return sketch_poll(), -1;
    }
    int read() override
    {
        return peek();
    }
    int read(void *, size_t)
    {
        return available();
    }
    int parsePacket()
    {
        return available();
    }
    SKETCH_IGNORED(begin)
    SKETCH_IGNORED(beginPacket)
    SKETCH_IGNORED(endPacket)
    SKETCH_IGNORED(setInsecure)
    SKETCH_IGNORED(setCACert)
    SKETCH_IGNORED(stop)
};

typedef Client WiFiClient, WiFiClientSecure, UDP, WiFiUDP;

enum { HTTPC_ERROR_CONNECTION_REFUSED = -1, HTTP_CODE_OK = 200 };

class HTTPClient
{
  public:
    int GET()
    {
        return sketch_poll(), HTTPC_ERROR_CONNECTION_REFUSED;
    }
    int POST(const String &)
    {
        return GET();
    }
    String getString()
    {
        return "";
    }
    Client &getStream()
    {
        return client;
    }
    static String errorToString(int)
    {
        return "connection refused";
    }
    SKETCH_IGNORED(begin)
    SKETCH_IGNORED(addHeader)
    SKETCH_IGNORED(setTimeout)
    SKETCH_IGNORED(useHTTP10)
    SKETCH_IGNORED(end)

  private:
    Client client;
};

#endif
