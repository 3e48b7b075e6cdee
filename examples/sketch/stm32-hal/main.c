/* Firmware for an STM32, written against the HAL alone. The module is on SPI1, and its BUSY on PB0.
 *
 *     vfdemu sketch --board stm32 -m nagp1250aa1 --pin SBUSY=PB0 stm32-hal
 */
#include <stdio.h>

#include "stm32f1xx_hal.h"

static SPI_HandleTypeDef spi = {.Instance = SPI1,
                                .Init = {.CLKPolarity = SPI_POLARITY_HIGH,
                                         .CLKPhase = SPI_PHASE_2EDGE,
                                         .BaudRatePrescaler = SPI_BAUDRATEPRESCALER_256,
                                         .FirstBit = SPI_FIRSTBIT_LSB}};

static void vfd_print(const char *text)
{
    for (; *text; text++) {
        while (HAL_GPIO_ReadPin(GPIOB, GPIO_PIN_0) == GPIO_PIN_SET)
            continue;
        HAL_SPI_Transmit(&spi, (const uint8_t *)text, 1, HAL_MAX_DELAY);
        HAL_Delay(1); /* for BUSY to rise */
    }
}

int main(void)
{
    HAL_Init();
    HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){.Pin = GPIO_PIN_0, .Mode = GPIO_MODE_INPUT});
    HAL_SPI_Init(&spi);
    for (;;) {
        char text[32];
        snprintf(text, sizeof text, "\fUp for %u s", (unsigned)(HAL_GetTick() / 1000));
        vfd_print(text);
        HAL_Delay(1000);
    }
}
