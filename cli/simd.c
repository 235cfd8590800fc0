/* One list of names serves --simd and --version. */
#include "cli/simd.h"

/* As sure_simd numbers them. Of two that one processor has, the later is the better. */
static const char *const NAMES[] = {"auto", "portable", "avx2", "avx512", "neon", NULL};

const char *best_simd_name(void) {
    int best = SURE_SIMD_PORTABLE;
    for (int simd = best + 1; NAMES[simd]; simd++)
        if (sure_simd_available((sure_simd)simd))
            best = simd;
    return NAMES[best];
}

Exit option_simd(const Option *option, sure_simd *simd) {
    int choice = (int)*simd;
    OR_EXIT(option_choice(option, NAMES, &choice));
    *simd = (sure_simd)choice;
    if (!sure_simd_available(*simd))
        return COMPLAIN(EXIT_USAGE, "%s %s is not available on this processor, whose best is %s",
                        option->name, NAMES[choice], best_simd_name());
    return EXIT_DONE;
}
