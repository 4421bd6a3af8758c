/* Feeds the input to the pool of workers, passes the results to the output, and draws the progress
   line. */
#include <sys/stat.h>
#include <unistd.h>

#include "cli/direct.h"
#include "cli/feed.h"
#include "cli/run.h"
#include "cli/terminal.h"
#include "pool/pool.h"

/* The wait before the progress line points to --partial. */
#define HINT_SECONDS 5.0

/* The last rows of a table are not shared out in smaller orders than this. */
enum { FEW_ROWS = 8 };

typedef struct {
    const options_t *options;
    output_t *output;
    feed_t feed;
    feed_status input;
    pool_setup_t setup;
    pool_t pool;
    bool stopped; /* a result has answered all rows */
    double started;
    bool to_file; /* so that no answer can run into the progress line */
} command_t;

/* Near the end, the workers share what is left. */
static slong rows_wanted(const pool_t *pool, const supply_t *supply)
{
    if (!supply->started || pool->width == 1 || !supply_is_measured(supply))
        return pool->order_rows;
    const double share = fmax(supply_waiting(supply) / (double)pool->width, FEW_ROWS);
    return (slong)fmin((double)pool->order_rows, share);
}

static void fill(command_t *command)
{
    pool_t *pool = &command->pool;
    feed_t *feed = &command->feed;
    while (command->input == FEED_ORDER && pool_has_room(pool)) {
        order_t order;
        command->input = feed_next(feed, &order, rows_wanted(pool, &feed->supply));
        pool->spent = feed_is_spent(feed);
        if (command->input != FEED_ORDER)
            return;
        if (!order.error && direct_applies(command->options, command->setup.shows_progress))
            direct_run(command->output, order.label, &order.passage);
        else
            pool_submit(pool, &order);
    }
}

static void explain(output_t *output, text_t *explanation)
{
    if (explanation->length == 0)
        return;
    terminal_erase_progress();
    output_flush(output);
    write_fully(STDERR_FILENO, explanation->data, explanation->length);
    text_truncate(explanation, 0);
}

static void deliver_pieces(command_t *command, job_t *job)
{
    for (slong k = 0; k < job->piece_count; k++) {
        piece_t *piece = job->pieces + k;
        explain(command->output, &piece->explanation);
        if (piece->result.message.length > 0 || !command->to_file)
            terminal_erase_progress();
        output_add(command->output, &piece->result);
        command->stopped |= piece->rows == ROWS_ALL;
    }
    explain(command->output, &job->coming.explanation);
}

/* Time spent waiting for a slow reader of the output is not the systems' own. */
static void deliver(command_t *command)
{
    const double before = seconds_now();
    for (job_t *job; !command->stopped && (job = pool_oldest(&command->pool));) {
        deliver_pieces(command, job);
        if (!pool_release(&command->pool))
            break;
    }
    output_flush(command->output);
    pool_excuse(&command->pool, seconds_now() - before);
}

static void describe_rows(text_t *line, const pool_t *pool, const supply_t *supply, double elapsed)
{
    const double done = (double)pool->answered;
    text_printf(line, "%ld rows done", pool->answered);
    if (done > 0 && supply_is_measured(supply)) {
        const double left =
            ((double)supply->given + supply_waiting(supply) - done) * elapsed / done;
        if (left < 100)
            text_printf(line, ", about %.0f s left", ceil(left));
        else if (left < 100 * 60)
            text_printf(line, ", about %.0f min left", left / 60);
        else
            text_printf(line, ", about %.0f h left", left / 3600);
    }
    text_add(line, "; ");
}

static void draw_progress(const command_t *command)
{
    const engine_summary_t *summary = command->options->summary;
    const job_t *job = pool_oldest(&command->pool);
    const double now = seconds_now(), elapsed = now - command->started;
    if (!job || elapsed < 1)
        return;
    text_t line = {0};
    text_add(&line, "psolve: ");
    if (has_rows(command->options))
        describe_rows(&line, &command->pool, &command->feed.supply, elapsed);
    else if (has_many_systems(command->options))
        text_printf(&line, "%ld systems done; ", command->pool.first);
    text_printf(&line, "%s (%.0f s)", job->stage.length ? job->stage.data : "working", elapsed);
    if (now - job->started > HINT_SECONDS && summary->seeks_roots && !summary->partial)
        text_add(&line, "; --partial may end sooner");
    terminal_progress(line.data);
    text_clear(&line);
}

static void await(command_t *command)
{
    const int fd = command->input == FEED_WAITING ? feed_descriptor(&command->feed) : -1;
    if (!pool_oldest(&command->pool))
        terminal_erase_progress();
    if (pool_wait(&command->pool, fd)) {
        feed_read(&command->feed);
        command->input = FEED_ORDER;
    }
    if (!command->options->batch && command->pool.end == 0)
        command->started = seconds_now(); /* somebody may be typing */
}

void run_all(output_t *output, const options_t *options)
{
    struct stat file;
    command_t command = {.options = options,
                         .output = output,
                         .started = seconds_now(),
                         .to_file = fstat(output->fd, &file) == 0 && S_ISREG(file.st_mode)};
    command.setup =
        (pool_setup_t){.settings = options->settings,
                       .summary = options->summary,
                       .explain = options->explain,
                       .shows_progress = !options->summary->quiet && isatty(STDERR_FILENO),
                       .system = has_rows(options) ? &command.feed.supply.system : NULL,
                       .parameters = &command.feed.supply.parameters};
    pool_t *pool = &command.pool;
    pool_init(pool, &command.setup, has_many_systems(options));
    feed_init(&command.feed, options);
    while (!output->failed && !command.stopped &&
           (command.input != FEED_END || pool_oldest(pool))) {
        fill(&command);
        deliver(&command);
        if (!command.stopped && (pool->busy > 0 || command.input == FEED_WAITING))
            await(&command);
        if (pool_check_limits(pool) && command.setup.shows_progress)
            draw_progress(&command);
    }
    terminal_erase_progress();
    pool_clear(pool);
    feed_clear(&command.feed);
}
