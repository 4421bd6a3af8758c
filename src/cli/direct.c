#include <stdatomic.h>
#include <unistd.h>

#include "pool/allocator.h"
#include "cli/direct.h"
#include "cli/terminal.h"

static result_t last_words; /* prepared while there is still memory */

static void out_of_memory(int code)
{
    static atomic_flag said = ATOMIC_FLAG_INIT;
    (void)code;
    while (atomic_flag_test_and_set(&said))
        pause();
    write_fully(STDOUT_FILENO, last_words.page.body.data, last_words.page.body.length);
    write_fully(STDERR_FILENO, last_words.message.data, last_words.message.length);
    _exit(STATUS_UNFINISHED);
}

bool direct_applies(const options_t *options, bool shows_progress)
{
    return !has_many_systems(options) && options->timeout == 0 && options->memory == 0 &&
           !options->output && !options->explain && !shows_progress;
}

void direct_run(result_t *result, const options_t *options, const char *label,
                const passage_t *passage)
{
    const frame_t frame = frame_of(options, label);
    result_fail(&last_words, options, &frame, STATUS_UNFINISHED, "out of memory", false);
    allocator_install(out_of_memory);
    context_t context;
    context_init(&context, options->seed);
    context.threads = options->threads;
    context.memory = available_bytes();
    task_run(result, options, &frame, passage, &context);
    context_clear(&context);
}
