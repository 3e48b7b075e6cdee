/* The part of FreeRTOS that display code uses: delays, tasks, critical sections, queues and
 * semaphores. A tick is a millisecond. */
#ifndef VFDEMU_FREERTOS_H
#define VFDEMU_FREERTOS_H

#include "../Arduino.h"

typedef uint32_t TickType_t;
typedef int BaseType_t;
typedef unsigned UBaseType_t;
typedef struct sketch_task *TaskHandle_t;
typedef void (*TaskFunction_t)(void *context);

#define pdFALSE 0
#define pdTRUE 1
#define pdFAIL 0
#define pdPASS 1
#define configTICK_RATE_HZ 1000
#define configMAX_PRIORITIES 25
#define configMINIMAL_STACK_SIZE 768
#define tskIDLE_PRIORITY 0
#define tskNO_AFFINITY INT_MAX
#define portMAX_DELAY UINT32_MAX
#define portTICK_PERIOD_MS 1
#define portTICK_RATE_MS 1
#define pdMS_TO_TICKS(milliseconds) ((TickType_t)(milliseconds))

/* ---- Tasks ---- */

#define vTaskDelay(ticks) delay(ticks)
#define xTaskGetTickCount() ((TickType_t)millis())
#define xTaskGetCurrentTaskHandle() sketch_task_current()
#define xPortGetCoreID() 1
#define taskYIELD() delay(0)
#define portYIELD_FROM_ISR(...) ((void)0)
#define vTaskDelete(task) sketch_task_suspend(task, true)
#define vTaskSuspend(task) sketch_task_suspend(task, true)
#define vTaskResume(task) sketch_task_suspend(task, false)
#define vTaskDelayUntil xTaskDelayUntil
#define xTaskCreate(function, name, stack, context, priority, handle)                              \
    sketch_task_create(function, context, handle)
#define xTaskCreatePinnedToCore(function, name, stack, context, priority, handle, core)            \
    sketch_task_create(function, context, handle)

static inline BaseType_t sketch_task_create(TaskFunction_t function, void *context,
                                            TaskHandle_t *handle)
{
    TaskHandle_t task = sketch_task_start(function, context);
    if (handle)
        *handle = task;
    return task != NULL;
}

static inline BaseType_t xTaskDelayUntil(TickType_t *previous, TickType_t period)
{
    int32_t left = (int32_t)((*previous += period) - xTaskGetTickCount());
    delay(left > 0 ? (unsigned)left : 0);
    return left > 0;
}

/* ---- Critical sections ---- */

typedef struct {
    int unused;
} portMUX_TYPE;

#define portMUX_INITIALIZER_UNLOCKED                                                               \
    {                                                                                              \
        0                                                                                          \
    }
#define portENTER_CRITICAL(...) noInterrupts()
#define portEXIT_CRITICAL(...) interrupts()
#define taskENTER_CRITICAL(...) noInterrupts()
#define taskEXIT_CRITICAL(...) interrupts()
#define portDISABLE_INTERRUPTS() noInterrupts()
#define portENABLE_INTERRUPTS() interrupts()
#define portENTER_CRITICAL_ISR(...) ((void)0)
#define portEXIT_CRITICAL_ISR(...) ((void)0)

/* ---- Queues. A semaphore is a queue of empty items. ---- */

typedef struct sketch_queue {
    size_t item_size, capacity, count;
    uint8_t *items;
} * QueueHandle_t, *SemaphoreHandle_t;

static inline QueueHandle_t sketch_queue_create(size_t capacity, size_t item_size, size_t count)
{
    QueueHandle_t queue = (QueueHandle_t)malloc(sizeof *queue + capacity * item_size);
    if (queue) {
        struct sketch_queue empty = {item_size, capacity, count, (uint8_t *)(queue + 1)};
        *queue = empty;
    }
    return queue;
}

static inline bool sketch_queue_await(QueueHandle_t queue, size_t unwanted_count, TickType_t ticks)
{
    for (sketch_poll(); queue->count == unwanted_count && ticks; ticks -= ticks != portMAX_DELAY)
        delay(1);
    return queue->count != unwanted_count;
}

static inline BaseType_t xQueueSend(QueueHandle_t queue, const void *item, TickType_t ticks)
{
    if (!sketch_queue_await(queue, queue->capacity, ticks))
        return pdFALSE;
    memcpy(queue->items + queue->count++ * queue->item_size, item, queue->item_size);
    return pdTRUE;
}

static inline BaseType_t xQueueReceive(QueueHandle_t queue, void *item, TickType_t ticks)
{
    if (!sketch_queue_await(queue, 0, ticks))
        return pdFALSE;
    memcpy(item, queue->items, queue->item_size);
    memmove(queue->items, queue->items + queue->item_size, --queue->count * queue->item_size);
    return pdTRUE;
}

#define xQueueCreate(capacity, item_size) sketch_queue_create(capacity, item_size, 0)
#define xQueueSendToBack xQueueSend
#define xQueueSendFromISR(queue, item, woken) xQueueSend(queue, item, 0)
#define uxQueueMessagesWaiting(queue) (sketch_poll(), (UBaseType_t)(queue)->count)
#define xSemaphoreCreateCounting(most, count) sketch_queue_create(most, 0, count)
#define xSemaphoreCreateMutex() xSemaphoreCreateCounting(1, 1)
#define xSemaphoreCreateBinary() xSemaphoreCreateCounting(1, 0)
#define xSemaphoreTake(semaphore, ticks) xQueueReceive(semaphore, (semaphore)->items, ticks)
#define xSemaphoreGive(semaphore) xQueueSend(semaphore, (semaphore)->items, 0)
#define xSemaphoreGiveFromISR(semaphore, woken) xSemaphoreGive(semaphore)

#endif
