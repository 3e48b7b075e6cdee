/* Stands in for as much of the HAL as main.c uses. <vfdemu/sketch.h> has UARTs and I2C too, and
 * --board stm32 has HAL_Delay() and HAL_GetTick() already. */
#include <Arduino.h>

typedef enum { HAL_OK } HAL_StatusTypeDef;
#define HAL_MAX_DELAY UINT32_MAX
#define HAL_Init() ((void)0)

/* A port is the number of its first pin. */
enum { GPIOA = PA0, GPIOB = PB0 };
enum { GPIO_PIN_0 = 1 << 0, GPIO_PIN_1 = 1 << 1 };
enum { GPIO_MODE_INPUT = INPUT, GPIO_MODE_OUTPUT_PP = OUTPUT };
typedef enum { GPIO_PIN_RESET, GPIO_PIN_SET } GPIO_PinState;
typedef struct {
    uint32_t Pin, Mode;
} GPIO_InitTypeDef;

#define PIN_NUMBER(port, mask) ((port) + __builtin_ctz(mask))
#define HAL_GPIO_ReadPin(port, mask) digitalRead(PIN_NUMBER(port, mask))
#define HAL_GPIO_WritePin(port, mask, state) digitalWrite(PIN_NUMBER(port, mask), state)

static inline void HAL_GPIO_Init(int port, const GPIO_InitTypeDef *init)
{
    for (uint32_t left = init->Pin; left; left &= left - 1)
        pinMode(PIN_NUMBER(port, left), init->Mode);
}

__attribute__((weak)) struct sketch_bus spi1 = {"SPI1", PA7, PA5, PA6};
#define SPI1 (&spi1)

enum { SPI_POLARITY_LOW = 0, SPI_POLARITY_HIGH = 2, SPI_PHASE_1EDGE = 0, SPI_PHASE_2EDGE = 1 };
enum { SPI_FIRSTBIT_MSB, SPI_FIRSTBIT_LSB, SPI_BAUDRATEPRESCALER_256 = 256 };
typedef struct {
    struct sketch_bus *Instance;
    struct {
        uint32_t CLKPolarity, CLKPhase, BaudRatePrescaler, FirstBit;
    } Init;
} SPI_HandleTypeDef;

static inline HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef *spi)
{
    sketch_spi_begin(spi->Instance, F_CPU / spi->Init.BaudRatePrescaler,
                     spi->Init.CLKPolarity | spi->Init.CLKPhase, spi->Init.FirstBit);
    return HAL_OK;
}

static inline HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef *spi, const uint8_t *bytes,
                                                 uint16_t count, uint32_t timeout)
{
    while (count--)
        sketch_spi_transfer(spi->Instance, *bytes++);
    return HAL_OK;
}
