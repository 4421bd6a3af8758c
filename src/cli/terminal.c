/* Writes error messages and the progress line to standard error. */
#include <errno.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/terminal.h"

/* Like standard error itself, this belongs to the process. */
static bool progress_is_drawn;

bool write_fully(int fd, const void *bytes, size_t length)
{
    for (const char *at = bytes; length > 0;) {
        const ssize_t written = write(fd, at, length);
        if (written >= 0) {
            at += written;
            length -= written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){fd, POLLOUT, 0}, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

void terminal_error(const char *format, ...)
{
    text_t line = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add(&line, "psolve: ");
    text_vprintf(&line, format, arguments);
    text_add_char(&line, '\n');
    va_end(arguments);
    terminal_erase_progress();
    write_fully(STDERR_FILENO, line.data, line.length);
    text_clear(&line);
}

void terminal_progress(const char *text)
{
    struct winsize size = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
    text_t line = {0};
    text_printf(&line, "\r%.*s\033[K", size.ws_col > 1 ? size.ws_col - 1 : 79, text);
    write_fully(STDERR_FILENO, line.data, line.length);
    text_clear(&line);
    progress_is_drawn = true;
}

void terminal_erase_progress(void)
{
    if (progress_is_drawn)
        terminal_progress("");
    progress_is_drawn = false;
}
