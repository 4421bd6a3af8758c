#include <errno.h>
#include <getopt.h>
#include <sched.h>
#include <strings.h>
#include <unistd.h>

#include "cli/options.h"
#include "cli/terminal.h"

enum {
    VARS = 256,
    INPUT_FORMAT,
    BATCH,
    NO_HEADER,
    COUNT,
    BOUNDS,
    ELIMINATE,
    ECHO,
    EXPLAIN,
    TIMEOUT,
    MAX_MEMORY,
    SEED
};

static const struct option OPTIONS[] = {{"method", required_argument, NULL, 'm'},
                                        {"format", required_argument, NULL, 'f'},
                                        {"digits", required_argument, NULL, 'd'},
                                        {"real", no_argument, NULL, 'r'},
                                        {"equations", required_argument, NULL, 'e'},
                                        {"vars", required_argument, NULL, VARS},
                                        {"input-format", required_argument, NULL, INPUT_FORMAT},
                                        {"batch", no_argument, NULL, BATCH},
                                        {"output", required_argument, NULL, 'o'},
                                        {"no-header", no_argument, NULL, NO_HEADER},
                                        {"count", no_argument, NULL, COUNT},
                                        {"bounds", no_argument, NULL, BOUNDS},
                                        {"eliminate", required_argument, NULL, ELIMINATE},
                                        {"echo", optional_argument, NULL, ECHO},
                                        {"explain", no_argument, NULL, EXPLAIN},
                                        {"threads", required_argument, NULL, 'j'},
                                        {"timeout", required_argument, NULL, TIMEOUT},
                                        {"max-memory", required_argument, NULL, MAX_MEMORY},
                                        {"seed", required_argument, NULL, SEED},
                                        {"quiet", no_argument, NULL, 'q'},
                                        {"help", no_argument, NULL, 'h'},
                                        {"version", no_argument, NULL, 'V'},
                                        {0}};

static bool misuse(const char *format, ...) PRINTF_LIKE(1);

static bool misuse(const char *format, ...)
{
    text_t message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    terminal_error("%s\nTry 'psolve --help' for more information.", message.data);
    text_clear(&message);
    return false;
}

static bool parse_integer(uint64_t *value, const char *name, const char *text, uint64_t least,
                          uint64_t most)
{
    char *end;
    errno = 0;
    *value = strtoull(text, &end, 10);
    return (*text >= '0' && *text <= '9' && !*end && !errno && *value >= least && *value <= most) ||
           misuse("%s takes a whole number from %llu to %llu, not '%s'", name,
                  (unsigned long long)least, (unsigned long long)most, text);
}

/* Returns what follows a positive decimal number, or NULL. */
static const char *parse_positive(double *value, const char *text)
{
    char *end;
    *value = strtod(text, &end);
    const bool decimal = strspn(text, "0123456789.eE+-") >= (size_t)(end - text);
    return decimal && *value > 0 && isfinite(*value) ? end : NULL;
}

static bool parse_timeout(double *seconds, const char *text)
{
    const char *unit = parse_positive(seconds, text);
    return (unit && (!*unit || strcmp(unit, "s") == 0)) ||
           misuse("--timeout takes a positive number of seconds, not '%s'", text);
}

static bool parse_size(double *bytes, const char *text)
{
    static const char PREFIXES[] = "KkMmGgTt";
    const char *unit = parse_positive(bytes, text),
               *prefix = unit && *unit ? strchr(PREFIXES, *unit) : NULL;
    if (prefix) {
        *bytes = ldexp(*bytes, 10 * (int)((prefix - PREFIXES) / 2 + 1));
        unit += unit[1] == 'i' ? 2 : 1;
    }
    return (unit && (!*unit || strcasecmp(unit, "B") == 0)) ||
           misuse("--max-memory takes a size such as 500M or 2G, not '%s'", text);
}

static bool set_task(options_t *options, task_kind task)
{
    const bool clash = options->task != TASK_ROOTS && options->task != task;
    options->task = task;
    return !clash || misuse("give only one of --count, --bounds, --eliminate and --echo");
}

static bool take_choice(options_t *options, int code, const char *text)
{
    switch (code) {
    case 'm':
        options->solve.method = method_named(text);
        return options->solve.method || strcmp(text, "auto") == 0 ||
               misuse(
                   "unknown method '%s'; choose auto, groebner, gcp, bezout, subresultant, sparse, "
                   "hidden or homotopy",
                   text);
    case 'f':
        options->json = strcmp(text, "json") == 0;
        return options->json || strcmp(text, "tsv") == 0 ||
               misuse("unknown format '%s'; choose tsv or json", text);
    case INPUT_FORMAT:
        return format_from_name(&options->read.format, text) ||
               misuse("unknown input format '%s'; choose auto, psolve, phc or msolve", text);
    default:
        return ((format_from_name(&options->echo, text ? text : "psolve") &&
                 options->echo != FORMAT_AUTO) ||
                misuse("--echo takes psolve, phc or msolve, not '%s'", text)) &&
               set_task(options, TASK_ECHO);
    }
}

static bool take_number(options_t *options, int code, const char *text)
{
    uint64_t value = 0;
    if (code == TIMEOUT)
        return parse_timeout(&options->timeout, text);
    if (code == MAX_MEMORY)
        return parse_size(&options->memory, text);
    if (code == SEED)
        return parse_integer(&options->seed, "--seed", text, 0, UINT64_MAX);
    if (!parse_integer(&value, code == 'd' ? "--digits" : "--threads", text, 1,
                       code == 'd' ? LIMIT_DIGITS : LIMIT_THREADS))
        return false;
    if (code == 'd')
        options->solve.digits = (slong)value;
    else
        options->threads = (int)value;
    return true;
}

static bool take_option(options_t *options, int code, const char *text)
{
    if (code == 'm' || code == 'f' || code == INPUT_FORMAT || code == ECHO)
        return take_choice(options, code, text);
    if (code == 'd' || code == 'j' || code == TIMEOUT || code == MAX_MEMORY || code == SEED)
        return take_number(options, code, text);
    if (code == COUNT || code == BOUNDS)
        return set_task(options, code == COUNT ? TASK_COUNT : TASK_BOUNDS);
    if (code == ELIMINATE) {
        options->eliminate = text;
        return set_task(options, TASK_ELIMINATE);
    }
    if (code == 'e') {
        text_printf(&options->equations, "%s%s", options->has_equations ? HARD_BREAK : "", text);
        options->has_equations = true;
    } else if (code == 'D') {
        options->read.definitions[options->read.definition_count++] = text;
    } else if (code == VARS) {
        options->read.variables = text;
    } else if (code == 'o') {
        options->output = strcmp(text, "-") == 0 ? NULL : text;
    }
    options->solve.only_real |= code == 'r';
    options->batch |= code == BATCH;
    options->no_header |= code == NO_HEADER;
    options->explain |= code == EXPLAIN;
    options->quiet |= code == 'q';
    return true;
}

static bool check_combination(const options_t *options)
{
    if (options->has_equations && options->file_count > 0)
        return misuse(
            "give the system with -e or in files, not both; quote a system that has spaces");
    if (options->solve.only_real && options->task != TASK_ROOTS && options->task != TASK_COUNT)
        return misuse("--real applies only to roots and to --count");
    if (options->task == TASK_ECHO && options->json)
        return misuse("--echo prints an input format, not JSON; drop --format");
    return true;
}

static int available_cpus(void)
{
#ifdef HAVE_SCHED_GETAFFINITY
    cpu_set_t set;
    if (sched_getaffinity(0, sizeof set, &set) == 0)
        return CPU_COUNT(&set);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return (int)FLINT_MIN(FLINT_MAX(online, 1), LIMIT_THREADS);
}

bool options_parse(options_t *options, int argc, char *const *argv)
{
    *options = (options_t){.solve.digits = 17, .threads = available_cpus()};
    options->read.definitions = NEW(const char *, argc);
    for (int code; (code = getopt_long(argc, argv, ":m:f:d:re:D:o:j:qhV", OPTIONS, NULL)) != -1;) {
        if (code == 'h' || code == 'V') {
            options->task = code == 'h' ? TASK_HELP : TASK_VERSION;
            return true;
        }
        if (code == ':')
            return misuse("option '%s' needs a value", argv[optind - 1]);
        if (code == '?' && optopt > 0 && optopt < VARS && strncmp(argv[optind - 1], "--", 2) != 0)
            return misuse("unknown option '-%c'", optopt);
        if (code == '?')
            return misuse(optopt ? "option '%s' takes no value"
                                 : "unknown or ambiguous option '%s'",
                          argv[optind - 1]);
        if (!take_option(options, code, optarg))
            return false;
    }
    options->files = argv + optind;
    options->file_count = argc - optind;
    options->solve.only_count = options->task == TASK_COUNT && !options->solve.only_real;
    return check_combination(options);
}

void options_clear(options_t *options)
{
    flint_free(options->read.definitions);
    text_clear(&options->equations);
}
