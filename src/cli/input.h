/* Opening the input files that the command line names; - is standard input. */
#ifndef PSOLVE_CLI_INPUT_H
#define PSOLVE_CLI_INPUT_H

#include "base/text.h"

/* Adds the path as a message shows it. */
void input_add_name(text_t *name, const char *path);

/* Sets the descriptor, and the size, which is 0 unless it is a regular file. False with errno set.
   The caller closes the descriptor either way. */
bool input_open(int *fd, double *size, const char *path);
void input_close(int fd);

/* Adds the bytes of a file, and stops soon after `limit`. False, with errno set, on failure. */
bool input_read(text_t *bytes, const char *path, slong limit);

#endif
