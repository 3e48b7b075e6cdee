#include "emu/diagnostics.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "emu/firmware.h"

static bool is_same_fault(const struct diag_group *group, const struct diag_request *request)
{
    return group->diagnostic.count && group->key == request->key && group->facts == request->facts;
}

static bool joins(const struct diag_group *group, const struct diag_request *request,
                  const char *message)
{
    return is_same_fault(group, request) && (request->continues || request->offset <= group->end) &&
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

/* The message of an open group with the same facts; else an empty one. */
static const char *recent_message(const struct diag_list *list, const struct diag_request *request)
{
    for (size_t i = 0; request->facts && i < DIAG_OPEN_GROUPS; i++)
        if (is_same_fault(&list->groups[i], request) && *list->groups[i].diagnostic.message)
            return list->groups[i].diagnostic.message;
    return "";
}

/* The two may be the same. */
static void copy_text(char *to, size_t size, const char *from)
{
    size_t length = strlen(from);
    length = length < size ? length : size - 1;
    memmove(to, from, length);
    to[length] = '\0';
}

static struct diag_group *start_group(struct diag_list *list, const struct diag_request *request,
                                      vfd_time time)
{
    struct diag_group *group = &list->groups[list->total % DIAG_OPEN_GROUPS];
    group->key = request->key;
    group->facts = request->facts;
    group->index = list->total++;
    group->diagnostic.severity = request->severity;
    group->diagnostic.offset = request->offset;
    group->diagnostic.time = time;
    group->diagnostic.count = 0;
    copy_text(group->diagnostic.code, sizeof group->diagnostic.code, request->code);
    list->undecided += request->may_follow;
    if (group->index < DIAG_LIST_SIZE)
        list->causes[group->index] = request->may_follow ? CAUSE_UNDECIDED : NO_DIAGNOSTIC;
    return group;
}

static void notify(const struct firmware_base *base, const vfd_diagnostic *diagnostic)
{
    for (const vfd_listener *each = base->env->listeners; each; each = each->next)
        if (each->diagnostic)
            each->diagnostic(each->context, diagnostic);
}

/* Counts the fault in its group, or in a new one if that is NULL. */
static void add_fault(struct firmware_base *base, struct diag_group *group,
                      const struct diag_request *request, const char *message)
{
    struct diag_list *list = &base->diagnostics[request->severity];
    if (!group)
        group = start_group(list, request, base->now);
    if (!group->diagnostic.count++ || !*group->diagnostic.message)
        copy_text(group->diagnostic.message, sizeof group->diagnostic.message, message);
    group->end = request->offset + request->length;
    base->latest_diagnostic = NO_DIAGNOSTIC;
    if (group->index < DIAG_LIST_SIZE) {
        list->kept[group->index] = group->diagnostic;
        base->latest_diagnostic = (diag_id)(1 + group->index + DIAG_LIST_SIZE * request->severity);
    }
    if (!base->provisional)
        notify(base, &group->diagnostic);
}

bool vfd_diag_report_unworded(struct firmware_base *base, const struct diag_request *request)
{
    struct diag_list *list = &base->diagnostics[request->severity];
    if (!request->key)
        return false;
    struct diag_group *group = find_group(list, request, "");
    const char *message = group ? group->diagnostic.message : recent_message(list, request);
    if (!*message && (list->total < DIAG_LIST_SIZE || base->env->has_diagnostic_listener))
        return false;
    add_fault(base, group, request, message);
    return true;
}

void vfd_diag_report(struct firmware_base *base, struct diag_request request, const char *format,
                     ...)
{
    if (vfd_diag_report_unworded(base, &request))
        return;
    char message[VFD_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    add_fault(base, find_group(&base->diagnostics[request.severity], &request, message), &request,
              message);
}

void vfd_diag_begin_consequences(struct firmware_base *base)
{
    for (size_t severity = 0; severity < COUNT(base->diagnostics); severity++) {
        struct diag_list *list = &base->diagnostics[severity];
        list->undecided = 0;
        list->undecided_from = list->total;
    }
}

void vfd_diag_blame(struct firmware_base *base, diag_id cause)
{
    if (!cause)
        return;
    struct diag_list *own = &base->diagnostics[(cause - 1) / DIAG_LIST_SIZE];
    for (size_t severity = 0; severity < COUNT(base->diagnostics); severity++) {
        struct diag_list *list = &base->diagnostics[severity];
        own->consequences[(cause - 1) % DIAG_LIST_SIZE] += list->undecided;
        for (uint64_t i = list->undecided_from; i < list->total && i < DIAG_LIST_SIZE; i++)
            if (list->causes[i] == CAUSE_UNDECIDED)
                list->causes[i] = cause;
    }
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
