/* The witnesses' share of delta, for the numbering that hurts most. */
#include "noisy/sift/witness_table.h"

#include "base/radix_sort.h"
#include "tests/support/support.h"

enum { POINTS = 600, CORNERS = 27, RUNS = 3000 };

/* Every corner has a false witness tried on it, and is one of the points with the shorter lead. The
 * others are duplicates of one inside, with a true witness. */
static bool loses_a_corner(const Keyed *by_key, double rate, double delta, uint64_t run) {
    static double xy[2 * POINTS];
    for (size_t i = 0; i < CORNERS; i++)
        xy[2 * (size_t)by_key[i].id] = 1;
    Rig rig;
    rig_start(&rig, (Points){xy, POINTS, 2}, rate, run);
    WitnessTable table;
    REQUIRE_OK(sure__witness_table_start(&table, &rig.oracle, SURE_LEFT, delta, NULL));
    Id inside = by_key[POINTS - 1].id;
    for (size_t i = 0; i < POINTS - 1; i++) {
        SimplexWitness witness = {{inside}, .touching = 6};
        Id point = by_key[i].id;
        REQUIRE(begin_try(&table, point, &witness.lead));
        Vote vote = vote_on((Claim){ask_before(inside, point), false}, witness.lead);
        if (i < CORNERS)
            REQUIRE_OK(run_votes(&rig.oracle, &vote, 1));
        if (i >= CORNERS || is_accepted(&vote)) {
            discard_point(&table, point, &witness);
            table.discarded++;
        }
    }
    bool held, lost = false;
    REQUIRE_OK(sure__strengthen_witnesses(&table, &held));
    for (size_t i = 0; i < CORNERS; i++)
        lost |= held && is_discarded(&table, by_key[i].id);
    sure__pool_clear(&rig.job.pool);
    return lost;
}

TEST(a_chosen_numbering_stays_within_delta) {
    Keyed by_key[POINTS], scratch[POINTS];
    for (Id point = 0; point < POINTS; point++)
        by_key[point] = (Keyed){key_of_point(point), point};
    sure__sort_keyed_here(by_key, scratch, POINTS);
    for (int i = 1; i <= 2; i++) {
        double delta = 0.03 * i;
        size_t lost = 0;
        for (uint64_t run = 0; run < RUNS; run++)
            lost += loses_a_corner(by_key, 0.01, delta, run);
        assert_true(lost > 0 && (double)lost < delta * RUNS);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_chosen_numbering_stays_within_delta),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
