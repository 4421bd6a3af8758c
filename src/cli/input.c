/* Opens the input files that the command line names. */
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/input.h"
#include "engine/engine.h"

void input_add_name(text_t *name, const char *path)
{
    engine_add_escaped(name, *path ? path : "''");
}

bool input_open(int *fd, double *size, const char *path)
{
    *fd = strcmp(path, "-") == 0 ? STDIN_FILENO : open(path, O_RDONLY);
    struct stat file;
    const bool ok = *fd >= 0 && fstat(*fd, &file) == 0;
    *size = ok && S_ISREG(file.st_mode) ? (double)file.st_size : 0;
    return ok;
}

void input_close(int fd)
{
    if (fd > STDERR_FILENO)
        close(fd);
}

bool input_read(text_t *bytes, const char *path, slong limit)
{
    enum { CHUNK = 1 << 16 };
    int fd;
    double size;
    bool ok = input_open(&fd, &size, path);
    for (ssize_t length = -1; ok && length != 0 && bytes->length <= limit;) {
        length = read(fd, text_room(bytes, CHUNK), CHUNK);
        ok = length >= 0 || errno == EINTR;
        text_truncate(bytes, bytes->length + FLINT_MAX(length, 0));
    }
    const int cause = errno;
    input_close(fd);
    errno = cause;
    return ok;
}
