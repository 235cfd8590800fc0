/* From shared options to the library's. */
#include "cli/settings.h"

#include "base/job.h"
#include "cli/progress.h"
#include "formats/numbers/numeral.h"

#include <math.h>
#include <string.h>

static const char *format_of(const Option *given) {
    const char *path = given[OUTPUT].value;
    if (given[FORMAT].value)
        return given[FORMAT].value;
    if (!path || strcmp(path, "-") == 0)
        return "summary";
    return strrchr(path, '.') ? strrchr(path, '.') + 1 : "";
}

static bool parse_rate(Text text, double *rate) {
    *rate = SURE_ERROR_RATE_AUTO;
    return is_word(text, "auto") || (parse_double(text, rate) && *rate >= 0 && *rate < 1);
}

/* Also sets the pair for one rate, and both are unknown if none is given. */
static Exit read_rates(const Option *given, sure_options *options) {
    const char *value = given->value, *comma = value ? strchr(value, ',') : NULL;
    double *yes = &options->false_yes_rate, *no = &options->false_no_rate;
    if (!comma) {
        options->error_rate = SURE_ERROR_RATE_AUTO;
        if (value && strcmp(value, "auto") != 0)
            OR_EXIT(option_real(given, 0, 0.49, &options->error_rate));
        *yes = *no = options->error_rate;
        return EXIT_DONE;
    }
    options->error_rate = SURE_ERROR_RATE_PAIR;
    if (!parse_rate(trimmed((Text){value, (size_t)(comma - value)}), yes) ||
        !parse_rate(trimmed(text_of(comma + 1)), no) || *yes + *no >= 1)
        return COMPLAIN(EXIT_USAGE,
                        "%s A,B takes the chances of a false yes and of a false no, which add up "
                        "to less than 1, not \"%s\"",
                        given->name, value);
    return EXIT_DONE;
}

Exit read_settings(const Option *given, bool own_oracle, Settings *settings) {
    static const char *const algorithms[] = {"sift", "repeat", "paper", NULL}; /* as numbered */
    static const char *const constants[] = {"tuned", "printed", NULL};         /* likewise */
    *settings = (Settings){given[OUTPUT].value,
                           format_of(given),
                           given[NOISE].value != NULL,
                           given[ESTIMATE].value != NULL,
                           0,
                           sure_default_options()};
    sure_options *options = &settings->options;
    int algorithm = 0, paper_constants = 0;
    uint64_t threads = 0;
    OR_EXIT(option_real(&given[NOISE], 0, 0.49, &settings->noise));
    OR_EXIT(option_choice(&given[ALGORITHM], algorithms, &algorithm));
    OR_EXIT(option_choice(&given[PAPER_CONSTANTS], constants, &paper_constants));
    if (own_oracle || given[ERROR_RATE].value)
        OR_EXIT(read_rates(&given[ERROR_RATE], options));
    OR_EXIT(option_real(&given[DELTA], 1e-30, 0.5, &options->delta));
    OR_EXIT(option_real(&given[ROUND_COST], 0, 1e15, &options->round_cost));
    OR_EXIT(option_whole(&given[MAX_CALLS], 1, UINT64_MAX, &options->max_calls));
    OR_EXIT(option_whole(&given[SEED], 0, UINT64_MAX, &options->seed));
    OR_EXIT(option_whole(&given[THREADS], 0, MOST_THREADS, &threads));
    options->algorithm = (sure_algorithm)algorithm;
    options->paper_constants = (sure_paper_constants)paper_constants;
    options->threads = (int)threads;
    options->progress = show_progress;
    /* What cannot be proved at any cost is printed even without --best-effort. */
    options->best_effort = true;
    options->limit_is_strict = !given[BEST_EFFORT].value;
    if (settings->estimates)
        options->max_calls = 0;
    if (settings->estimates && !own_oracle && !settings->noisy)
        return COMPLAIN(EXIT_USAGE,
                        "--estimate is for a job that takes calls; give --noise or an oracle");
    if (own_oracle && settings->noisy)
        return COMPLAIN(
            EXIT_USAGE,
            "--noise is for coordinates behind the simulated oracle; for your own, give "
            "--error-rate");
    for (int i = ALGORITHM; i <= BEST_EFFORT && !own_oracle; i++)
        if (given[i].value && !settings->noisy)
            say("note: %s has no effect without --noise; the result is exact", given[i].name);
    if (given[PAPER_CONSTANTS].value && (own_oracle || settings->noisy) &&
        options->algorithm != SURE_ALGORITHM_PAPER)
        say("note: --paper-constants has no effect without --algorithm paper");
    double least = fmin(options->false_yes_rate, options->false_no_rate);
    if (given[ERROR_RATE].value && least >= 0 && least < settings->noise)
        say("note: --error-rate is below --noise, so the result has no guarantee");
    return EXIT_DONE;
}

Exit refuse_format(const Option *given, const char *formats) {
    const char *format = given[FORMAT].value;
    return COMPLAIN(EXIT_USAGE, "%s \"%s\"; give --format %s",
                    format ? "there is no format" : "no format goes by the extension of",
                    format ? format : given[OUTPUT].value, formats);
}
