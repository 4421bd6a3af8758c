#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "pool/allocator.h"
#include "pool/channel.h"
#include "cli/direct.h"
#include "cli/feed.h"
#include "pool/job.h"
#include "pool/pool.h"
#include "cli/terminal.h"
#include "pool/worker.h"

/* Systems, and bytes of their answers, that may wait behind a slow one. */
enum { WINDOW = 1024, WAITING_BYTES = 64 << 20, CHUNK = 1 << 16, TICK_MILLISECONDS = 50 };

/* The allocator's count misses what libraries map themselves; the resident size catches that. */
#define RESIDENT_SLACK 1.1

/* In seconds: a shorter wait for the output is lost in the tick, and a younger job cannot have
   outgrown its limit by much, so a batch of small ones is spared the system calls. */
#define NOTICEABLE_WAIT 0.01
#define YOUNG_JOB 0.02
/* The least that a partial answer has after the timeout, and the wait before the progress line
   points to that option. */
#define ROUNDING_SECONDS 30.0
#define HINT_SECONDS 5.0

/* An order of rows is sized to take about ORDER_SECONDS, so that its round trip does not count and
   the workers end together. The rows and the orders in the window bound the memory. */
#define ORDER_SECONDS 0.05
enum { MOST_ROWS = 256, FEW_ROWS = 8, ROWS_GROWTH = 4, ORDERS_PER_WORKER = 4 };

static const char OVER_LIMIT[] = "out of memory: it needs more than --max-memory allows";

typedef struct {
    const options_t *options;
    output_t *output;
    feed_t feed;
    feed_status waiting;
    worker_t *workers;
    job_t **assigned; /* by worker; NULL if it is idle */
    slong width, busy;
    job_t *jobs; /* a ring; jobs `first` to `end` - 1 are in it */
    slong window, first, end, held;
    slong order_rows; /* for the next order */
    slong answered;   /* systems or rows */
    bool alone;       /* a sweep has passed a limit, so each row is now solved by itself */
    bool stopped;     /* a result has answered all rows */
    double started, last_tick;
    bool terminal;
    bool to_file; /* so that no answer can run into the progress line */
} pool_t;

static void fail_job(pool_t *pool, job_t *job, int status, const char *cause)
{
    pool->held -= job->bytes;
    job_fail(job, pool->options, &pool->feed.supply.template, status, cause);
    pool->held += job->bytes;
    pool->answered++;
}

/* Gives what is left of a job to an idle worker. */
static void assign(pool_t *pool, slong k, job_t *job, order_t order)
{
    if (!pool->workers[k].pid &&
        !worker_start(pool->workers + k, pool->options, &pool->feed.supply.template, pool->workers,
                      pool->width)) {
        const char *cause = errno == ENOMEM ? "out of memory" : "cannot start a process";
        while (!job_is_done(job))
            fail_job(pool, job, STATUS_UNFINISHED, cause);
        return;
    }
    const bool last = feed_is_spent(&pool->feed) && order.terms.rows == 1;
    order.terms.threads = last ? pool->options->threads - pool->busy : 1;
    order.terms.waiting /= pool->width;
    order.terms.alone = job->terms.alone = pool->alone;
    pool->assigned[k] = job;
    pool->busy++;
    job->started = seconds_now();
    worker_send(pool->workers + k, &order);
}

/* With no cause, the worker has ended by itself. It fails only the row that it was on, and none if
   it was on several: those are then tried alone. */
static void abandon(pool_t *pool, slong k, const char *cause)
{
    job_t *job = pool->assigned[k];
    assert(job);
    const int status = worker_stop(pool->workers + k);
    const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
    text_t words = {0};
    if (cause)
        text_add(&words, cause);
    else if (code == EXIT_OVER_LIMIT)
        text_add(&words, OVER_LIMIT);
    else if (code == EXIT_NO_MEMORY || (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL))
        text_add(&words,
                 code ? "out of memory" : "the solver was killed, perhaps for lack of memory");
    else
        text_printf(&words, "the solver ended unexpectedly (%s)",
                    WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "no signal");
    if (has_rows(pool->options) && !job->alone && !job->terms.alone) {
        pool->alone = true;
        result_clear(&job->coming.result);
    } else {
        fail_job(pool, job, STATUS_UNFINISHED, words.data);
    }
    text_clear(&words);
    pool->assigned[k] = NULL;
    pool->busy--;
    if (!job_is_done(job))
        assign(pool, k, job, job_rest(job));
}

static void dispatch(pool_t *pool, job_t *job, const order_t *order)
{
    if (direct_applies(pool->options, pool->terminal)) {
        direct_run(&job->coming.result, pool->options, order->label, &order->passage);
        job_finish_piece(job, 1);
        pool->held += job->bytes;
        return;
    }
    slong k = 0;
    while (pool->assigned[k])
        k++;
    assign(pool, k, job, *order);
}

/* Near the end, the workers share what is left. */
static slong rows_wanted(const pool_t *pool)
{
    const supply_t *supply = &pool->feed.supply;
    if (!supply->started || pool->width == 1 || !supply_is_measured(supply))
        return pool->order_rows;
    const double share = fmax(supply_waiting(supply) / (double)pool->width, FEW_ROWS);
    return (slong)fmin((double)pool->order_rows, share);
}

static void fill(pool_t *pool)
{
    while (pool->waiting != FEED_END && pool->waiting != FEED_WAITING && pool->busy < pool->width &&
           pool->end - pool->first < pool->window && pool->held < WAITING_BYTES) {
        order_t order;
        pool->waiting = feed_next(&pool->feed, &order, rows_wanted(pool));
        if (pool->waiting == FEED_END || pool->waiting == FEED_WAITING)
            return;
        job_t *job = pool->jobs + pool->end++ % pool->window;
        job_init(job, &order);
        if (pool->waiting == FEED_FAILURE)
            fail_job(pool, job, STATUS_BAD_INPUT, order.error);
        else
            dispatch(pool, job, &order);
    }
}

static void take_frames(pool_t *pool, slong k)
{
    job_t *job = pool->assigned[k];
    assert(job);
    pool->held -= job->bytes;
    pool->answered -= job->answered;
    job_take_frames(job, &pool->workers[k].inbox);
    pool->held += job->bytes;
    pool->answered += job->answered;
    if (!job_is_done(job))
        return;
    const double fitting = (double)job->terms.rows * ORDER_SECONDS / (seconds_now() - job->sent);
    const slong most = FLINT_MIN(ROWS_GROWTH * pool->order_rows, MOST_ROWS);
    pool->order_rows = (slong)fmax(1, fmin(fitting, (double)most));
    pool->assigned[k] = NULL;
    pool->busy--;
    if (pool->workers[k].inbox.capacity > 4 * (slong)CHUNK)
        text_clear(&pool->workers[k].inbox);
}

static void listen_to(pool_t *pool, slong k)
{
    char bytes[CHUNK];
    const ssize_t length = read(pool->workers[k].socket, bytes, sizeof bytes);
    if (length > 0) {
        text_append(&pool->workers[k].inbox, bytes, length);
        take_frames(pool, k);
    } else if (length == 0 || errno != EINTR) {
        abandon(pool, k, NULL);
    }
}

static void explain(pool_t *pool, text_t *explanation)
{
    if (explanation->length == 0)
        return;
    terminal_erase_progress();
    output_flush(pool->output);
    write_fully(STDERR_FILENO, explanation->data, explanation->length);
    text_truncate(explanation, 0);
}

static void deliver_pieces(pool_t *pool, job_t *job)
{
    for (slong k = 0; k < job->piece_count; k++) {
        piece_t *piece = job->pieces + k;
        explain(pool, &piece->explanation);
        if (piece->result.message.length > 0 || !pool->to_file)
            terminal_erase_progress();
        output_add(pool->output, &piece->result);
        pool->stopped |= piece->rows == ROWS_ALL;
    }
    explain(pool, &job->coming.explanation);
    pool->held -= job->bytes;
    job_drop_pieces(job);
}

/* Time spent waiting for a slow reader of the output is not the systems' own. */
static void deliver(pool_t *pool)
{
    const double before = seconds_now();
    for (; pool->first < pool->end && !pool->stopped; pool->first++) {
        job_t *job = pool->jobs + pool->first % pool->window;
        deliver_pieces(pool, job);
        if (!job_is_done(job))
            break;
        job_clear(job);
    }
    output_flush(pool->output);
    const double waited = seconds_now() - before;
    for (slong k = 0; waited > NOTICEABLE_WAIT && k < pool->width; k++)
        if (pool->assigned[k])
            pool->assigned[k]->started += waited;
}

static void describe_rows(text_t *line, const pool_t *pool, double elapsed)
{
    const supply_t *supply = &pool->feed.supply;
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

static bool partial_might_help(const options_t *options)
{
    return seeks_roots(options) && !options->solve.partial;
}

static void draw_progress(pool_t *pool, double now)
{
    const job_t *job = pool->jobs + pool->first % pool->window;
    if (pool->first == pool->end || now - pool->started < 1)
        return;
    text_t line = {0};
    text_add(&line, "psolve: ");
    if (has_rows(pool->options))
        describe_rows(&line, pool, now - pool->started);
    else if (has_many_systems(pool->options))
        text_printf(&line, "%ld systems done; ", pool->first);
    text_printf(&line, "%s (%.0f s)", job->stage.length ? job->stage.data : "working",
                now - pool->started);
    if (now - job->started > HINT_SECONDS && partial_might_help(pool->options))
        text_add(&line, "; --partial may end sooner");
    terminal_progress(line.data);
    text_clear(&line);
}

/* The search for a partial answer ends by itself at the timeout, and its roots are then rounded. */
static double longest_life(const options_t *options)
{
    return options->solve.partial ? 2 * options->timeout + ROUNDING_SECONDS : options->timeout;
}

static void time_out(pool_t *pool, slong k)
{
    text_t cause = {0};
    text_printf(&cause, "timed out after %g s; raise --timeout", pool->options->timeout);
    if (partial_might_help(pool->options))
        text_add(&cause, ", or use --partial for the roots found by then");
    abandon(pool, k, cause.data);
    text_clear(&cause);
}

static void tick(pool_t *pool)
{
    const options_t *options = pool->options;
    const double now = seconds_now();
    if (now - pool->last_tick < TICK_MILLISECONDS / 2000.0)
        return;
    pool->last_tick = now;
    for (slong k = 0; k < pool->width; k++) {
        const double age = pool->assigned[k] ? now - pool->assigned[k]->started : 0;
        if (options->timeout > 0 && age > longest_life(options))
            time_out(pool, k);
        else if (options->memory > 0 && age > YOUNG_JOB &&
                 resident_bytes(pool->workers[k].pid) > RESIDENT_SLACK * options->memory)
            abandon(pool, k, OVER_LIMIT);
    }
    if (pool->terminal)
        draw_progress(pool, now);
}

static void await(pool_t *pool, struct pollfd *polls)
{
    for (slong k = 0; k < pool->width; k++)
        polls[k] = (struct pollfd){.fd = pool->assigned[k] ? pool->workers[k].socket : -1,
                                   .events = POLLIN};
    polls[pool->width] = (struct pollfd){
        .fd = pool->waiting == FEED_WAITING ? feed_descriptor(&pool->feed) : -1, .events = POLLIN};
    const bool idle = pool->first == pool->end;
    if (idle)
        terminal_erase_progress();
    poll(polls, pool->width + 1, idle ? -1 : TICK_MILLISECONDS);
    if (idle && !pool->options->batch && pool->end == 0)
        pool->started = seconds_now(); /* somebody may be typing */
    for (slong k = 0; k < pool->width; k++)
        if (polls[k].revents)
            listen_to(pool, k);
    if (polls[pool->width].revents) {
        feed_read(&pool->feed);
        pool->waiting = FEED_ORDER;
    }
}

static slong window_size(const options_t *options)
{
    if (has_rows(options))
        return ORDERS_PER_WORKER * (slong)options->threads;
    return has_many_systems(options) ? WINDOW + options->threads : 1;
}

void pool_run(output_t *output, const options_t *options)
{
    const bool many = has_many_systems(options);
    pool_t pool = {.options = options,
                   .output = output,
                   .width = many ? options->threads : 1,
                   .window = window_size(options),
                   .order_rows = 1};
    pool.workers = NEW(worker_t, pool.width);
    pool.assigned = NEW(job_t *, pool.width);
    pool.jobs = NEW(job_t, pool.window);
    pool.terminal = wants_progress(options);
    struct stat file;
    pool.to_file = fstat(output->fd, &file) == 0 && S_ISREG(file.st_mode);
    pool.started = seconds_now();
    feed_init(&pool.feed, options);
    struct pollfd *polls = NEW(struct pollfd, pool.width + 1);
    while (!output->failed && !pool.stopped &&
           (pool.waiting != FEED_END || pool.first < pool.end)) {
        fill(&pool);
        deliver(&pool);
        if (!pool.stopped && (pool.busy > 0 || pool.waiting == FEED_WAITING))
            await(&pool, polls);
        tick(&pool);
    }
    terminal_erase_progress();
    for (slong k = 0; k < pool.width; k++)
        if (pool.workers[k].pid)
            worker_stop(pool.workers + k);
    for (slong k = 0; k < pool.window; k++)
        job_clear(pool.jobs + k);
    feed_clear(&pool.feed);
    flint_free(polls);
    flint_free(pool.workers);
    flint_free(pool.assigned);
    flint_free(pool.jobs);
}
