/* Debian's libqhull_r, with triangulated output. */
#include "bench/bench.h"
#include "bench/peers.h"

#include <libqhull_r/libqhull_r.h>
#include <math.h>

static double time_command(char *command, const double *points, size_t count, int ambient) {
    static FILE *silence;
    if (!silence && !(silence = fopen("/dev/null", "w")))
        give_up("/dev/null", "cannot be opened");
    qhT qh;
    double start = sure__clock_seconds();
    qh_zero(&qh, silence);
    int failure =
        qh_new_qhull(&qh, ambient, (int)count, (double *)points, False, command, NULL, silence);
    double seconds = sure__clock_seconds() - start;
    int blocks, bytes;
    qh_freeqhull(&qh, !qh_ALL);
    qh_memfreeshort(&qh, &blocks, &bytes);
    return failure ? (double)NAN : seconds;
}

double time_qhull(const double *points, size_t count, int ambient) {
    return time_command(ambient > 4 ? (char[]){"qhull Qt Qx Pp"} : (char[]){"qhull Qt Pp"}, points,
                        count, ambient);
}

/* With SciPy's options. */
double time_qhull_delaunay(const double *points, size_t count, int ambient) {
    return time_command((char[]){"qhull d Qbb Qc Qz Q12 Qt Pp"}, points, count, ambient);
}
