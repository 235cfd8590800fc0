/* Writing a hull or a triangulation as the options say. */
#pragma once

#include "cli/settings.h"
#include "formats/write/write.h"

#define OUTPUT_HELP                                                                                \
    "Output:\n"                                                                                    \
    "  -o, --output OUT    write to OUT, in the format of its extension\n"                         \
    "  --format F          summary (the default), vertices, facets, json, csv; the meshes ply, "   \
    "off,\n"                                                                                       \
    "                      obj, stl; geojson, wkt; or the pictures svg and html\n"

#define RESULT_HELP                                                                                \
    OUTPUT_HELP                                                                                    \
    "  --faces F           triangles (the default), or polygons to leave flat faces whole\n"

typedef struct {
    const char *path;
    const OutputFormat *format;
    bool polygons;
} Delivery;

/* `faces` is that option, or NULL if the command has none. */
Exit plan_delivery(const Option *given, const Option *faces, const Settings *settings,
                   Delivery *delivery);

/* Clears the model's pool. The files give a picture its title. */
Exit deliver(const Delivery *delivery, Model *model, int files, char **paths);

/* Refuses a format that is for 2D and 3D alone. */
Exit check_any_dimension(const Delivery *delivery);
