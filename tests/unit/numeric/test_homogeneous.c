#include "numeric/homogeneous.h"
#include "tests/support/support.h"

static Vector long_vector(Arena *arena, Random *random, int limbs) {
    Vector vector = {{{0}}};
    for (Dyadic *x = vector.at; x < vector.at + 4; x++) {
        int64_t top = (int64_t)random_below(random, 400);
        for (int64_t i = 0; i < limbs; i++)
            if (random_below(random, 4) > 0)
                *x = sure__dyadic_sum(arena, *x,
                                      sure__dyadic_from(arena, random_bits(random), top - 64 * i));
        *x = random_below(random, 2) ? *x : dyadic_negated(*x);
    }
    return vector;
}

/* The fourth point is a tiny step from the plane of the others, so that step tells its side. */
TEST(leading_limbs_settle_no_sign_wrongly) {
    for (uint64_t seed = 0; seed < 3000; seed++) {
        Pool pool = {0};
        Arena arena = {.pool = &pool};
        Random random = {seed};
        int limbs = 1 + (int)(seed % 60);
        Vector rows[4], step = long_vector(&arena, &random, 1);
        for (int i = 0; i < 3; i++)
            rows[i] = long_vector(&arena, &random, limbs);
        Dyadic one = sure__dyadic_from(&arena, 1, 0),
               tiny =
                   sure__dyadic_from(&arena, seed % 7 > 0, -(int64_t)random_below(&random, 1500));
        Vector on_plane = sure__vector_combination(
            &arena, one, &rows[0], sure__dyadic_from(&arena, random_bits(&random), -64), &rows[1]);
        rows[3] = sure__vector_combination(&arena, one, &on_plane, tiny, &step);
        Vector plane = sure__vector_cross(&arena, &rows[0], &rows[1], &rows[2]);
        int side = dyadic_sign(tiny) * dyadic_sign(sure__vector_dot(&arena, &plane, &step));
        REQUIRE(sure__exact_above(&arena, rows) == side && arena.status == SURE_OK);
        sure__pool_clear(&pool);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(leading_limbs_settle_no_sign_wrongly)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
