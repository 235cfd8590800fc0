/* The dump that Assimp makes of a scene: a header, and then chunks, each with its kind and size.
 * The scene's chunk holds the tree of nodes, and then the meshes.
 *
 * Assimp's own exporters apply the nodes' transforms in single precision, and pass over those
 * within 0.01 of the identity. Here they are applied in double precision. */
#include "formats/read/columns.h"
#include "formats/read/formats.h"
#include "formats/read/scalar.h"
#include "formats/read/scanner.h"

#include <math.h>

enum { HEADER_SIZE = 512, MESH = 0x1237, SCENE = 0x1239, NODE = 0x123c };
enum {
    POSITIONS = 1,
    NORMALS = 2,
    TANGENTS = 4,
    FIRST_TEXTURE = 1 << 8,
    FIRST_COLOUR = 1 << 16,
    SETS = 8
};

/* Instances may multiply a small file's points. */
#define MOST_POINTS_A_BYTE 4096

typedef struct {
    double rows[3][4];
} Affine;

/* Once a chunk has been read beyond its end, its start is NULL. */
static const char *take_bytes(Text *chunk, uint64_t size) {
    const char *start = size <= chunk->size ? chunk->start : NULL;
    *chunk = start ? text_after(*chunk, (size_t)size) : (Text){NULL, 0};
    return start;
}

static uint64_t take_unsigned(Text *chunk, size_t size) {
    const char *bytes = take_bytes(chunk, size);
    return bytes ? load_unsigned(bytes, size, false) : 0;
}

static double take_float(Text *chunk) {
    const char *bytes = take_bytes(chunk, 4);
    return bytes ? load_scalar(bytes, (Scalar){'f', 4}, false) : 0;
}

static Text take_chunk(Text *outer, uint64_t kind) {
    bool is_kind = take_unsigned(outer, 4) == kind;
    uint64_t size = take_unsigned(outer, 4);
    const char *start = take_bytes(outer, is_kind ? size : UINT64_MAX);
    return (Text){start, start ? (size_t)size : 0};
}

typedef struct {
    Source *source;
    Texts meshes;
    uint64_t room; /* for points */
} SceneDump;

static sure_status refuse_damage(const SceneDump *scene) {
    return BAD_INPUT(scene->source, 0, "Assimp's dump of the scene is not as expected");
}

static sure_status add_faces(const SceneDump *scene, Text mesh, uint64_t parts, uint64_t points,
                             uint64_t faces) {
    size_t all = reader_point_count(scene->source->reader);
    (void)take_bytes(&mesh, points * ((parts & NORMALS ? 12U : 0) + (parts & TANGENTS ? 24U : 0)));
    for (unsigned set = 0; set < SETS; set++)
        (void)take_bytes(&mesh, (parts & (unsigned)FIRST_COLOUR << set ? 16 * points : 0) +
                                    (parts & (unsigned)FIRST_TEXTURE << set ? 4 + 12 * points : 0));
    for (; faces > 0 && mesh.start; faces--) {
        size_t size = (size_t)take_unsigned(&mesh, 2);
        for (size_t i = 0; i < size && mesh.start; i++)
            TRY(add_corner(scene->source, 0,
                           (double)(all - points + take_unsigned(&mesh, points >> 16 ? 4 : 2)),
                           all));
        TRY(end_face(scene->source, size));
    }
    return mesh.start ? SURE_OK : refuse_damage(scene);
}

static sure_status add_mesh(SceneDump *scene, Text mesh, const Affine *map) {
    (void)take_bytes(&mesh, 4);
    uint64_t points = take_unsigned(&mesh, 4), faces = take_unsigned(&mesh, 4);
    (void)take_bytes(&mesh, 8);
    uint64_t parts = take_unsigned(&mesh, 4);
    if (!(parts & POSITIONS) || points > mesh.size / 12)
        return refuse_damage(scene);
    if (points > scene->room)
        return BAD_INPUT(scene->source, 0,
                         "the scene's instances come to over %d points for each of its bytes",
                         MOST_POINTS_A_BYTE);
    scene->room -= points;
    for (uint64_t i = 0; i < points; i++) {
        double own[3], moved[3], point[MOST_COLUMNS];
        for (int axis = 0; axis < 3; axis++)
            own[axis] = take_float(&mesh);
        for (int axis = 0; axis < 3; axis++) {
            const double *row = map->rows[axis];
            moved[axis] = row[0] * own[0] + row[1] * own[1] + row[2] * own[2] + row[3];
            if (isinf(own[axis]) || isinf(moved[axis]))
                return BAD_INPUT(scene->source, 0, "a vertex is infinite");
        }
        pick_columns(scene->source, moved, point);
        TRY(add_point(scene->source, point));
    }
    return scene->source->reader->wants_faces ? add_faces(scene, mesh, parts, points, faces)
                                              : SURE_OK;
}

static sure_status add_node(SceneDump *scene, Text node, const Affine *outer, int depth) {
    Affine map = {{{0}}};
    if (depth == DEEPEST_NESTING)
        return BAD_INPUT(scene->source, 0, "the scene's nodes nest more than %d deep",
                         DEEPEST_NESTING);
    (void)take_bytes(&node, take_unsigned(&node, 4));
    for (int i = 0; i < 16; i++) {
        double entry = take_float(&node);
        for (int row = 0; row < 3; row++)
            map.rows[row][i % 4] += outer->rows[row][i / 4] * entry;
    }
    uint64_t children = take_unsigned(&node, 4), meshes = take_unsigned(&node, 4);
    (void)take_bytes(&node, 4);
    for (; meshes > 0 && node.start; meshes--) {
        uint64_t mesh = take_unsigned(&node, 4);
        TRY(mesh < scene->meshes.count ? add_mesh(scene, scene->meshes.items[mesh], &map)
                                       : refuse_damage(scene));
    }
    for (; children > 0 && node.start; children--)
        TRY(add_node(scene, take_chunk(&node, NODE), &map, depth + 1));
    return node.start ? SURE_OK : refuse_damage(scene);
}

bool is_assbin(Source *source) {
    return starts_with(source->bytes, "ASSIMP.binary-dump.");
}

sure_status read_assbin(Source *source) {
    Text rest = source->bytes;
    (void)has_bytes(source, &rest, SIZE_MAX);
    SceneDump scene = {source, .room = (uint64_t)rest.size * MOST_POINTS_A_BYTE};
    (void)take_bytes(&rest, HEADER_SIZE);
    rest = take_chunk(&rest, SCENE);
    (void)take_bytes(&rest, 4);
    uint64_t meshes = take_unsigned(&rest, 4);
    (void)take_bytes(&rest, 20);
    Text root = take_chunk(&rest, NODE);
    for (; meshes > 0 && rest.start; meshes--)
        TRY(PUSH(&source->reader->pool, &scene.meshes, take_chunk(&rest, MESH)));
    source->reader->provenance.was_float32 = true;
    TRY(choose_among(source, 0, "x y z", 3));
    TRY(add_node(&scene, root, &(Affine){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}}, 0));
    RELEASE(&source->reader->pool, &scene.meshes);
    return SURE_OK;
}
