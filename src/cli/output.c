/* Writes results to standard output, or to a temporary file that then replaces the one named, and
   works out the exit status. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/output.h"
#include "pool/signals.h"
#include "cli/terminal.h"

enum { PENDING_LIMIT = 1 << 16, MOST_LINKS = 40 };

static void raise_status(output_t *output, int status)
{
    static const int RANK[] = {[STATUS_INFINITE] = 1,
                               [STATUS_PARTIAL] = 2,
                               [STATUS_UNFINISHED] = 3,
                               [STATUS_BAD_INPUT] = 4};
    if (RANK[status] > RANK[output->status])
        output->status = status;
}

/* A reader that has gone away wants no complaint. */
static bool write_failed(output_t *output)
{
    if (!output->failed && errno != EPIPE)
        terminal_error("cannot write %s: %s",
                       output->options->output ? output->options->output : "standard output",
                       strerror(errno));
    output->failed = true;
    raise_status(output, STATUS_UNFINISHED);
    return false;
}

static slong directory_length(const text_t *path)
{
    const char *slash = strrchr(text_string(path), '/');
    return slash ? slash + 1 - path->data : 0;
}

/* The file that a symbolic link names is replaced, not the link. */
static void follow_links(text_t *path)
{
    char link[PATH_MAX];
    ssize_t length;
    for (int k = 0; k < MOST_LINKS && (length = readlink(text_string(path), link, sizeof link)) > 0;
         k++) {
        text_truncate(path, link[0] == '/' ? 0 : directory_length(path));
        text_append(path, link, length);
    }
}

bool output_open(output_t *output, const options_t *options)
{
    *output = (output_t){.options = options, .fd = STDOUT_FILENO};
    if (!options->output || strcmp(options->output, "/dev/stdout") == 0)
        return true;
    struct stat old;
    const bool exists = stat(options->output, &old) == 0;
    if (!*options->output || (exists && !S_ISREG(old.st_mode))) { /* a device or a pipe */
        output->fd = open(options->output, O_WRONLY);
        return output->fd >= 0 || write_failed(output);
    }
    if (exists ? access(options->output, W_OK) != 0 : errno != ENOENT)
        return write_failed(output);
    text_add(&output->target, options->output);
    follow_links(&output->target);
    text_append(&output->temporary, output->target.data, directory_length(&output->target));
    text_add(&output->temporary, ".psolve-XXXXXX");
    signals_watch_file(output->temporary.data);
    output->fd = mkstemp(output->temporary.data);
    if (output->fd < 0)
        return write_failed(output);
    const mode_t mask = umask(0);
    umask(mask);
    fchmod(output->fd, exists ? old.st_mode & 0777 : 0666 & ~mask);
    return true;
}

static void emit(output_t *output, const text_t *text)
{
    if (!output->failed && !write_fully(output->fd, text->data, text->length))
        write_failed(output);
}

void output_flush(output_t *output)
{
    emit(output, &output->pending);
    text_truncate(&output->pending, 0);
}

void output_add(output_t *output, const engine_result_t *result)
{
    const options_t *options = output->options;
    const page_t *page = &result->page;
    if (options->summary->writes_systems && page->body.length > 0 && output->started)
        text_add(&output->pending, "---\n");
    output->started |= page->body.length > 0;
    if (page->header.length > 0 && !options->summary->no_header &&
        strcmp(page->header.data, text_string(&output->header)) != 0) {
        text_truncate(&output->header, 0);
        text_add(&output->header, page->header.data);
        text_add(&output->pending, page->header.data);
    }
    if (output->pending.length + page->body.length < PENDING_LIMIT) {
        text_append(&output->pending, page->body.data, page->body.length);
    } else {
        output_flush(output);
        emit(output, &page->body);
    }
    if (result->message.length > 0) {
        output_flush(output);
        write_fully(STDERR_FILENO, result->message.data, result->message.length);
    }
    raise_status(output, result->status);
}

/* Waits until the storage device has the file or directory. Some file systems have no such
   operation, which is no error. */
static bool synchronize(int fd)
{
    return fsync(fd) == 0 || errno == EINVAL || errno == ENOTSUP || errno == ENOSYS;
}

/* Makes the target's new name last through a crash. A directory without read permission cannot be
   opened for that, and is left to the system. */
static void synchronize_directory(output_t *output)
{
    text_t directory = {0};
    text_append(&directory, output->target.data, directory_length(&output->target));
    text_add_char(&directory, '.');
    const int fd = open(directory.data, O_RDONLY | O_DIRECTORY);
    if (fd >= 0 ? !synchronize(fd) : errno != EACCES) {
        terminal_error("%s was written, but may not survive a crash: %s", output->options->output,
                       strerror(errno));
        raise_status(output, STATUS_UNFINISHED);
    }
    if (fd >= 0)
        close(fd);
    text_clear(&directory);
}

static bool is_whole(const output_t *output)
{
    return output->status != STATUS_UNFINISHED && output->status != STATUS_BAD_INPUT;
}

int output_close(output_t *output)
{
    const bool replacing = output->temporary.length > 0 && output->fd >= 0;
    output_flush(output);
    /* Otherwise a crash soon after the rename could leave the target empty or cut short. */
    if (replacing && is_whole(output) && !synchronize(output->fd))
        write_failed(output);
    if (!output->failed && close(output->fd) != 0 && (errno != EBADF || output->started))
        write_failed(output);
    if (replacing && is_whole(output) && rename(output->temporary.data, output->target.data) != 0)
        write_failed(output);
    if (replacing && is_whole(output))
        synchronize_directory(output);
    else if (replacing)
        unlink(output->temporary.data);
    signals_watch_file(NULL);
    text_clear(&output->target);
    text_clear(&output->temporary);
    text_clear(&output->header);
    text_clear(&output->pending);
    return output->status;
}
