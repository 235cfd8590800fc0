/* Passing a failure up to the caller, and asserting invariants. */
#pragma once

#include "platform/compiler.h"
#include "surehull.h"

/* Returns from the enclosing function unless `call` succeeds. Pools make that safe. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        sure_status tried = (call);                                                                \
        if (tried != SURE_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

/* States what holds for any input and any oracle. Only a build with SURE_DEBUG evaluates the
 * condition, so a build that merely lacks NDEBUG never aborts. */
#ifdef SURE_DEBUG
#undef NDEBUG
#include <assert.h>
#define ASSERT(condition) assert(condition)
#else
#define ASSERT(condition) (1 ? (void)0 : (void)(condition))
#endif
