#include "base/context.h"

void context_init(context_t *context, uint64_t seed)
{
    *context = (context_t){.threads = 1, .memory = 0x1p31, .random = {seed}};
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

bool context_fail(context_t *context, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_truncate(&context->error, 0);
    text_vprintf(&context->error, format, arguments);
    va_end(arguments);
    return false;
}
