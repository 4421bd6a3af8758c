#include <errno.h>
#include <getopt.h>
#include <strings.h>
#include <unistd.h>

#include "base/processors.h"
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
    SEED,
    SHOW,
    GROUPS,
    RELATIVE,
    POSITIVE,
    TABLE,
    SWEEP,
    EXACT,
    PARTIAL
};

/* The options, oldest release first. An option may be shortened, and a shortened name that has had
   one meaning keeps it: see long_options_init. So a new option goes into the last list, and a
   release starts another. */
static const struct option FIRST_OPTIONS[] = {
    {"method", required_argument, NULL, 'm'},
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

static const struct option SECOND_OPTIONS[] = {{"show", required_argument, NULL, SHOW},
                                               {"groups", required_argument, NULL, GROUPS},
                                               {"relative", no_argument, NULL, RELATIVE},
                                               {"positive", no_argument, NULL, POSITIVE},
                                               {"table", required_argument, NULL, TABLE},
                                               {"sweep", required_argument, NULL, SWEEP},
                                               {"exact", no_argument, NULL, EXACT},
                                               {"partial", no_argument, NULL, PARTIAL},
                                               {0}};

static const struct option THIRD_OPTIONS[] = {{0}};

static const struct option *const RELEASES[] = {FIRST_OPTIONS, SECOND_OPTIONS, THIRD_OPTIONS, NULL};

/* A table for getopt_long, which owns its names. */
typedef struct {
    struct option *entries;
    slong length, capacity;
} long_options_t;

/* Enters an option under the first `length` letters of its name. */
static void long_options_push(long_options_t *table, const struct option *option, size_t length)
{
    char *name = NEW(char, (slong)length + 1);
    memcpy(name, option->name, length);
    RESERVE(table->entries, table->capacity, table->length + 2);
    table->entries[table->length] = *option;
    table->entries[table->length++].name = name;
    table->entries[table->length] = (struct option){0};
}

/* The one option that the first `length` letters of a name select, or NULL if there is none, or if
   they are a whole name in the table already. */
static const struct option *long_options_completion(const long_options_t *table, const char *name,
                                                    size_t length)
{
    const struct option *found = NULL;
    for (slong k = 0; k < table->length; k++) {
        const struct option *entry = table->entries + k;
        if (strncmp(entry->name, name, length) != 0)
            continue;
        if (entry->name[length] == '\0' || (found && found->val != entry->val))
            return NULL;
        found = entry;
    }
    return found;
}

/* getopt_long prefers a whole name to a shortened one. So before a release's options join the
   table, each shortened name that they would make ambiguous is entered as a whole name. */
static void long_options_init(long_options_t *table)
{
    *table = (long_options_t){0};
    for (size_t release = 0; RELEASES[release]; release++) {
        for (const struct option *added = RELEASES[release]; added->name; added++)
            for (size_t length = 1; length <= strlen(added->name); length++) {
                const struct option *older = long_options_completion(table, added->name, length);
                if (older) {
                    const struct option copy = *older; /* the table may move */
                    long_options_push(table, &copy, length);
                }
            }
        for (const struct option *added = RELEASES[release]; added->name; added++)
            long_options_push(table, added, strlen(added->name));
    }
}

static void long_options_clear(long_options_t *table)
{
    for (slong k = 0; k < table->length; k++)
        flint_free((char *)table->entries[k].name);
    flint_free(table->entries);
}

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

/* An option may be repeated, but for --show, whose objects would exclude each other. */
static bool set_task(options_t *options, task_kind task)
{
    if (options->task != TASK_ROOTS && (options->task != task || task == TASK_SHOW))
        return misuse(
            "give only one of --count, --bounds, --eliminate, --exact, --echo and --show");
    options->task = task;
    return true;
}

static bool parse_object(options_t *options, const char *text)
{
    const size_t length = strcspn(text, "=");
    const object_t object = object_named(text, length);
    const char *multiplier = text[length] ? text + length + 1 : NULL;
    if (object == OBJECT_MULTIPLICATION) {
        if (!multiplier || read_is_blank(multiplier, (slong)strlen(multiplier)))
            return misuse("--show multiplication needs a polynomial, as in multiplication=x");
    } else if (object == OBJECT_NONE || multiplier) {
        return misuse("unknown object '%s'; choose basis, multiplication=G, macaulay, gcp, "
                      "u-resultant, bezoutians, triangular, cells or toric",
                      text);
    }
    options->object = object;
    options->multiplier = multiplier;
    return set_task(options, TASK_SHOW);
}

static bool parse_method(options_t *options, const char *text)
{
    options->solve.method = method_named(text);
    return options->solve.method || strcmp(text, "auto") == 0 ||
           misuse("unknown method '%s'; choose auto, groebner, gcp, bezout, subresultant, sparse, "
                  "hidden, homotopy or box",
                  text);
}

static bool parse_format(options_t *options, const char *text)
{
    options->json = strcmp(text, "json") == 0;
    return options->json || strcmp(text, "tsv") == 0 ||
           misuse("unknown format '%s'; choose tsv or json", text);
}

static bool parse_input_format(options_t *options, const char *text)
{
    return format_from_name(&options->read.format, text) ||
           misuse("unknown input format '%s'; choose auto, psolve, phc or msolve", text);
}

static bool parse_echo(options_t *options, const char *text)
{
    return (format_from_name(&options->echo, text) && options->echo != FORMAT_AUTO) ||
           misuse("--echo takes psolve, phc or msolve, not '%s'", text);
}

static bool parse_digits(options_t *options, const char *text)
{
    uint64_t value;
    const bool ok = parse_integer(&value, "--digits", text, 1, LIMIT_DIGITS);
    options->solve.digits = (slong)value;
    return ok;
}

static bool parse_threads(options_t *options, const char *text)
{
    uint64_t value;
    const bool ok = parse_integer(&value, "--threads", text, 1, LIMIT_THREADS);
    options->threads = (int)value;
    return ok;
}

static bool parse_table(options_t *options, const char *path)
{
    if (options->table)
        return misuse("give --table only once");
    options->table = path;
    return true;
}

static bool parse_sweep(options_t *options, const char *text)
{
    axis_t *axis = options->axes + options->axis_count++;
    text_t cause = {0};
    bool ok = axis_init(axis, &cause, text) || misuse("--sweep %s: %s", text, cause.data);
    text_clear(&cause);
    if (ok && axis->count > LIMIT_GRID / options->grid)
        ok = misuse("the grid of --sweep has " GRID_TOO_LARGE);
    if (ok)
        options->grid *= axis->count;
    return ok;
}

/* `word` is the argument that getopt_long refused. One byte of it need not be a whole letter. */
static bool refuse_option(const char *word)
{
    if (strncmp(word, "--", 2) == 0)
        return misuse(optopt ? "option '%s' takes no value" : "unknown or ambiguous option '%s'",
                      word);
    if (optopt > ' ' && optopt <= '~')
        return misuse("unknown option '-%c'", optopt);
    return misuse("unknown option '%s'", word);
}

static bool take_input_option(options_t *options, int code, const char *value)
{
    switch (code) {
    case 'e':
        text_printf(&options->equations, "%s%s", options->has_equations ? HARD_BREAK : "", value);
        options->has_equations = true;
        return true;
    case 'D':
        options->read.definitions[options->read.definition_count++] = value;
        return true;
    case VARS:
        options->read.variables = value;
        return true;
    case INPUT_FORMAT:
        return parse_input_format(options, value);
    case BATCH:
        options->batch = true;
        return true;
    case TABLE:
        return parse_table(options, value);
    default:
        return parse_sweep(options, value);
    }
}

/* `value` is the option's, and `word` the argument that it stands in. */
static bool take_option(options_t *options, int code, const char *value, const char *word)
{
    switch (code) {
    case 'e':
    case 'D':
    case VARS:
    case INPUT_FORMAT:
    case BATCH:
    case TABLE:
    case SWEEP:
        return take_input_option(options, code, value);
    case 'f':
        return parse_format(options, value);
    case 'd':
        return parse_digits(options, value);
    case 'r':
        options->solve.only_real = true;
        return true;
    case 'o':
        options->output = strcmp(value, "-") == 0 ? NULL : value;
        return true;
    case NO_HEADER:
        options->no_header = true;
        return true;
    case RELATIVE:
        options->solve.relative = true;
        return true;
    case PARTIAL:
        options->solve.partial = true;
        return true;
    case POSITIVE:
        options->read.positive = true;
        return true;
    case COUNT:
        return set_task(options, TASK_COUNT);
    case BOUNDS:
        return set_task(options, TASK_BOUNDS);
    case GROUPS:
        options->groups = value;
        return true;
    case ELIMINATE:
        options->eliminate = value;
        return set_task(options, TASK_ELIMINATE);
    case EXACT:
        options->read.symbolic = true;
        return set_task(options, TASK_EXACT);
    case ECHO:
        return parse_echo(options, value ? value : "psolve") && set_task(options, TASK_ECHO);
    case SHOW:
        return parse_object(options, value);
    case 'm':
        return parse_method(options, value);
    case 'j':
        return parse_threads(options, value);
    case TIMEOUT:
        return parse_timeout(&options->timeout, value);
    case MAX_MEMORY:
        return parse_size(&options->memory, value);
    case SEED:
        return parse_integer(&options->seed, "--seed", value, 0, UINT64_MAX);
    case EXPLAIN:
        options->explain = true;
        return true;
    case 'q':
        options->quiet = true;
        return true;
    case 'h':
        options->task = TASK_HELP;
        return true;
    case 'V':
        options->task = TASK_VERSION;
        return true;
    case ':':
        return misuse("option '%s' needs a value", word);
    default:
        return refuse_option(word);
    }
}

static bool check_combination(const options_t *options)
{
    if (options->has_equations && options->file_count > 0)
        return misuse(
            "give the system with -e or in files, not both; quote a system that has spaces");
    if (options->solve.only_real && options->task == TASK_EXACT)
        return misuse("--exact cannot take --real: it describes all complex solutions");
    if (options->solve.only_real && options->task != TASK_ROOTS && options->task != TASK_COUNT)
        return misuse("--real applies only to roots and to --count");
    if (options->solve.relative && options->task != TASK_ROOTS)
        return misuse("--relative applies only to roots");
    if (options->solve.partial && !seeks_roots(options))
        return misuse("--partial applies only to roots and to --count");
    if (options->groups && options->task != TASK_BOUNDS)
        return misuse("--groups applies only to --bounds; add that option");
    if (options->task == TASK_ECHO && options->json)
        return misuse("--echo prints an input format, not JSON; drop --format");
    if (has_rows(options) && (options->batch || options->file_count > 1))
        return misuse("--table and --sweep take one system, not a batch or several files");
    if (options->table && strcmp(options->table, "-") == 0 && !options->has_equations &&
        (options->file_count == 0 || strcmp(options->files[0], "-") == 0))
        return misuse("the table and the system cannot both be on standard input; give the system "
                      "in a file or with -e");
    return true;
}

/* The argument that getopt_long will read next. It passes over names of files, and stays on a
   cluster of short options until the last. */
static const char *next_option_word(int argc, char *const *argv)
{
    for (int k = optind; k < argc; k++)
        if (argv[k][0] == '-' && argv[k][1] != '\0')
            return argv[k];
    return "";
}

bool options_parse(options_t *options, int argc, char *const *argv)
{
    *options = (options_t){.solve.digits = 17, .grid = 1};
    options->read.definitions = NEW(const char *, argc);
    options->axes = NEW(axis_t, argc);
    long_options_t table;
    long_options_init(&table);
    bool ok = true;
    while (ok && !only_informs(options)) {
        const char *word = next_option_word(argc, argv);
        const int code = getopt_long(argc, argv, ":m:f:d:re:D:o:j:qhV", table.entries, NULL);
        if (code == -1)
            break;
        ok = take_option(options, code, optarg, word);
    }
    long_options_clear(&table);
    if (!ok || only_informs(options))
        return ok;
    if (options->threads == 0) {
        const int available = processors_available("/proc/self");
        options->threads = FLINT_MIN(available, LIMIT_THREADS);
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
    for (slong k = 0; k < options->axis_count; k++)
        axis_clear(options->axes + k);
    flint_free(options->axes);
}

bool wants_progress(const options_t *options)
{
    return !options->quiet && isatty(STDERR_FILENO);
}
