/* Connects the context of a computation to the client's settings and listener. */
#include "engine/call.h"

static void on_explain(void *data, const char *line)
{
    const call_t *call = data;
    text_t spelled = {0};
    settings_spell(&spelled, call->settings, line);
    call->listener->explain(call->listener->data, text_string(&spelled));
    text_clear(&spelled);
}

static void on_progress(void *data, const char *stage, slong done, slong total)
{
    const call_t *call = data;
    call->listener->progress(call->listener->data, stage, done, total);
}

void call_init(call_t *call, const engine_settings_t *settings, const passage_t *passage,
               const engine_listener_t *listener)
{
    *call = (call_t){.settings = settings, .listener = listener, .passage = *passage};
    settings_add_unmarked(&call->name, passage->name, (slong)strlen(passage->name));
    call->passage.name = text_string(&call->name);
    if (memchr(passage->text, SETTING_OPEN[0], passage->length)) {
        settings_add_unmarked(&call->text, passage->text, passage->length);
        call->passage.text = call->text.data;
    }
    context_t *context = &call->context;
    const double limit = settings->summary.memory;
    context_init(context, settings->seed);
    context->threads = listener->threads > 0 ? listener->threads : settings->summary.threads;
    if (listener->memory > 0)
        context->memory = listener->memory;
    if (limit > 0)
        context->memory = listener->memory > 0 ? fmin(limit, listener->memory) : limit;
    context->cancelled = listener->cancelled;
    context->listener = call;
    context->explain = listener->explain ? on_explain : NULL;
    context->progress = listener->progress ? on_progress : NULL;
}

void call_clear(call_t *call)
{
    context_clear(&call->context);
    text_clear(&call->name);
    text_clear(&call->text);
}
