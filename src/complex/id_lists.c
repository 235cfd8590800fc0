#include "complex/id_lists.h"

sure_status sure__invert_lists(Pool *pool, const IdLists *lists, size_t count, IdLists *inverse) {
    inverse->items.count = inverse->ends.count = 0;
    TRY(EXTEND(pool, &inverse->ends, count));
    TRY(EXTEND(pool, &inverse->items, lists->items.count));
    Id *ends = memset(inverse->ends.items, 0, count * sizeof(Id));
    for (size_t i = 0; i < lists->items.count; i++)
        ends[lists->items.items[i]]++;
    for (Id id = 0, total = 0; id < count; id++)
        total += ends[id], ends[id] = total - ends[id];
    for (Id list = 0, i = 0; list < lists->ends.count; list++)
        for (; i < lists->ends.items[list]; i++)
            inverse->items.items[ends[lists->items.items[i]]++] = list;
    return SURE_OK;
}

sure_status sure__list_stars(Pool *pool, const Complex *complex, size_t count, IdLists *stars) {
    IdLists simplices = {.items = {complex->vertices, 0, 0}};
    while (simplices.ends.count < complex->count) {
        simplices.items.count += (size_t)complex->width;
        TRY(end_list(pool, &simplices));
    }
    TRY(sure__invert_lists(pool, &simplices, count, stars));
    RELEASE(pool, &simplices.ends);
    return SURE_OK;
}

sure_status sure__list_faces(Pool *pool, const Complex *complex, IdLists *faces) {
    for (size_t face = 0; face < face_count_of(complex); face++) {
        TRY(sure__list_vertices(pool, complex, simplices_of(complex, face), &faces->items));
        TRY(end_list(pool, faces));
    }
    return SURE_OK;
}
