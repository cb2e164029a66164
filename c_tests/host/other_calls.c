// Each algorithm, the stages, arithmetic, text and the searches: on a small stack, cancelled at many
// points, and refused memory at each point. None may abort or leak.
#include "heap.h"
#include "observer.h"

enum { POINTS = 12, DEGREE = 150 };

// The calls are numbered after the algorithms of `ff_factor`.
enum {
    DEGREE_PATTERN = FF_ALGORITHM_SHOUP + 1,
    ONE_ROOT,
    EXTENDED_GCD,
    POWER,
    FROM_ROOTS,
    CYCLOTOMIC,
    PARSE,
    RANDOM,
    LOWEST_WEIGHT,
    LIST,
    PRIMITIVE,
    RECURRENCE,
    COMPOSE,
    RESULTANT,
    PARTIAL_GCD,
    EVALUATE,
    INTERPOLATE,
    ELEMENT_POWERS,
    LOGARITHM,
    EXTENSION,
};

static ff_status call(int32_t which, ff_ctx *ctx, const ff_poly *f, const ff_poly *g, void **made) {
    static uint64_t words[4000], points[COUNT(words)];
    size_t degrees[DEGREE], multiplicities[DEGREE], count;
    ff_poly **polys = (ff_poly **)made;
    bool found;
    for (size_t i = 0; i < COUNT(words); i++) words[i] = i % 3, points[i] = i + 1;
    switch (which) {
    case DEGREE_PATTERN: return ff_degree_pattern(ctx, f, degrees, multiplicities, DEGREE, &count);
    case ONE_ROOT: return ff_find_one_root(ctx, g, words, 1, &found);
    case EXTENDED_GCD: return ff_poly_extended_gcd(ctx, f, g, polys, polys + 1, polys + 2);
    case POWER: return ff_poly_pow_mod(ctx, f, words, 3, g, polys);
    case FROM_ROOTS: return ff_poly_from_roots(ctx, words, COUNT(words), polys);
    case CYCLOTOMIC: return ff_cyclotomic(ctx, 5 * 7 * 11 * 13 * 17, polys);
    case PARSE: return ff_poly_parse(ctx, "(x^7 + 2x + 1)^900 (x^5000 - (x + 1)^300)", polys);
    case RANDOM: return ff_random_irreducible(ctx, DEGREE, 0, polys);
    case LOWEST_WEIGHT: return ff_lowest_weight_irreducible(ctx, DEGREE, polys);
    case LIST: return ff_list_irreducibles(ctx, DEGREE / 2, NULL, NULL, polys, 3, &count);
    case PRIMITIVE: return ff_random_primitive(ctx, 120, 0, NULL, 0, 0, polys);
    case RECURRENCE: words[COUNT(words) / 2] = 5; return ff_berlekamp_massey(ctx, words, COUNT(words), polys);
    case COMPOSE: return ff_poly_compose(ctx, f, f, g, polys);
    case RESULTANT: return ff_poly_resultant(ctx, f, g, words, 1);
    case PARTIAL_GCD: return ff_poly_partial_gcd(ctx, g, f, DEGREE / 2, polys, polys + 1, polys + 2);
    case EVALUATE: return ff_poly_evaluate_many(ctx, g, points, COUNT(points), words, COUNT(words));
    case INTERPOLATE: return ff_poly_interpolate(ctx, points, words, COUNT(words), polys);
    case ELEMENT_POWERS: return ff_element_pow(ctx, points, points, 8, words, COUNT(words));
    case LOGARITHM: return ff_logarithm(ctx, points + 4, points + 2, 1, NULL, 0, 0, words, 1, &found);
    case EXTENSION: return ff_ctx_new_default_extension(ctx, DEGREE, (ff_ctx **)made);
    default: CHECK_OK(ff_ctx_set_algorithm(ctx, which)); return ff_factor(ctx, f, (ff_factors **)made);
    }
}

// Makes the call on a new context, allowing it `requests` allocations.
static ff_status attempt(int32_t which, observer *seen, size_t requests) {
    size_t at_start = heap.live;
    void *made[3] = {NULL};
    ff_ctx *ctx = open_field(&FAMILIES[which >= RECURRENCE && which < EXTENSION ? 3 : 1]);
    ff_poly *f = seeded_poly(ctx, DEGREE, 11), *g = seeded_poly(ctx, 20 * DEGREE, 12);
    CHECK_OK(ff_ctx_set_progress(ctx, observe, seen));
    allow_requests(requests);
    ff_status status = call(which, ctx, f, g, made);
    heap.refuse_from = SIZE_MAX;
    for (size_t i = 0; i < COUNT(made); i++) {
        CHECK(status == FF_OK || made[i] == NULL);
        ff_free(made[i]);
    }
    ff_free(g);
    ff_free(f);
    ff_free(ctx);
    CHECK(heap.live == at_start);
    return status;
}

static void *run(void *unused) {
    hurry = true;
    for (int32_t which = FF_ALGORITHM_CANTOR_ZASSENHAUS; which <= EXTENSION; which++) {
        printf("  call %d\n", (int)which);
        observer whole = {pthread_self(), SIZE_MAX, 0, 0};
        CHECK_OK(attempt(which, &whole, SIZE_MAX));
        size_t reports = whole.reports, requests = heap.requests;
        CHECK(reports > 0 && requests > 0);
        for (size_t fatal = 1; fatal <= reports; fatal += 1 + reports / POINTS) {
            observer seen = {pthread_self(), fatal, 0, 0};
            CHECK_FAILS(attempt(which, &seen, SIZE_MAX), FF_ERR_CANCELLED, "callback");
        }
        // A new field's description is not allocated fallibly, and can be over SMALL_BYTES.
        if (which == EXTENSION) continue;
        for (size_t allowed = 0; allowed < requests; allowed++) {
            CHECK_FAILS(attempt(which, &whole, allowed), FF_ERR_OUT_OF_MEMORY, "out of memory");
        }
    }
    return unused;
}

int main(void) {
    setvbuf(stdout, NULL, _IONBF, 0);
    on_small_stack(run);
    return 0;
}
