#include "cli/task.h"
#include "read/lexer.h"

void result_clear(result_t *result)
{
    text_clear(&result->page.header);
    text_clear(&result->page.body);
    text_clear(&result->message);
    result->status = STATUS_DONE;
}

/* Standard input needs no name while it is the only system. */
static text_t *start_message(result_t *result, const options_t *options, const char *label)
{
    text_add(&result->message, "psolve: ");
    if (label && (has_many_systems(options) || strcmp(label, "-") != 0)) {
        text_add(&result->message, options->batch && options->file_count <= 1 ? "system " : "");
        write_cell(&result->message, label);
        text_add(&result->message, ": ");
    }
    return &result->message;
}

void result_fail(result_t *result, const options_t *options, const char *label,
                 const system_t *system, int status, const char *cause, bool located)
{
    result_clear(result);
    result->status = status;
    text_printf(start_message(result, options, located ? NULL : label), "%s\n", cause);
    text_t line = {0};
    text_append(&line, cause, (slong)strcspn(cause, "\n"));
    write_failure(&result->page,
                  &(frame_t){.json = options->json, .label = label, .system = system},
                  text_string(&line));
    text_clear(&line);
}

void task_fail(const task_t *task, int status, const char *cause)
{
    result_fail(task->result, task->options, task->frame.label, task->frame.system, status, cause,
                false);
}

void task_give_up(const task_t *task)
{
    task_fail(task, task->context->refused ? STATUS_BAD_INPUT : STATUS_UNFINISHED,
              text_string(&task->context->error));
}

void task_note(const task_t *task, const char *words)
{
    if (!task->options->quiet)
        text_printf(start_message(task->result, task->options, task->frame.label), "%s\n", words);
}

static void note_infinite(const task_t *task, const answer_t *answer)
{
    const system_t *system = task->frame.system;
    text_t words = {0};
    text_printf(
        &words,
        "infinitely many solutions (dimension %ld) besides %ld isolated root%s; the unknowns are ",
        answer->dimension, answer->distinct, answer->distinct == 1 ? "" : "s");
    for (slong j = 0; j < system->variables; j++)
        text_printf(&words, "%s%s", j ? ", " : "", system->names[j]);
    task_note(task, words.data);
    text_clear(&words);
}

static void write_count(const task_t *task, const answer_t *answer)
{
    static const char *const NAMES[] = {"dimension", "distinct", "with_multiplicity"};
    fmpz figures[] = {answer->dimension, answer->distinct, answer->with_multiplicity};
    if (task->options->solve.only_real) {
        figures[1] = answer->length;
        figures[2] = 0;
        for (slong k = 0; k < answer->length; k++)
            figures[2] += answer->roots[k].multiplicity;
    }
    write_figures(&task->result->page, &task->frame, answer->method, NAMES, figures, 3);
}

static void run_solve(const task_t *task)
{
    const solve_options_t *options = &task->options->solve;
    answer_t answer = {0};
    if (!solve(&answer, task->model, options, task->context)) {
        task_give_up(task);
        answer_clear(&answer);
        return;
    }
    if (task->options->task == TASK_COUNT)
        write_count(task, &answer);
    else
        write_roots(&task->result->page, &task->frame, &answer, options->digits,
                    options->only_real);
    if (answer.dimension > 0) {
        task->result->status = STATUS_INFINITE;
        note_infinite(task, &answer);
    } else if (answer.length == 0 && task->options->task == TASK_ROOTS) {
        task_note(task, answer.dimension < 0 ? "no solutions" : "no real solutions");
    }
    answer_clear(&answer);
}

static bool mark_eliminated(bool *eliminated, const task_t *task)
{
    const system_t *system = task->frame.system;
    const char *list = task->options->eliminate, *end = list + strlen(list);
    text_t name = {0};
    slong count = 0;
    for (token_t token = lexer_token(list, end); token.kind != TOKEN_END && count >= 0;
         token = lexer_token(token.end, end)) {
        slong j = 0;
        token_name(&name, &token);
        while (j < system->variables && strcmp(system->names[j], text_string(&name)) != 0)
            j++;
        if (j < system->variables) {
            count += !eliminated[j];
            eliminated[j] = true;
        } else if (token.kind != TOKEN_COMMA) {
            count = -1;
        }
    }
    if (count < 0)
        context_fail(task->context, "--eliminate: '%s' is not an unknown of the system",
                     text_string(&name));
    else if (count == 0 || count == system->variables)
        context_fail(task->context, "--eliminate must name some unknowns and leave at least one");
    text_clear(&name);
    return task->context->error.length == 0;
}

static void run_eliminate(const task_t *task)
{
    const method_t *method = task->options->solve.method;
    bool *eliminated = NEW(bool, task->frame.system->variables);
    system_t equations = {0};
    slong order = 0;
    if (!mark_eliminated(eliminated, task))
        task_fail(task, STATUS_BAD_INPUT, task->context->error.data);
    else if (method && method != &METHOD_GROEBNER && method != &METHOD_GCP)
        task_fail(task, STATUS_UNFINISHED,
                  "that method does not eliminate; use --method groebner or gcp");
    else if (!solve_eliminate(&equations, &order, task->expansion, eliminated,
                              method == &METHOD_GCP, task->context))
        task_give_up(task);
    else
        write_equations(&task->result->page, &task->frame, &equations, eliminated);
    if (task->result->status == STATUS_DONE && equations.length == 0)
        task_note(task, "no equation holds in the other unknowns alone");
    if (order > 0)
        task_note(task,
                  "the resultant vanishes; this lowest coefficient may have extra factors, and "
                  "need not hold on components of excess dimension");
    system_clear(&equations);
    flint_free(eliminated);
}

static void run_echo(const task_t *task)
{
    text_t text = {0};
    if (write_input(&text, task->expansion, task->options->echo)) {
        task->result->page.body = text;
        return;
    }
    task_fail(task, STATUS_UNFINISHED, text.data);
    text_clear(&text);
}

static void run_expanded(task_t task, void (*run)(const task_t *task))
{
    expansion_t expansion;
    task.expansion = &expansion;
    if (expansion_init(&expansion, task.model, task.context))
        run(&task);
    else
        task_give_up(&task);
    expansion_clear(&expansion);
}

void task_run(result_t *result, const options_t *options, const char *label,
              const passage_t *passage, context_t *context)
{
    model_t model;
    text_t message = {0};
    context_progress(context, "reading", 0, 0);
    if (!read_input(&model, &message, passage, &options->read)) {
        result_fail(result, options, label, NULL, STATUS_BAD_INPUT, message.data, true);
        text_clear(&message);
        return;
    }
    const frame_t frame = {.json = options->json,
                           .label = label,
                           .label_column = has_many_systems(options),
                           .system = &model.equations};
    const task_t task = {
        .result = result, .options = options, .frame = frame, .model = &model, .context = context};
    if (message.length > 0)
        task_note(&task, message.data);
    if (options->object != OBJECT_NONE)
        run_expanded(task, task_show);
    else if (options->task == TASK_BOUNDS)
        run_expanded(task, task_bounds);
    else if (options->task == TASK_ELIMINATE)
        run_expanded(task, run_eliminate);
    else if (options->task == TASK_ECHO)
        run_expanded(task, run_echo);
    else
        run_solve(&task);
    model_clear(&model);
    text_clear(&message);
}
