#include "base/parallel.h"
#include "ideal/census.h"

/* Stratifying takes at least the square of the count in steps, which is minutes at this size. */
enum { MOST_STRATIFIED = 200000 };
/* Below this Bézout number, starting a thread costs more than a basis. */
enum { LEAST_BEZOUT_FOR_THREADS = 64 };
/* The first ballot is the one that is paid for. The second only ever confirms, so it needs no
   trace. */
enum { FIRST_BALLOT, SECOND_BALLOT, QUORUM };

void census_init(census_t *census, const system_t *system, context_t *context)
{
    *census = (census_t){.system = system, .context = context};
}

void census_clear(census_t *census)
{
    for (slong k = 0; k < census->length; k++)
        ballot_clear(census->ballots + k);
    flint_free(census->ballots);
    census->ballots = census->winner = census->seconder = NULL;
    census->length = census->capacity = 0;
}

static void add_ballot(census_t *census)
{
    random_t *random = &census->context->random;
    const field_t field = field_draw(census->system, random);
    const slong index = census->length++;
    RESERVE(census->ballots, census->capacity, census->length);
    ballot_init(census->ballots + index, census->system, &field, random);
    census->ballots[index].options =
        (basis_options_t){.record = census->record && index != SECOND_BALLOT,
                          .progress = index == FIRST_BALLOT ? census->context : NULL};
}

static int ballot_threads(const census_t *census)
{
    fmpz_t bezout;
    fmpz_init(bezout);
    system_bezout(bezout, census->system);
    const bool small = fmpz_cmp_ui(bezout, LEAST_BEZOUT_FOR_THREADS) < 0;
    fmpz_clear(bezout);
    return small ? 1 : census->context->threads;
}

/* Time for the first ballot, and as much for the second if a thread is free for it. */
typedef struct {
    ballot_t *ballots;
    account_t accounts[QUORUM];
} instalment_t;

static void spend_instalment(void *data, slong index)
{
    instalment_t *instalment = data;
    if (instalment->ballots[index].stage == BALLOT_OPEN)
        ballot_count(instalment->ballots + index, instalment->accounts + index);
}

/* Whether the first ballot is through. */
static bool count_first_ballot(census_t *census, account_t *account)
{
    while (census->length < QUORUM)
        add_ballot(census);
    if (census->ballots[FIRST_BALLOT].stage != BALLOT_OPEN)
        return true;
    const double time = account->allowed - account->spent;
    const int threads = FLINT_MIN(parallel_worth(ballot_threads(census), time), QUORUM);
    instalment_t instalment = {.ballots = census->ballots, .accounts = {*account, *account}};
    parallel_for(threads, threads, spend_instalment, &instalment);
    *account = instalment.accounts[FIRST_BALLOT];
    return census->ballots[FIRST_BALLOT].stage != BALLOT_OPEN;
}

typedef struct {
    ballot_t *ballots;
    ballot_stage goal;
} poll_t;

static void complete_ballot(void *data, slong index)
{
    const poll_t *poll = data;
    ballot_t *ballot = poll->ballots + index;
    if (ballot->stage == BALLOT_OPEN)
        ballot_count(ballot, &ACCOUNT_UNLIMITED);
    if (ballot->stage == BALLOT_COUNTED && poll->goal == BALLOT_STRATIFIED)
        ballot_stratify(ballot, NULL);
}

static bool find_agreement(census_t *census, ballot_stage goal)
{
    for (slong a = 0; a < census->length; a++)
        for (slong b = a + 1; b < census->length; b++) {
            ballot_t *one = census->ballots + a, *other = census->ballots + b;
            if (one->stage < goal || other->stage < goal || one->verdict != other->verdict)
                continue;
            census->winner = a == SECOND_BALLOT ? other : one;
            census->seconder = a == SECOND_BALLOT ? one : other;
            return true;
        }
    census->winner = census->seconder = NULL;
    return false;
}

/* Draws primes until two agree. */
static bool vote(census_t *census, ballot_stage goal)
{
    while (census->length < QUORUM)
        add_ballot(census);
    for (;; add_ballot(census)) {
        poll_t poll = {.ballots = census->ballots, .goal = goal};
        slong waiting = 0;
        for (slong k = 0; k < census->length; k++)
            waiting += census->ballots[k].stage != BALLOT_SPOILT && census->ballots[k].stage < goal;
        parallel_for(waiting > 1 ? ballot_threads(census) : 1, census->length, complete_ballot,
                     &poll);
        if (find_agreement(census, goal) || census->length == CENSUS_MOST_PRIMES)
            break;
        context_explain(census->context, "census: no two of %ld primes agree; drawing another",
                        census->length);
    }
    if (!census->winner || census->winner->total > BALLOT_MOST_MONOMIALS)
        return context_fail(census->context, "the system is too large: its quotient ring needs "
                                             "more than 4 million monomials");
    census->dimension = census->winner->dimension;
    census->total = census->winner->total;
    return true;
}

/* Beside a curve only the strata tell how many isolated roots there are. */
static work_status count_beside_curves(census_t *census, account_t *account)
{
    if (census->cost_of_strata == 0)
        census->cost_of_strata = census_cost_of_strata(census);
    if (!account_affords(account, census->cost_of_strata))
        return WORK_PAUSED;
    account->spent += census->cost_of_strata;
    return census_stratify(census) ? WORK_DONE : WORK_FAILED;
}

work_status census_advance(census_t *census, account_t *account)
{
    if (census->stage != CENSUS_OPEN)
        return WORK_DONE;
    if (!count_first_ballot(census, account))
        return WORK_PAUSED;
    if (!vote(census, BALLOT_COUNTED))
        return WORK_FAILED;
    if (census->dimension > 0)
        return count_beside_curves(census, account);
    census->stage = CENSUS_COUNTED;
    context_explain(census->context,
                    "census modulo %lu: dimension %ld, %ld roots with multiplicity",
                    census->winner->field.mod.n, census->dimension, census->total);
    return WORK_DONE;
}

bool census_count(census_t *census)
{
    return census_advance(census, &ACCOUNT_UNLIMITED) == WORK_DONE;
}

double census_cost_of_strata(const census_t *census)
{
    return census->stage == CENSUS_STRATIFIED ? 0 : ballot_cost_of_strata(census->winner);
}

bool census_stratify(census_t *census)
{
    if (census->stage == CENSUS_STRATIFIED)
        return true;
    context_progress(census->context, "sorting the roots by multiplicity", 0, 0);
    if (census->stage == CENSUS_OPEN && !vote(census, BALLOT_COUNTED))
        return false;
    if (census->total > MOST_STRATIFIED && ballot_needs_basis(census->system))
        return context_fail(census->context,
                            "the system has %ld roots with multiplicity, and the limit for sorting "
                            "them by multiplicity is %d",
                            census->total, MOST_STRATIFIED);
    if (!vote(census, BALLOT_STRATIFIED))
        return false;
    census->stage = CENSUS_STRATIFIED;
    for (slong k = 0; k < census->winner->strata.length; k++)
        census->distinct += points_count(census->winner->strata.sets + k);
    context_explain(census->context,
                    "census modulo %lu: dimension %ld, %ld isolated roots, %ld with multiplicity",
                    census->winner->field.mod.n, census->dimension, census->distinct,
                    census->total);
    return true;
}

slong census_simple(const census_t *census)
{
    if (census->stage != CENSUS_STRATIFIED)
        return census->total;
    const strata_t *strata = &census->winner->strata;
    return strata->length > 0 && strata->sets->multiplicity == 1 ? points_count(strata->sets) : 0;
}

bool census_matches(const census_t *census, const strata_t *strata)
{
    const strata_t *known = &census->winner->strata;
    bool same = strata->length == known->length;
    for (slong k = 0; same && k < known->length; k++)
        same = strata->sets[k].multiplicity == known->sets[k].multiplicity &&
               points_count(strata->sets + k) == points_count(known->sets + k);
    return same;
}

bool census_strata_at(strata_t *strata, const census_t *census, const field_t *field,
                      const ulong *form, random_t *random)
{
    ballot_t ballot;
    ballot_init(&ballot, census->system, field, random);
    ballot_count(&ballot, &ACCOUNT_UNLIMITED);
    if (ballot.stage == BALLOT_COUNTED &&
        basis_signature(&ballot.basis) == basis_signature(&census->winner->basis))
        ballot_stratify(&ballot, form);
    const bool ok = ballot.stage == BALLOT_STRATIFIED && census_matches(census, &ballot.strata);
    *strata = ballot.strata;
    ballot.strata = (strata_t){0};
    ballot_clear(&ballot);
    return ok;
}
