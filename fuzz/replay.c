/* Runs a fuzz target on files, without libFuzzer. */
#include "fuzz/fuzz.h"

int main(int argc, char **argv) {
    static uint8_t bytes[1 << 20];
    for (int i = 1; i < argc; i++) {
        FILE *file = fopen(argv[i], "rb");
        CHECK(file);
        size_t size = fread(bytes, 1, sizeof bytes, file);
        CHECK(feof(file) && fclose(file) == 0);
        fprintf(stderr, "%s\n", argv[i]);
        (void)LLVMFuzzerTestOneInput(bytes, size);
    }
    return 0;
}
