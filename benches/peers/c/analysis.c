/* Integrals and roots as a user of Arb would ask for them, with each cut and kink flagged. An integral that lacks bits is
   computed again with more. No rounding is proved.

   With WHOLE_PROCESS it is a program: analysis DIGITS NUMBER, or analysis DIGITS roots COEFFICIENT... */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <flint/acb.h>
#include <flint/acb_calc.h>
#include <flint/acb_hypgeom.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/fmpz_poly.h>

enum { GUARD = 20 };

static acb_t t, u, result;

/* y = sech(scale·(x − fifths/5))^power. */
static void spike(acb_t y, const acb_t x, long scale, long fifths, long power, long p) {
    acb_mul_ui(y, x, scale, p), acb_sub_ui(y, y, scale * fifths / 5, p), acb_sech(y, y, p), acb_pow_ui(y, y, power, p);
}

/* The integrands, in the order of analysis.rs, each with its two ends. */
#define INTEGRALS(F)                                                                                                  \
    F(0, 0, 1, (acb_sqr(y, x, p), acb_add_ui(y, y, 1, p), acb_inv(y, y, p), acb_mul_2exp_si(y, y, 2)))                \
    F(1, 0, 2, (acb_sqr(y, x, p), acb_neg(y, y), acb_exp(y, y, p)))                                                   \
    F(2, 0, 100, acb_sin(y, x, p))                                                                                    \
    F(3, 0, 8, (acb_exp(y, x, p), acb_add(y, y, x, p), acb_sin(y, y, p)))                                             \
    F(4, 0, 3, (acb_sin_cos(y, t, x, p), acb_sqr(t, t, p), acb_add_ui(t, t, 1, p), acb_mul(y, y, x, p),               \
                acb_div(y, y, t, p)))                                                                                 \
    F(5, 0, 1, (spike(y, x, 10, 1, 2, p), spike(t, x, 100, 2, 4, p), acb_add(y, y, t, p), spike(t, x, 1000, 3, 6, p), \
                acb_add(y, y, t, p)))                                                                                 \
    F(6, 0, 10000, (acb_neg(t, x), acb_exp(t, t, p), acb_pow_ui(y, x, 1000, p), acb_mul(y, y, t, p)))                 \
    F(7, 1, 10, (acb_log_analytic(y, x, flag, p), acb_add_ui(t, x, 1, p), acb_div(y, y, t, p)))                       \
    F(8, 0, 5, (acb_pow_ui(y, x, 4, p), acb_add_ui(y, y, 1, p), acb_sqrt_analytic(y, y, flag, p)))                    \
    F(9, 0, 1, (acb_sqr(y, x, p), acb_sub_ui(y, y, 1, p), acb_neg(y, y), acb_real_sqrtpos(y, y, flag, p)))            \
    F(10, 0, 4, (acb_sin(y, x, p), acb_real_abs(y, y, flag, p)))                                                      \
    F(11, 0, 3, (acb_sin_cos(t, u, x, p), acb_real_max(y, t, u, flag, p)))                                            \
    F(12, 1, 101, acb_real_floor(y, x, flag, p))                                                                      \
    F(13, -1, 1, (acb_sqr(y, x, p), acb_mul_ui(y, y, 10000, p), acb_add_ui(y, y, 1, p), acb_inv(y, y, p)))            \
    F(14, 0, 1, (acb_mul_ui(y, x, 15, p), acb_sin(y, y, p), acb_exp(y, y, p), acb_cosh(t, x, p), acb_div(y, y, t, p))) \
    F(15, 0, 2, (acb_hypgeom_erf(y, x, p), acb_mul_ui(t, x, 4, p), acb_sin(t, t, p), acb_mul(y, y, t, p)))            \
    F(16, 1, 3, acb_gamma(y, x, p))                                                                                   \
    F(17, 0, 4, (acb_mul_onei(y, x), acb_exp(y, y, p), acb_add_ui(t, x, 1, p), acb_div(y, y, t, p)))                  \
    F(18, 0, 2, (acb_pow_ui(y, x, 30, p), acb_sub(y, y, x, p)))                                                       \
    F(19, 0, 10, (acb_sqr(y, x, p), acb_cos(y, y, p)))

static int integrand(acb_ptr y, const acb_t x, void *number, slong order, slong p) {
    int flag = order != 0;
    switch (*(long *)number) {
#define VALUE(n, a, b, value) case n: value; break;
        INTEGRALS(VALUE)
    }
    return 0;
}

/* The integral with its upper end moved down by shift/1024, to this many bits. */
void integral_run(long number, long shift, long bits) {
    acb_t a, b;
    mag_t tolerance;
    acb_calc_integrate_opt_t options;
    acb_init(a), acb_init(b), mag_init(tolerance), acb_calc_integrate_opt_init(options);
    switch (number) {
#define ENDS(n, low, high, value) case n: acb_set_si(a, low), acb_set_si(b, 1024L * high - shift); break;
        INTEGRALS(ENDS)
    }
    acb_mul_2exp_si(b, b, -10);
    options->eval_limit = 1000000000, options->use_heap = number == 6;
    for (long extra = 6;; extra = 2 * extra + 8) {
        mag_set_ui_2exp_si(tolerance, 1, -bits - extra);
        acb_calc_integrate(result, integrand, &number, a, b, bits + extra, tolerance, options, bits + extra + GUARD);
        if (acb_rel_accuracy_bits(result) >= bits) break;
    }
    acb_clear(a), acb_clear(b), mag_clear(tolerance);
}

#ifdef WHOLE_PROCESS
static void print(const arb_t x, long digits) { arb_printn(x, digits, ARB_STR_NO_RADIUS), puts(""); }

int main(int count, char **words) {
    long digits = atol(words[1]), bits = digits * 3.3219281 + 2;
    if (strcmp(words[2], "roots") != 0) return integral_run(atol(words[2]), 0, bits), print(acb_realref(result), digits), 0;
    fmpz_poly_t polynomial;
    fmpz_t coefficient;
    fmpz_poly_init(polynomial), fmpz_init(coefficient);
    for (int k = 3; k < count; k++) fmpz_set_str(coefficient, words[k], 10), fmpz_poly_set_coeff_fmpz(polynomial, k - 3, coefficient);
    acb_ptr roots = _acb_vec_init(count - 4);
    arb_fmpz_poly_complex_roots(roots, polynomial, 0, bits);
    for (int k = 0; k < count - 4; k++) print(acb_realref(roots + k), digits), print(acb_imagref(roots + k), digits);
}
#endif
