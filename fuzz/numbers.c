/* The number parser beside strtod, and the printer beside the parser. */
#include "formats/numbers/notation.h"
#include "formats/numbers/numeral.h"
#include "fuzz/fuzz.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = calloc(size + 1, 1), *end, printed[NUMERAL_ROOM + 1];
    CHECK(text);
    memcpy(text, data, size);
    double value, again;
    for (int i = 0; i < 4; i++)
        (void)parse_written((Text){text, size}, (Notation){".,"[i / 2], i % 2}, &value);
    if (parse_double((Text){text, size}, &value) && isfinite(value)) {
        again = strtod(text, &end);
        CHECK(end != text + size || (value == again && signbit(value) == signbit(again)));
        *put_double(printed, value) = '\0';
        CHECK(strtod(printed, NULL) == value);
    }
    free(text);
    return 0;
}
