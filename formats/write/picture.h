/* What a picture shows of a model: few enough points and faces to draw, scaled into [-1, 1]^3. */
#pragma once

#include "formats/write/model.h"

#include <stdio.h>

typedef struct {
    double xyz[3];
} Spot;

typedef ARRAY(Spot) Spots;

/* The model's pool owns it. A segment is a face with two corners. */
typedef struct {
    bool is_3d;
    bool is_map; /* its vertices are none of the points, so they get no dots */
    Spots points, vertices;
    Sizes corners, ends; /* the faces' vertices in turn, and where each face ends */
    char caption[160];   /* says what was left out; may be empty */
} Picture;

sure_status make_picture(Model *model, Picture *picture);

/* Any bytes as the text of an element, in XML or HTML. */
void write_escaped(FILE *out, const char *text);
