#include "formats/origin.h"

#include <stdio.h>

ColumnList list_columns(const ColumnChoice *choice, const char *quote, const char *separator) {
    ColumnList list = {""};
    for (int i = 0; i < choice->count; i++) {
        char *end = list.text + strlen(list.text);
        size_t room = sizeof list.text - strlen(list.text);
        const char *name = choice->names[i].text, *lead = i > 0 ? separator : "";
        if (name[0] != '\0')
            (void)snprintf(end, room, "%s%s%s%s", lead, quote, name, quote);
        else
            (void)snprintf(end, room, "%s%zu", lead, choice->positions[i] + 1);
    }
    return list;
}
