/* What the test programs share. Each defines TESTS; support.c has main, which prints a line of TAP
   for each test and fails one that leaks. PSOLVE_TEST_SEED replays or varies the random cases. */
#ifndef PSOLVE_TESTS_SUPPORT_H
#define PSOLVE_TESTS_SUPPORT_H

#include "base/cpu.h"
#include "read/read.h"
#include "solve/solve.h"

typedef struct {
    const char *name;
    void (*run)(random_t *random);
} test_t;

extern const test_t TESTS[]; /* ends with a zero entry */

/* The rest is a printf format and its arguments, which describe the case. */
#define CHECK(condition, ...)                                                                      \
    ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition, __VA_ARGS__))
void check_failed(const char *file, int line, const char *condition, const char *format, ...)
    PRINTF_LIKE(4);

/* Runs a test once with each kernel that the processor has. */
void for_each_kernel(void (*run)(random_t *random), random_t *random);

/* These end the program if the text does not read. The system has no names. */
void parse_input(model_t *model, const char *text);
void parse_expansion(expansion_t *expansion, const char *text);
void parse_system(system_t *system, const char *text);

/* Adds a vars statement for x1, ..., xn. */
void add_variables(text_t *text, slong n);

/* Adds a polynomial in x1, ..., xn in parentheses, with small integer coefficients. Each monomial
   up to the degree occurs with this chance in 100, and at least one of that degree does. */
void add_random_poly(text_t *text, slong n, slong degree, ulong percent, random_t *random);

/* Sets `out` to the dimension and the TSV rows; or returns false, and sets it to the error. */
bool solve_to_text(text_t *out, const char *text, const char *method, uint64_t seed);

#endif
