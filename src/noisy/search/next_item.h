/* Which item a search should test next. No guarantee rests on it. */
#pragma once

#include "noisy/search/change_point.h"

/* `skipped` lists the items that cannot be tested, ascending. Each function that returns an item
 * gives SURE_NONE if there is none. */

/* The nearest that can be tested before a place, and from a place on. */
size_t sure__testable_before(const Sizes *skipped, size_t place);
size_t sure__testable_from(const Sizes *skipped, size_t place, size_t count);

/* The item whose answer says most about the place. */
size_t sure__most_informative(const ChangePoint *model, const Sizes *skipped);

/* The item that comes nearest to having this share of the posterior at or before it. */
size_t sure__item_at_quantile(const ChangePoint *model, const Sizes *skipped, double share);

/* Of the items either side of the mode, the one whose answers count most against another interval.
 */
size_t sure__most_decisive(const ChangePoint *model, const Sizes *skipped, size_t rival);
