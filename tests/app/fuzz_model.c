/* Any model file is refused with a message, or gives a module that runs and whose own file reads
 * back. What follows the first zero byte is sent to that module. */
#include <stdlib.h>
#include <string.h>

#include "app/json_report.h"
#include "formats/model_file.h"
#include "render/frame.h"
#include "render/ocr/ocr.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void exercise(vfd *module, const uint8_t *bytes, size_t count)
{
    vfd_send(module, bytes, count, VFD_FLOW_WAIT, VFD_NEVER);
    vfd_finish(module, VFD_NEVER);
    free(frame_of_glass(module));
    free(frame_of_memory(module));
    free(ocr_read_glass(module));
    struct writer state = {0};
    json_report_state(&(struct json){.out = &state}, NULL, module, NULL);
    free(state.bytes);
}

static void read_back(const vfd *module)
{
    struct model_file model;
    struct error error;
    struct writer text = {0};
    model_file_write(&(struct json){.out = &text}, module);
    require(model_file_parse(text.bytes, text.size, "again.json", &model, &error));
    free(text.bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct model_file model;
    struct error error = {""};
    size_t length = strnlen((const char *)data, size);
    if (!model_file_parse((const char *)data, length, "fuzz.json", &model, &error)) {
        require(strstr(error.message, "fuzz.json") == error.message);
        return 0;
    }
    vfd_config config = {0};
    model_file_configure(&model, &config);
    vfd *module = vfd_create(&config, NULL);
    require(module);
    exercise(module, data + length, size - length);
    read_back(module);
    vfd_destroy(module);
    return 0;
}
