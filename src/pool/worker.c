/* Starts and stops worker processes, and has the loop in which a worker passes orders to the
   engine. */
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
#include "pool/channel.h"
#include "pool/signals.h"
#include "pool/worker.h"

/* The label, the file's name and the text follow, the first two with their NULs. */
typedef struct {
    slong label_size, name_size, length, first_line, threads;
    engine_rows_t rows;
} order_header_t;

static void answer_system(const engine_settings_t *settings, const char *label,
                          const passage_t *passage, const engine_listener_t *listener)
{
    engine_result_t result = {0};
    engine_solve(&result, settings, label, passage, listener);
    listener->deliver(listener->data, &result, 1);
    engine_result_clear(&result);
}

static void serve(channel_t *channel)
{
    const pool_setup_t *setup = channel->setup;
    engine_listener_t listener = channel_listener(channel);
    engine_family_t *family = NULL;
    if (setup->system)
        family = engine_family_new(setup->settings, setup->system, setup->parameters, &listener);
    for (order_header_t request; channel_receive(channel, &request, sizeof request);) {
        channel_begin(channel);
        const slong size = request.label_size + request.name_size + request.length;
        char *label = NEW(char, size + 1);
        const char *name = label + request.label_size;
        const passage_t passage = {.name = name,
                                   .first_line = request.first_line,
                                   .text = name + request.name_size,
                                   .length = request.length};
        if (!channel_receive(channel, label, size))
            _exit(STATUS_UNFINISHED);
        listener.threads = (int)request.threads;
        if (family)
            engine_family_solve(family, passage.text, &request.rows);
        else
            answer_system(setup->settings, label, &passage, &listener);
        channel_flush(channel);
        flint_free(label);
    }
    engine_family_free(family);
}

static void become_worker(int socket, const pool_setup_t *setup, pid_t parent)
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
    serve(&(channel_t){.socket = socket, .setup = setup});
    _exit(STATUS_DONE);
}

bool worker_start(worker_t *worker, const pool_setup_t *setup, const worker_t *others, slong count)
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
        become_worker(ends[1], setup, parent);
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
    const order_header_t request = {.label_size = (slong)strlen(order->label) + 1,
                                    .name_size = (slong)strlen(passage->name) + 1,
                                    .length = passage->length,
                                    .first_line = passage->first_line,
                                    .threads = order->threads,
                                    .rows = order->rows};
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
