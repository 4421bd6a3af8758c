/* What one call of the engine, or one family, works with: a context that reports to the client's
   listener, and the text of the system, free of the marks of SETTING. */
#ifndef PSOLVE_ENGINE_CALL_H
#define PSOLVE_ENGINE_CALL_H

#include "engine/settings.h"

/* It may not be moved. */
typedef struct {
    const engine_settings_t *settings;
    const engine_listener_t *listener;
    context_t context;
    passage_t passage;
    text_t name, text; /* of the passage, where they had to be copied */
} call_t;

/* All three are borrowed. */
void call_init(call_t *call, const engine_settings_t *settings, const passage_t *passage,
               const engine_listener_t *listener);
void call_clear(call_t *call);

#endif
