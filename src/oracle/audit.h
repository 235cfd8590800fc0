/* Checks on a caller's oracle before and after its job. The simulated one needs none. */
#pragma once

#include "oracle/vote.h"

/* Refuses an oracle that says yes both ways round. */
sure_status sure__check_both_ways(Oracle *oracle);

/* Whether the answers so far look like a coin's: they are not likelier from an oracle at its bound
 * by so many nats. It is false if there is no bound under 1/2, or that is 0. */
bool sure__looks_like_coin(const Oracle *oracle, double nats);

/* A short job can end before an alarm goes off. So while the oracle looks like a coin, it
 * is asked on. */
sure_status sure__audit_oracle(Oracle *oracle);
