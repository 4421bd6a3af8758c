/* Signal handlers that end the workers and remove an unfinished output file. */
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "engine/engine.h"
#include "pool/signals.h"

static const int FATAL[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU};

static volatile pid_t workers[LIMIT_THREADS];
static const char *volatile unfinished;

void signals_tidy(void)
{
    if (unfinished)
        unlink(unfinished);
    for (int k = 0; k < LIMIT_THREADS; k++)
        if (workers[k] > 0 && kill(workers[k], SIGKILL) == 0)
            waitpid(workers[k], NULL, 0);
}

static void on_signal(int number)
{
    signals_tidy();
    signal(number, SIG_DFL);
    raise(number);
}

/* A signal that the caller ignores, as nohup does, stays ignored. */
static void handle_all(void (*handler)(int))
{
    for (size_t k = 0; k < sizeof FATAL / sizeof *FATAL; k++) {
        struct sigaction action;
        if (sigaction(FATAL[k], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaction(FATAL[k], &(struct sigaction){.sa_handler = handler}, NULL);
    }
}

void signals_install(void)
{
    handle_all(on_signal);
    signal(SIGCHLD, SIG_DFL);
    signal(SIGXFSZ, SIG_IGN); /* so that a write past `ulimit -f` fails, and is reported */
}

void signals_reset(void)
{
    handle_all(SIG_DFL);
}

static void replace(pid_t old, pid_t new)
{
    int k = 0;
    while (k < LIMIT_THREADS && workers[k] != old)
        k++;
    if (k < LIMIT_THREADS)
        workers[k] = new;
}

void signals_watch(pid_t worker)
{
    replace(0, worker);
}

void signals_forget(pid_t worker)
{
    replace(worker, 0);
}

void signals_watch_file(const char *path)
{
    unfinished = path;
}
