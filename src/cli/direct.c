/* Solves a single system in the main process, without a worker. */
#include <stdatomic.h>
#include <unistd.h>

#include "pool/allocator.h"
#include "cli/direct.h"
#include "cli/terminal.h"

static engine_result_t last_words; /* prepared while there is still memory */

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
    return !has_many_systems(options) && options->summary->timeout == 0 &&
           options->summary->memory == 0 && !options->output && !options->explain &&
           !shows_progress;
}

void direct_run(output_t *output, const char *label, const passage_t *passage)
{
    const engine_settings_t *settings = output->options->settings;
    engine_fail(&last_words, settings, label, STATUS_UNFINISHED, "out of memory");
    allocator_install(out_of_memory);
    engine_result_t result = {0};
    engine_solve(&result, settings, label, passage,
                 &(engine_listener_t){.memory = available_bytes()});
    output_add(output, &result);
    engine_result_clear(&result);
}
