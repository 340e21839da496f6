/* The formulas of formulas.rs, written out for Arb and for MPFR, and any formula in postfix for Arb. */

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <gmp.h>
#include <mpfr.h>
#include <flint/arb.h>

/* x is the argument, z the result, and a and b are scratch. */
#define FORMULAS(F, R)                                                                                    \
    switch (formula) {                                                                                    \
    case 0: F(sqr)(z, x, R), F(add_ui)(z, z, 1, R); break;                                                \
    case 1: F(exp)(z, x, R); break;                                                                       \
    case 2: F(sin)(a, x, R), F(exp)(a, a, R), F(add_ui)(b, x, 3, R), F(log)(b, b, R), F(sub)(z, a, b, R); \
        break;                                                                                            \
    case 3: F(add_ui)(a, x, 1, R), F(sqrt)(a, a, R), F(sqrt)(b, x, R), F(sub)(z, a, b, R); break;         \
    case 4: F(cos)(a, x, R), F(sub_ui)(a, a, 1, R), F(sqr)(b, x, R), F(div)(z, a, b, R); break;           \
    case 5: F(atan)(a, x, R), F(sqr)(b, x, R), F(add_ui)(b, b, 1, R), F(div)(z, a, b, R); break;          \
    case 6: F(exp)(a, x, R), F(add_ui)(a, a, 1, R), F(log)(z, a, R); break;                               \
    case 7: F(mul_ui)(a, x, 3, R), F(add_ui)(a, a, 2, R), F(mul)(a, a, x, R), F(sub_ui)(a, a, 5, R),      \
        F(mul)(a, a, x, R), F(add_ui)(a, a, 7, R), F(add_ui)(b, x, 2, R), F(div)(z, a, b, R); break;      \
    case 8: F(sin_cos)(a, b, x, R), F(mul)(a, a, b, R), F(add)(z, a, x, R); break;                        \
    case 9: F(tanh)(a, x, R), F(sqrt)(b, x, R), F(mul)(z, a, b, R); break;                                \
    }
#define ARB(name) arb_##name
#define MPFR(name) mpfr_##name

enum { POINTS = 256 };

static long bits;
static arb_t balls[3], ball_points[POINTS];
static mpfr_t floats[3], float_points[POINTS];

/* Sets the working precision. */
void formulas_start(long precision) {
    bits = precision;
    for (int k = 0; k < 3; k++) {
        if (floats[k]->_mpfr_d) mpfr_set_prec(floats[k], bits);
        else mpfr_init2(floats[k], bits);
    }
}

/* Sets a point from its hexadecimal text, exactly. */
void formulas_load(long point, const char *text) {
    mpfr_ptr x = float_points[point];
    if (x->_mpfr_d) mpfr_clear(x);
    mpfr_init2(x, 4 * strlen(text)), mpfr_set_str(x, text, 0, MPFR_RNDN);
    mpfr_prec_round(x, mpfr_min_prec(x), MPFR_RNDN);
    arf_set_mpfr(arb_midref(ball_points[point]), x);
}

static void by_arb(int formula, arb_srcptr x) {
    arb_ptr a = balls[0], b = balls[1], z = balls[2];
    FORMULAS(ARB, bits)
}

void formulas_arb(int formula, long point) { by_arb(formula, ball_points[point]); }

void formulas_mpfr(int formula, long point) {
    mpfr_ptr a = floats[0], b = floats[1], z = floats[2], x = float_points[point];
    FORMULAS(MPFR, MPFR_RNDN)
}

/* The last result of Arb as text, which replaces the one before. */
const char *formulas_digits(long digits) {
    static char *text;
    flint_free(text);
    return text = arb_get_str(balls[2], digits, ARB_STR_NO_RADIUS);
}

/* From a double to the double nearest Arb's midpoint. */
double formulas_double(int formula, double x) {
    static arb_t point;
    arb_set_d(point, x), by_arb(formula, point);
    return arf_get_d(arb_midref(balls[2]), ARF_RND_NEAR);
}

/* Whether the last results of both libraries are within 2^-agreed of this hexadecimal text, relatively. */
int formulas_agree(const char *text, long agreed) {
    mpfr_t ours, theirs;
    mpfr_inits2(2 * bits, ours, theirs, NULL), mpfr_set_str(ours, text, 0, MPFR_RNDN);
    int agree = 1;
    for (int k = 0; k < 2; k++) {
        if (k) mpfr_set(theirs, floats[2], MPFR_RNDN);
        else arf_get_mpfr(theirs, arb_midref(balls[2]), MPFR_RNDN);
        mpfr_sub(theirs, theirs, ours, MPFR_RNDN);
        agree &= mpfr_zero_p(theirs) || mpfr_get_exp(theirs) <= mpfr_get_exp(ours) - agreed;
    }
    mpfr_clears(ours, theirs, NULL);
    return agree;
}

static void set_truth(arb_t z, int holds, int fails) {
    if (holds || fails) arb_set_si(z, holds);
    else arb_indeterminate(z);
}

/* Applies one word of postfix to the stack below `top`, and returns the new top. */
static arb_ptr apply(const char *word, arb_ptr top, const double *point, long p) {
    arb_ptr x = top - 1, a = top - 2, c = top - 3;
#define IS(name) (!strcmp(word, name))
#define ONE(name) if (IS(#name)) return arb_##name(x, x, p), top
#define TWO(sign, name) if (IS(sign)) return arb_##name(a, a, x, p), x
    ONE(sqrt); ONE(exp); ONE(log); ONE(log1p); ONE(sin); ONE(cos); ONE(tan); ONE(asin); ONE(acos); ONE(atan);
    ONE(sinh); ONE(cosh); ONE(tanh); ONE(atanh); ONE(floor);
    TWO("+", add); TWO("-", sub); TWO("*", mul); TWO("/", div); TWO("^", pow);
    TWO("atan2", atan2); TWO("hypot", hypot); TWO("max", max);
    if (IS("neg")) return arb_neg(x, x), top;
    if (IS("abs")) return arb_abs(x, x), top;
    if (IS("log2")) return arb_log_base_ui(x, x, 2, p), top;
    if (IS("cbrt")) return arb_sgn(top, x), arb_abs(x, x), arb_root_ui(x, x, 3, p), arb_mul(x, x, top, p), top;
    if (IS("<")) return set_truth(a, arb_lt(a, x), arb_ge(a, x)), x;
    if (IS(">")) return set_truth(a, arb_gt(a, x), arb_le(a, x)), x;
    if (IS(">=")) return set_truth(a, arb_ge(a, x), arb_lt(a, x)), x;
    if (IS("==")) return set_truth(a, arb_eq(a, x), arb_ne(a, x)), x;
    if (IS("or")) return arb_set(a, arb_is_zero(a) ? x : a), x;
    if (IS("if")) return arb_set(c, arb_is_one(c) ? a : arb_is_zero(c) ? x : c), a;
    if (IS("pi")) arb_const_pi(top, p);
    else if (word[0] == 'x') arb_set_d(top, point[atoi(word + 1)]);
    else if (arb_set_str(top, word, p)) abort();
    return top + 1;
}

/* The double that Arb proves for a formula in postfix with up to 16,384 bits, or NaN. */
double formulas_decide(const char *postfix, const double *point) {
    long room = strlen(postfix) + 4;
    arb_ptr stack = _arb_vec_init(room), z = stack + 3;
    double result = NAN;
    for (long p = 128; p <= 16384 && isnan(result); p *= 2) {
        char *words = strdup(postfix);
        arb_ptr top = z;
        for (char *word = strtok(words, " "); word; word = strtok(NULL, " ")) top = apply(word, top, point, p);
        free(words);
        arf_ptr low = arb_midref(stack), high = arb_midref(stack + 1);
        arb_get_interval_arf(low, high, z, p);
        double below = arf_get_d(low, ARF_RND_NEAR), above = arf_get_d(high, ARF_RND_NEAR);
        if (arb_is_finite(z) && below == above) result = below;
    }
    _arb_vec_clear(stack, room);
    return result;
}
