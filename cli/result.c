/* Choosing the writer, and running it. */
#include "platform/command.h"

#include "cli/result.h"

#include "cli/output.h"

Exit plan_delivery(const Option *given, const Option *faces, const Settings *settings,
                   Delivery *delivery) {
    static const char *const kinds[] = {"triangles", "polygons", NULL};
    int kind = 0;
    if (faces)
        OR_EXIT(option_choice(faces, kinds, &kind));
    *delivery = (Delivery){settings->output, output_format_named(settings->format), kind == 1};
    if (!delivery->format)
        return refuse_format(given, OUTPUT_FORMATS);
    if (delivery->polygons && delivery->format->only_triangles)
        return COMPLAIN(EXIT_USAGE,
                        "%s holds only triangles; for --faces polygons, write ply, off or obj",
                        delivery->format->name);
    return EXIT_DONE;
}

/* Without the folder, which is nobody else's business when the picture is passed on. */
static const char *name_of(const char *path) {
    const char *name = path;
    for (const char *separator; (separator = strpbrk(name, FOLDER_SEPARATORS));)
        name = separator + 1;
    return strcmp(path, "-") == 0 ? "standard input" : name;
}

Exit deliver(const Delivery *delivery, Model *model, int files, char **paths) {
    char title[NAME_MAX + 64];
    (void)snprintf(title, sizeof title, "%s", name_of(files > 0 ? paths[0] : "-"));
    if (files > 1)
        (void)snprintf(title + strlen(title), sizeof title - strlen(title), " and %d more",
                       files - 1);
    model->title = title;
    model->polygons = delivery->polygons;
    Output output;
    OR_EXIT(output_open(&output, delivery->path));
    sure_status status = delivery->format->write(output.file, model);
    sure__pool_clear(&model->pool);
    model->title = NULL;
    if (status == SURE_OK)
        return output_close(&output);
    output_discard(&output);
    return COMPLAIN(exit_for(status), "cannot write %s: %s", output.name, sure_status_text(status));
}

Exit check_any_dimension(const Delivery *delivery) {
    if (delivery->format->suits_any_dimension)
        return EXIT_DONE;
    return COMPLAIN(EXIT_USAGE,
                    "%s cannot hold this; write summary, vertices, facets, json, csv or off",
                    delivery->format->name);
}
