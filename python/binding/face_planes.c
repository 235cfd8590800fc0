/* One plane for each face of a solid, as Qhull has for the facets that it has merged. */
#include "python/binding/binding.h"

#include "polytope/simplex_measures.h"

typedef struct {
    const sure_hull *hull;
    size_t dim, vertices, facets, faces;
    size_t *starts, *filed; /* the facets, each under its vertex that has fewest */
    size_t *marks, *corners;
} FaceMatching;

static Id slot_of(const FaceMatching *matching, size_t index) {
    const size_t *vertices = sure_hull_vertices(matching->hull);
    size_t low = 0;
    for (size_t count = matching->vertices; count > 1; count -= count / 2)
        low += vertices[low + count / 2] <= index ? count / 2 : 0;
    return (Id)low;
}

static void read_slots(const FaceMatching *matching, size_t facet, Id *slots) {
    size_t indices[SURE_MOST_DIMENSIONS];
    (void)sure_hull_facet(matching->hull, facet, indices);
    for (size_t i = 0; i < matching->dim; i++)
        slots[i] = slot_of(matching, indices[i]);
}

static void file_facets(const FaceMatching *matching, size_t *keys) {
    size_t *degrees = matching->corners;
    Id slots[SURE_MOST_DIMENSIONS] = {0};
    for (size_t facet = 0; facet < matching->facets; facet++) {
        read_slots(matching, facet, slots);
        for (size_t i = 0; i < matching->dim; i++)
            degrees[slots[i]]++;
    }
    for (size_t facet = 0; facet < matching->facets; facet++) {
        read_slots(matching, facet, slots);
        keys[facet] = slots[0];
        for (size_t i = 1; i < matching->dim; i++)
            keys[facet] = degrees[slots[i]] < degrees[keys[facet]] ? slots[i] : keys[facet];
        matching->starts[keys[facet] + 2]++;
    }
    for (size_t slot = 0; slot < matching->vertices; slot++)
        matching->starts[slot + 2] += matching->starts[slot + 1];
    for (size_t facet = 0; facet < matching->facets; facet++) {
        matching->filed[matching->starts[keys[facet] + 1]++] = facet;
        keys[facet] = SURE_NONE;
    }
}

/* A face has the facets whose vertices are all its own. Returns the largest, or SURE_NONE. */
static size_t match_face(const FaceMatching *matching, size_t face, size_t *face_of) {
    size_t *corners = matching->corners, largest = SURE_NONE,
           count = sure_hull_face(matching->hull, face, corners, matching->vertices);
    PointTable points = {sure_hull_coordinates(matching->hull), (int)matching->dim};
    double most = 0;
    for (size_t i = 0; i < count; i++)
        matching->marks[corners[i] = slot_of(matching, corners[i])] = face + 1;
    for (size_t i = 0; i < count; i++) {
        for (size_t k = matching->starts[corners[i]]; k < matching->starts[corners[i] + 1]; k++) {
            Id slots[SURE_MOST_DIMENSIONS];
            size_t own = 0;
            read_slots(matching, matching->filed[k], slots);
            while (own < matching->dim && matching->marks[slots[own]] == face + 1)
                own++;
            if (own < matching->dim)
                continue;
            double size = sure__rough_size(points, slots);
            face_of[matching->filed[k]] = face;
            if (largest == SURE_NONE || size > most)
                largest = matching->filed[k], most = size;
        }
    }
    return largest;
}

FUNCTION(hull_face_facets, capsule) {
    const sure_hull *hull = PyCapsule_GetPointer(capsule, HULL.name);
    if (!hull)
        return NULL;
    FaceMatching matching = {hull, (size_t)sure_hull_ambient_dimension(hull),
                             sure_hull_vertex_count(hull), sure_hull_facet_count(hull),
                             .faces = sure_hull_face_count(hull)};
    if (matching.dim == 2 || matching.faces == matching.facets)
        return Py_NewRef(Py_None);
    size_t *face_of = NULL, *largest = NULL,
           *room = PyMem_Calloc(3 * matching.vertices + 2 + matching.facets, sizeof *room);
    PyObject *first =
                 room ? new_bytes(matching.facets, sizeof *face_of, &face_of) : PyErr_NoMemory(),
             *second = first ? new_bytes(matching.faces, sizeof *largest, &largest) : NULL;
    if (room && face_of && largest) {
        matching.marks = room, matching.corners = room + matching.vertices;
        matching.starts = room + 2 * matching.vertices;
        matching.filed = matching.starts + matching.vertices + 2;
        file_facets(&matching, face_of);
        for (size_t face = 0; face < matching.faces; face++)
            largest[face] = match_face(&matching, face, face_of);
    }
    PyMem_Free(room);
    return Py_BuildValue("NN", first, second);
}

PyMethodDef FACE_PLANE_FUNCTIONS[] = {LISTED(hull_face_facets, METH_O), {0}};
