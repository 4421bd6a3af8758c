#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef HAVE_SYS_PRCTL_H
#include <sys/prctl.h>
#endif

#include "cli/allocator.h"
#include "cli/signals.h"
#include "cli/terminal.h"
#include "cli/worker.h"

#define PROGRESS_INTERVAL 0.1

enum { SMALL_FRAME = 1 << 16 };

/* The label, the file's name and the text follow, the first two with their NULs. */
typedef struct {
    slong label_size, name_size, length, first_line, threads;
} request_t;

typedef struct {
    int socket;
    double started, last_progress;
    text_t outbox;
    const char *last_stage;
} channel_t;

static void send_bytes(int socket, const void *bytes, slong length)
{
    for (const char *at = bytes; length > 0;) {
        const ssize_t sent = send(socket, at, length, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return;
        at += FLINT_MAX(sent, 0);
        length -= FLINT_MAX(sent, 0);
    }
}

/* Small pieces are gathered, so that a small system takes one call each way. */
static void post(text_t *outbox, int socket, const void *bytes, slong length, bool flush)
{
    if (length < SMALL_FRAME)
        text_append(outbox, bytes, length);
    if (length >= SMALL_FRAME || flush) {
        send_bytes(socket, outbox->data, outbox->length);
        text_truncate(outbox, 0);
    }
    if (length >= SMALL_FRAME)
        send_bytes(socket, bytes, length);
}

static void post_frame(channel_t *channel, frame_kind kind, text_t *text, bool flush)
{
    const frame_header_t header = {.kind = kind, .length = text->length};
    post(&channel->outbox, channel->socket, &header, sizeof header, false);
    post(&channel->outbox, channel->socket, text->data, text->length, flush);
    text_clear(text);
}

static void on_explain(void *listener, const char *line)
{
    channel_t *channel = listener;
    text_t text = {0};
    text_printf(&text, "[%7.3f s] %s\n", seconds_now() - channel->started, line);
    post_frame(channel, FRAME_EXPLAIN, &text, true);
}

/* A new stage is always told, since it may be long and silent. */
static void on_progress(void *listener, const char *stage, slong done, slong total)
{
    channel_t *channel = listener;
    const double now = seconds_now();
    if (now - channel->started < PROGRESS_INTERVAL / 10 ||
        (stage == channel->last_stage && now - channel->last_progress < PROGRESS_INTERVAL))
        return;
    channel->last_progress = now;
    channel->last_stage = stage;
    text_t text = {0};
    text_add(&text, stage);
    if (done > 0 || total > 0)
        text_printf(&text, total > 0 ? " %ld of %ld" : " %ld", done, total);
    post_frame(channel, FRAME_PROGRESS, &text, true);
}

static bool receive(int socket, void *bytes, slong length)
{
    for (char *at = bytes; length > 0;) {
        const ssize_t got = read(socket, at, length);
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        at += FLINT_MAX(got, 0);
        length -= FLINT_MAX(got, 0);
    }
    return true;
}

static void serve(channel_t *channel, const options_t *options, bool show_progress)
{
    const double available = available_bytes();
    for (request_t request; receive(channel->socket, &request, sizeof request);) {
        channel->started = seconds_now();
        allocator_limit(options->memory);
        const slong size = request.label_size + request.name_size + request.length;
        char *label = NEW(char, size + 1);
        const char *name = label + request.label_size;
        const passage_t passage = {.name = name,
                                   .first_line = request.first_line,
                                   .text = name + request.name_size,
                                   .length = request.length};
        context_t context = {.threads = (int)request.threads,
                             .memory =
                                 options->memory > 0 ? fmin(options->memory, available) : available,
                             .random = {.state = options->seed},
                             .listener = channel,
                             .explain = options->explain ? on_explain : NULL,
                             .progress = show_progress ? on_progress : NULL};
        result_t result = {0};
        if (receive(channel->socket, label, size))
            task_run(&result, options, label, &passage, &context);
        post_frame(channel, FRAME_HEADER, &result.page.header, false);
        post_frame(channel, FRAME_BODY, &result.page.body, false);
        post_frame(channel, FRAME_MESSAGE, &result.message, false);
        post(&channel->outbox, channel->socket,
             &(frame_header_t){.kind = FRAME_DONE, .length = result.status}, sizeof(frame_header_t),
             true);
        context_clear(&context);
        flint_free(label);
    }
}

static void become_worker(int socket, const options_t *options, pid_t parent)
{
    allocator_install(_exit);
    signals_reset();
#ifdef HAVE_SYS_PRCTL_H
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    if (getppid() != parent)
        _exit(STATUS_UNFINISHED);
    const int nowhere = open("/dev/null", O_RDWR); /* a library's last words are not output */
    dup2(nowhere, STDIN_FILENO);
    dup2(nowhere, STDOUT_FILENO);
    channel_t channel = {.socket = socket};
    serve(&channel, options, !options->quiet && isatty(STDERR_FILENO));
    _exit(STATUS_DONE);
}

bool worker_start(worker_t *worker, const options_t *options, const worker_t *others, slong count)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return false;
    const pid_t parent = getpid(), pid = fork();
    if (pid == 0) {
        close(ends[0]);
        for (slong k = 0; k < count; k++)
            if (others[k].pid)
                close(others[k].socket);
        become_worker(ends[1], options, parent);
    }
    const int error = errno;
    close(ends[1]);
    if (pid < 0)
        close(ends[0]);
    else
        *worker = (worker_t){.pid = pid, .socket = ends[0]};
    if (pid > 0)
        signals_watch(pid);
    errno = error;
    return pid > 0;
}

void worker_send(const worker_t *worker, const char *label, const passage_t *passage, int threads)
{
    const request_t request = {.label_size = (slong)strlen(label) + 1,
                               .name_size = (slong)strlen(passage->name) + 1,
                               .length = passage->length,
                               .first_line = passage->first_line,
                               .threads = threads};
    text_t outbox = {0};
    post(&outbox, worker->socket, &request, sizeof request, false);
    post(&outbox, worker->socket, label, request.label_size, false);
    post(&outbox, worker->socket, passage->name, request.name_size, false);
    post(&outbox, worker->socket, passage->text, passage->length, true);
    text_clear(&outbox);
}

int worker_stop(worker_t *worker)
{
    int status = 0;
    kill(worker->pid, SIGKILL);
    close(worker->socket);
    signals_forget(worker->pid);
    while (waitpid(worker->pid, &status, 0) < 0 && errno == EINTR)
        continue;
    text_clear(&worker->inbox);
    *worker = (worker_t){0};
    return status;
}
