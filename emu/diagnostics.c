#include "emu/diagnostics.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "emu/firmware.h"

static bool joins(const struct diag_group *group, const struct diag_request *request,
                  const char *message)
{
    return group->diagnostic.count && group->key == request->key &&
           (request->continues || request->offset <= group->end) &&
           (request->key || strcmp(group->diagnostic.message, message) == 0);
}

static struct diag_group *find_group(struct diag_list *list, const struct diag_request *request,
                                     const char *message)
{
    for (uint64_t age = 1; age <= DIAG_OPEN_GROUPS; age++) {
        struct diag_group *group = &list->groups[(list->total - age) % DIAG_OPEN_GROUPS];
        if (joins(group, request, message))
            return group;
    }
    return NULL;
}

static struct diag_group *start_group(struct diag_list *list, const struct diag_request *request,
                                      vfd_time time, const char *message)
{
    struct diag_group *group = &list->groups[list->total % DIAG_OPEN_GROUPS];
    *group = (struct diag_group){
        .diagnostic = {.severity = request->severity, .offset = request->offset, .time = time},
        .key = request->key,
        .index = list->total++,
    };
    snprintf(group->diagnostic.code, sizeof group->diagnostic.code, "%s", request->code);
    snprintf(group->diagnostic.message, sizeof group->diagnostic.message, "%s", message);
    return group;
}

static void notify(const struct firmware_base *base, const vfd_diagnostic *diagnostic)
{
    for (const vfd_listener *each = base->env->listeners; each; each = each->next)
        if (each->diagnostic)
            each->diagnostic(each->context, diagnostic);
}

static void count_in_group(struct firmware_base *base, struct diag_group *group,
                           const struct diag_request *request)
{
    group->diagnostic.count++;
    group->end = request->offset + request->length;
    if (group->index < DIAG_LIST_SIZE)
        base->diagnostics[request->severity].kept[group->index] = group->diagnostic;
    if (!base->provisional)
        notify(base, &group->diagnostic);
}

bool vfd_diag_repeat(struct firmware_base *base, const struct diag_request *request)
{
    struct diag_group *group =
        request->key ? find_group(&base->diagnostics[request->severity], request, "") : NULL;
    if (group)
        count_in_group(base, group, request);
    return group;
}

void vfd_diag_report(struct firmware_base *base, struct diag_request request, const char *format,
                     ...)
{
    if (vfd_diag_repeat(base, &request))
        return;
    char message[VFD_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    struct diag_list *list = &base->diagnostics[request.severity];
    struct diag_group *group = find_group(list, &request, message);
    count_in_group(base, group ? group : start_group(list, &request, base->now, message), &request);
}

void vfd_diag_begin_provisional(struct firmware_base *base)
{
    base->provisional |=
        !base->diagnostics[VFD_MISTAKE].total && !base->diagnostics[VFD_HINT].total;
}

/* Listeners recognise a new diagnostic by its count of 1. So one that repeated while it was
 * provisional is sent twice: with a count of 1, and then with its real count. */
void vfd_diag_confirm(struct firmware_base *base)
{
    for (size_t severity = 0; base->provisional && severity < COUNT(base->diagnostics);
         severity++) {
        const struct diag_list *list = &base->diagnostics[severity];
        for (size_t i = 0; i < list->total && i < DIAG_LIST_SIZE; i++) {
            vfd_diagnostic first = list->kept[i];
            first.count = 1;
            notify(base, &first);
            if (list->kept[i].count > 1)
                notify(base, &list->kept[i]);
        }
    }
    base->provisional = false;
}

void vfd_diag_withdraw(struct firmware_base *base)
{
    if (!base->provisional)
        return;
    memset(base->diagnostics, 0, sizeof base->diagnostics);
    base->forgiven_lost = base->provisional_lost;
    base->provisional = false;
}
