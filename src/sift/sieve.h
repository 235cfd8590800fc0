/* The sieve: finds each point a simplex cheaply, and discards it only on a proof. */
#ifndef SURE_SIFT_SIEVE_H
#define SURE_SIFT_SIEVE_H

#include "noisy/growth.h"
#include "sift/ledger.h"
#include "sift/seeker.h"

typedef struct {
    Ledger ledger;
    Tactics tactics;
} Sieve;

/* Makes the sieve the guide of a growth that has its oracle and space. */
sure_status sieve_start(Sieve *sieve, Growth *growth, double delta);

/* Before each new triangulation, the first too. */
void sieve_restart(Sieve *sieve);

#endif
