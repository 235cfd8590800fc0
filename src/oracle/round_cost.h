/* Trading calls for rounds. No guarantee rests on any of this.
 *
 * A round that spends about its own price on calls that may not be needed at most doubles its cost,
 * and saves later rounds. The votes spend that on further repeats, and the algorithms on further
 * questions. */
#pragma once

#include "oracle/oracle.h"

/* What a round is worth in calls. Under a limit on the calls, no more than a small part of that. */
double sure__round_cost(const Oracle *oracle);

/* How many votes at this error a round's price pays for. */
double sure__votes_per_round(const Oracle *oracle, double error);

/* The same for guesses that nothing waits for, which take their mean number of calls. */
double sure__steps_per_round(const Oracle *oracle, double error);

/* How many of some players it lets meet in each heat of a knock-out, in matches at this error. */
size_t sure__heat_size(const Oracle *oracle, double error, size_t players);

/* What one round may spend on its votes, beyond the least that could close them. */
typedef struct {
    double spare; /* calls for each vote; under 1 if rounds are cheap */
    /* Where the truth is no and yes: the mean of the lead that one call brings, and some multiple
     * of its standard deviation. A vote that is so far behind is too rare to ask more for. */
    double pace[2], spread[2];
    double handicap; /* the lead that the first calls do not bring */
    bool has_parity; /* only every second count of calls can close a vote */
} Haste;

Haste sure__haste(const Oracle *oracle, const NoiseModel *noise, size_t votes);

/* How often to ask a vote that would otherwise be asked `least` times. The calls that its
 * `likely` answer needs are no waste, so the spare ones come on top. */
uint32_t sure__hasty_repeats(const Haste *haste, Sprt test, bool likely, uint32_t least);
