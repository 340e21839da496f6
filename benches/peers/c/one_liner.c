/* What a user of Arb or MPFR would write for one expression: one-liner arb|mpfr EXPRESSION DIGITS THREADS.
   It works at one precision with 40 guard bits, and proves no rounding. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <gmp.h>
#include <mpfr.h>
#include <flint/arb.h>

#define IS(text) (strcmp(expression, text) == 0)
#define N MPFR_RNDN

static void by_arb(const char *expression, long digits, long p) {
    arb_t x, y;
    arb_init(x), arb_init(y);
    if (IS("pi")) arb_const_pi(x, p);
    if (IS("e")) arb_const_e(x, p);
    if (IS("euler")) arb_const_euler(x, p);
    if (IS("catalan")) arb_const_catalan(x, p);
    if (IS("zeta(3)")) arb_zeta_ui(x, 3, p);
    if (IS("sqrt(2)")) arb_sqrt_ui(x, 2, p);
    if (IS("atan(1)*4")) arb_one(x), arb_atan(x, x, p), arb_mul_ui(x, x, 4, p);
    if (IS("exp(sin(1/3)) - log(2)"))
        arb_one(x), arb_div_ui(x, x, 3, p), arb_sin(x, x, p), arb_exp(x, x, p), arb_log_ui(y, 2, p), arb_sub(x, x, y, p);
    if (IS("log(sqrt(3) - 1)")) arb_sqrt_ui(x, 3, p), arb_sub_ui(x, x, 1, p), arb_log(x, x, p);
    if (IS("atan(sqrt(7)/3)")) arb_sqrt_ui(x, 7, p), arb_div_ui(x, x, 3, p), arb_atan(x, x, p);
    puts(arb_get_str(x, digits, ARB_STR_NO_RADIUS));
}

static void by_mpfr(const char *expression, long digits, long p) {
    mpfr_t x, y;
    mpfr_init2(x, p), mpfr_init2(y, p);
    if (IS("pi")) mpfr_const_pi(x, N);
    if (IS("e")) mpfr_set_ui(x, 1, N), mpfr_exp(x, x, N);
    if (IS("sqrt(2)")) mpfr_sqrt_ui(x, 2, N);
    if (IS("atan(1)*4")) mpfr_set_ui(x, 1, N), mpfr_atan(x, x, N), mpfr_mul_ui(x, x, 4, N);
    if (IS("exp(sin(1/3)) - log(2)"))
        mpfr_set_ui(x, 1, N), mpfr_div_ui(x, x, 3, N), mpfr_sin(x, x, N), mpfr_exp(x, x, N), mpfr_log_ui(y, 2, N), mpfr_sub(x, x, y, N);
    if (IS("log(sqrt(3) - 1)")) mpfr_sqrt_ui(x, 3, N), mpfr_sub_ui(x, x, 1, N), mpfr_log(x, x, N);
    if (IS("atan(sqrt(7)/3)")) mpfr_sqrt_ui(x, 7, N), mpfr_div_ui(x, x, 3, N), mpfr_atan(x, x, N);
    mpfr_printf("%#.*Rg\n", (int)digits, x);
}

int main(int count, char **words) {
    if (count != 5) return 2;
    long digits = atol(words[3]);
    flint_set_num_threads(atoi(words[4]));
    (strcmp(words[1], "arb") == 0 ? by_arb : by_mpfr)(words[2], digits, digits * 3.3219281 + 40);
    return 0;
}
