/* Standard error: messages, and the progress line that they must not run into. */
#ifndef PSOLVE_CLI_TERMINAL_H
#define PSOLVE_CLI_TERMINAL_H

#include "base/text.h"

/* Prints "psolve: ", the message and a newline, in one write, in place of any progress line. */
void terminal_error(const char *format, ...) PRINTF_LIKE(1);

/* Draws the progress line, cut to the terminal's width. */
void terminal_progress(const char *text);
void terminal_erase_progress(void);

/* Writes all bytes, or returns false with errno set. */
bool write_fully(int fd, const void *bytes, size_t length);

#endif
