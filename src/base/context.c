/* The context of one solve: setting it up, passing reports to its listener, recording errors and
   noticing cancellation. */
#include "base/context.h"

#include "base/account.h"

void context_init(context_t *context, uint64_t seed)
{
    *context =
        (context_t){.threads = 1, .memory = 0x1p31, .random = {seed}, .clock = processor_time};
}

void context_init_part(context_t *context, const context_t *whole, uint64_t seed)
{
    *context = (context_t){.threads = whole->threads,
                           .memory = whole->memory,
                           .random = {seed},
                           .cancelled = whole->cancelled,
                           .clock = whole->clock};
}

void context_clear(context_t *context)
{
    text_clear(&context->error);
}

void context_explain(const context_t *context, const char *format, ...)
{
    if (!context || !context->explain)
        return;
    text_t line = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&line, format, arguments);
    va_end(arguments);
    context->explain(context->listener, text_string(&line));
    text_clear(&line);
}

void context_progress(const context_t *context, const char *stage, slong done, slong total)
{
    if (context && context->progress)
        context->progress(context->listener, stage, done, total);
}

bool context_is_cancelled(const context_t *context)
{
    return context && context->cancelled && atomic_load(context->cancelled);
}

bool context_may_continue(context_t *context)
{
    return !context_is_cancelled(context) || context_fail(context, "cancelled");
}

static void record(context_t *context, bool refused, const char *format, va_list arguments)
{
    context_recover(context);
    text_vprintf(&context->error, format, arguments);
    context->refused = refused;
}

bool context_fail(context_t *context, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(context, false, format, arguments);
    va_end(arguments);
    return false;
}

bool context_refuse(context_t *context, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(context, true, format, arguments);
    va_end(arguments);
    return false;
}

void context_recover(context_t *context)
{
    text_truncate(&context->error, 0);
    context->refused = false;
}
