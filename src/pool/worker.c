#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef HAVE_SYS_PRCTL_H
#include <sys/prctl.h>
#endif

#include "pool/allocator.h"
#include "pool/rows.h"
#include "pool/signals.h"
#include "engine/task.h"
#include "pool/worker.h"

/* The label, the file's name and the text follow, the first two with their NULs. */
typedef struct {
    slong label_size, name_size, length, first_line;
    terms_t terms;
} request_t;

static void answer_system(channel_t *channel, const order_t *order)
{
    context_t context = channel_context(channel, (int)order->terms.threads);
    const frame_t frame = frame_of(channel->options, order->label);
    result_t result = {0};
    task_run(&result, channel->options, &frame, &order->passage, &context);
    channel_post_result(channel, &result, 1);
    result_clear(&result);
    context_clear(&context);
}

static void serve(channel_t *channel, const template_t *template)
{
    rows_t *rows = has_rows(channel->options) ? rows_new(template, channel) : NULL;
    for (request_t request; channel_receive(channel, &request, sizeof request);) {
        channel_begin(channel);
        const slong size = request.label_size + request.name_size + request.length;
        char *label = NEW(char, size + 1);
        const char *name = label + request.label_size;
        const order_t order = {.label = label,
                               .passage = {.name = name,
                                           .first_line = request.first_line,
                                           .text = name + request.name_size,
                                           .length = request.length},
                               .terms = request.terms};
        if (!channel_receive(channel, label, size))
            _exit(STATUS_UNFINISHED);
        if (rows)
            rows_answer(rows, &order);
        else
            answer_system(channel, &order);
        channel_flush(channel);
        flint_free(label);
    }
    rows_free(rows);
}

static void become_worker(int socket, const options_t *options, const template_t *template,
                          pid_t parent)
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
    channel_t channel = {.socket = socket,
                         .options = options,
                         .shows_progress = wants_progress(options),
                         .available = available_bytes()};
    serve(&channel, template);
    _exit(STATUS_DONE);
}

bool worker_start(worker_t *worker, const options_t *options, const template_t *template,
                  const worker_t *others, slong count)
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
        become_worker(ends[1], options, template, parent);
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

void worker_send(const worker_t *worker, const order_t *order)
{
    const passage_t *passage = &order->passage;
    const request_t request = {.label_size = (slong)strlen(order->label) + 1,
                               .name_size = (slong)strlen(passage->name) + 1,
                               .length = passage->length,
                               .first_line = passage->first_line,
                               .terms = order->terms};
    channel_t channel = {.socket = worker->socket};
    channel_post(&channel, &request, sizeof request);
    channel_post(&channel, order->label, request.label_size);
    channel_post(&channel, passage->name, request.name_size);
    channel_post(&channel, passage->text, passage->length);
    channel_flush(&channel);
    text_clear(&channel.outbox);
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
