#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/allocator.h"
#include "cli/direct.h"
#include "cli/feed.h"
#include "cli/pool.h"
#include "cli/terminal.h"
#include "cli/worker.h"

/* Systems, and bytes of their answers, that may wait behind a slow one. */
enum { WINDOW = 1024, WAITING_BYTES = 64 << 20, CHUNK = 1 << 16, TICK_MILLISECONDS = 50 };

/* The allocator's count misses what libraries map themselves; the resident size catches that. */
#define RESIDENT_SLACK 1.1

/* In seconds: a shorter wait for the output is lost in the tick, and a younger job cannot have
   outgrown its limit by much, so a batch of small ones is spared the system calls. */
#define NOTICEABLE_WAIT 0.01
#define YOUNG_JOB 0.02

typedef struct {
    text_t label, stage;
    text_t explanation; /* that waits for its turn */
    result_t result;
    double started;
    bool done;
} job_t;

typedef struct {
    const options_t *options;
    output_t *output;
    feed_t feed;
    feed_status waiting;
    worker_t *workers;
    job_t **assigned; /* by worker; NULL if it is idle */
    slong width, busy;
    job_t *jobs; /* a ring; systems `first` to `end` - 1 are in it */
    slong window, first, end, held;
    double started, last_tick;
    bool terminal, drawn;
} pool_t;

static void erase_progress(pool_t *pool)
{
    if (pool->drawn)
        terminal_progress("");
    pool->drawn = false;
}

static void fail_job(pool_t *pool, job_t *job, int status, const char *cause, bool located)
{
    result_fail(&job->result, pool->options, job->label.data, NULL, status, cause, located);
    job->done = true;
}

/* With no cause, the worker has ended by itself. */
static void abandon(pool_t *pool, slong k, const char *cause)
{
    assert(pool->assigned[k]);
    const int status = worker_stop(pool->workers + k);
    const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
    text_t words = {0};
    if (cause)
        text_add(&words, cause);
    else if (code == EXIT_OVER_LIMIT)
        text_add(&words, "out of memory: it needs more than --max-memory allows");
    else if (code == EXIT_NO_MEMORY || (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL))
        text_add(&words,
                 code ? "out of memory" : "the solver was killed, perhaps for lack of memory");
    else
        text_printf(&words, "the solver ended unexpectedly (%s)",
                    WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "no signal");
    fail_job(pool, pool->assigned[k], STATUS_UNFINISHED, words.data, false);
    text_clear(&words);
    pool->assigned[k] = NULL;
    pool->busy--;
}

static void dispatch(pool_t *pool, job_t *job, const passage_t *passage)
{
    if (direct_applies(pool->options, pool->terminal)) {
        direct_run(&job->result, pool->options, job->label.data, passage);
        job->done = true;
        return;
    }
    slong k = 0;
    while (pool->assigned[k])
        k++;
    if (!pool->workers[k].pid &&
        !worker_start(pool->workers + k, pool->options, pool->workers, pool->width)) {
        fail_job(pool, job, STATUS_UNFINISHED,
                 errno == ENOMEM ? "out of memory" : "cannot start a process", false);
        return;
    }
    const int threads = feed_is_spent(&pool->feed) ? pool->options->threads - (int)pool->busy : 1;
    pool->assigned[k] = job;
    pool->busy++;
    job->started = seconds_now();
    worker_send(pool->workers + k, job->label.data, passage, threads);
}

static void fill(pool_t *pool)
{
    while (pool->waiting != FEED_END && pool->waiting != FEED_WAITING && pool->busy < pool->width &&
           pool->end - pool->first < pool->window && pool->held < WAITING_BYTES) {
        passage_t passage;
        pool->waiting = feed_next(&pool->feed, &passage);
        if (pool->waiting == FEED_END || pool->waiting == FEED_WAITING)
            return;
        job_t *job = pool->jobs + pool->end++ % pool->window;
        text_printf(&job->label, "%s%c", text_string(&pool->feed.label), '\0');
        if (pool->waiting == FEED_FAILURE)
            fail_job(pool, job, STATUS_BAD_INPUT, pool->feed.error.data, true);
        else
            dispatch(pool, job, &passage);
    }
}

static void take_frames(pool_t *pool, slong k)
{
    text_t *inbox = &pool->workers[k].inbox;
    job_t *job = pool->assigned[k];
    assert(job);
    text_t *const places[] = {[FRAME_EXPLAIN] = &job->explanation,
                              [FRAME_PROGRESS] = &job->stage,
                              [FRAME_HEADER] = &job->result.page.header,
                              [FRAME_BODY] = &job->result.page.body,
                              [FRAME_MESSAGE] = &job->result.message};
    slong at = 0;
    for (frame_header_t header; inbox->length - at >= (slong)sizeof header; at += header.length) {
        memcpy(&header, inbox->data + at, sizeof header);
        if (header.kind == FRAME_DONE) {
            job->result.status = (int)header.length;
            job->done = true;
            pool->held += job->result.page.body.length;
            pool->assigned[k] = NULL;
            pool->busy--;
            text_clear(inbox);
            return;
        }
        if (inbox->length - at - (slong)sizeof header < header.length)
            break;
        at += sizeof header;
        if (header.kind == FRAME_PROGRESS)
            text_truncate(&job->stage, 0);
        text_append(places[header.kind], inbox->data + at, header.length);
    }
    if (at > 0)
        memmove(inbox->data, inbox->data + at, inbox->length - at);
    text_truncate(inbox, inbox->length - at);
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

static void job_clear(job_t *job)
{
    text_clear(&job->label);
    text_clear(&job->stage);
    text_clear(&job->explanation);
    result_clear(&job->result);
    job->done = false;
}

/* Time spent waiting for a slow reader of the output is not the systems' own. */
static void deliver(pool_t *pool)
{
    const double before = seconds_now();
    for (; pool->first < pool->end; pool->first++) {
        job_t *job = pool->jobs + pool->first % pool->window;
        if (job->explanation.length > 0 || job->done)
            erase_progress(pool);
        write_fully(STDERR_FILENO, job->explanation.data, job->explanation.length);
        text_truncate(&job->explanation, 0);
        if (!job->done)
            break;
        output_add(pool->output, &job->result);
        pool->held = FLINT_MAX(pool->held - job->result.page.body.length, 0);
        job_clear(job);
    }
    output_flush(pool->output);
    const double waited = seconds_now() - before;
    for (slong k = 0; waited > NOTICEABLE_WAIT && k < pool->width; k++)
        if (pool->assigned[k])
            pool->assigned[k]->started += waited;
}

static void draw_progress(pool_t *pool, double now)
{
    const job_t *job = pool->jobs + pool->first % pool->window;
    if (pool->first == pool->end || now - pool->started < 1)
        return;
    text_t line = {0};
    text_add(&line, "psolve: ");
    if (has_many_systems(pool->options))
        text_printf(&line, "%ld systems done; ", pool->first);
    text_printf(&line, "%s (%.0f s)", job->stage.length ? job->stage.data : "working",
                now - pool->started);
    terminal_progress(line.data);
    pool->drawn = true;
    text_clear(&line);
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
        char cause[80];
        snprintf(cause, sizeof cause, "timed out after %g s; raise --timeout", options->timeout);
        if (options->timeout > 0 && age > options->timeout)
            abandon(pool, k, cause);
        else if (options->memory > 0 && age > YOUNG_JOB &&
                 resident_bytes(pool->workers[k].pid) > RESIDENT_SLACK * options->memory)
            abandon(pool, k, "out of memory: it needs more than --max-memory allows");
    }
    if (pool->terminal)
        draw_progress(pool, now);
}

static void await(pool_t *pool, struct pollfd *polls)
{
    for (slong k = 0; k < pool->width; k++)
        polls[k] = (struct pollfd){.fd = pool->assigned[k] ? pool->workers[k].socket : -1,
                                   .events = POLLIN};
    polls[pool->width] =
        (struct pollfd){.fd = pool->waiting == FEED_WAITING ? pool->feed.fd : -1, .events = POLLIN};
    const bool idle = pool->first == pool->end;
    if (idle)
        erase_progress(pool);
    poll(polls, pool->width + 1, idle ? -1 : TICK_MILLISECONDS);
    if (idle && !pool->options->batch && pool->end == 0)
        pool->started = seconds_now(); /* somebody may be typing */
    for (slong k = 0; k < pool->width; k++)
        if (polls[k].revents)
            listen_to(pool, k);
    if (polls[pool->width].revents) {
        feed_read(&pool->feed);
        pool->waiting = FEED_SYSTEM;
    }
}

void pool_run(output_t *output, const options_t *options)
{
    const bool many = has_many_systems(options);
    pool_t pool = {.options = options,
                   .output = output,
                   .width = many ? options->threads : 1,
                   .window = many ? WINDOW + options->threads : 1};
    pool.workers = NEW(worker_t, pool.width);
    pool.assigned = NEW(job_t *, pool.width);
    pool.jobs = NEW(job_t, pool.window);
    pool.terminal = !options->quiet && isatty(STDERR_FILENO);
    pool.started = seconds_now();
    feed_init(&pool.feed, options);
    struct pollfd *polls = NEW(struct pollfd, pool.width + 1);
    while (!output->failed && (pool.waiting != FEED_END || pool.first < pool.end)) {
        fill(&pool);
        deliver(&pool);
        if (pool.busy > 0 || pool.waiting == FEED_WAITING)
            await(&pool, polls);
        tick(&pool);
    }
    erase_progress(&pool);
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
